//! The area diverges at infinity.

rvg::sampler! {
    struct S {
        support: 1.0..,
        density: |x| 1.0 / x,
    }
}

fn main() {}
