//! The area diverges at 0.

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: |x| 1.0 / x,
    }
}

fn main() {}
