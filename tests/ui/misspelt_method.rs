//! The nearest method is offered.

rvg::sampler! {
    #[method(rejecton)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}
