//! h'' < 0 on both sides, but the slope rises at 0.

rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        log_density: |x| x.abs() - x * x,
    }
}

fn main() {}
