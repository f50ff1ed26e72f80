//! The mode is 0, and the method would silently give wrong draws.

rvg::sampler! {
    #[method(srou)]
    struct S {
        support: ..,
        log_density: |x| -x * x / 2.0,
        mode: 1.0,
    }
}

fn main() {}
