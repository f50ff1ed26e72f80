//! A bump of width 1e-6, which a grid would miss.

rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        log_density: |x| -x * x / 2.0 + (-((x - 1.2345) / 1e-6).powi(2)).exp(),
    }
}

fn main() {}
