//! The nearest key is offered.

rvg::sampler! {
    struct S {
        support: ..,
        log_densty: |x| -x * x,
    }
}

fn main() {}
