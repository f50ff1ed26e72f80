//! The two forms exclude each other.

rvg::sampler! {
    struct S {
        support: 0.0..,
        log_density: |x| -x,
        density: |x| (-x).exp(),
    }
}

fn main() {}
