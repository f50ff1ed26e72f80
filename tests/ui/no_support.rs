//! A support is required.

rvg::sampler! {
    struct S {
        log_density: |x| -x * x,
    }
}

fn main() {}
