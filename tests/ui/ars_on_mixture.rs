//! h'' > 0 near 0.

rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        density: |x| (-(x - 3.0).powi(2) / 2.0).exp() + (-(x + 3.0).powi(2) / 2.0).exp(),
    }
}

fn main() {}
