//! There is no mass.

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: |x| 0.0,
    }
}

fn main() {}
