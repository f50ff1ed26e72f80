//! No uniform proposal covers an unbounded support.

rvg::sampler! {
    #[method(rejection)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}
