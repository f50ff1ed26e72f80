//! The lower end is above the upper end.

rvg::sampler! {
    struct S {
        support: 3.0..1.0,
        log_density: |x| -x,
    }
}

fn main() {}
