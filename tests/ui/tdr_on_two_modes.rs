//! A T-concave density has one mode.

rvg::sampler! {
    #[method(tdr)]
    struct S {
        support: ..,
        log_density: |x| -(x * x - 4.0).powi(2) / 8.0,
    }
}

fn main() {}
