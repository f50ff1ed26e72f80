//! It is negative on (1, 2].

rvg::sampler! {
    struct S {
        support: -1.0..2.0,
        density: |x| 1.0 - x * x,
    }
}

fn main() {}
