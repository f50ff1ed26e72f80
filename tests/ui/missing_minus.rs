//! It grows without bound.

rvg::sampler! {
    struct S {
        support: ..,
        density: |x| ((x / 0.1).powi(2) / 2.0).exp(),
    }
}

fn main() {}
