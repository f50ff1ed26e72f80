//! The derivative is -2x.

rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
        derivative: |x| -x,
    }
}

fn main() {}
