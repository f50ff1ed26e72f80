//! h'' > 0 for |x| > 1.

rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        density: |x| 1.0 / (1.0 + x * x),
    }
}

fn main() {}
