//! One takes 2 as a rate and the other as a scale.

rvg::sampler! {
    struct S {
        support: 0.0..,
        cdf: |x| 1.0 - (-2.0 * x).exp(),
        quantile: |u| -2.0 * (1.0 - u).ln(),
    }
}

fn main() {}
