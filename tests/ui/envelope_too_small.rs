//! The supremum is 1.520347, at x = -1 and x = 1.

#![allow(unused_imports)]
use rand::RngExt;
use std::f64::consts::PI;

rvg::sampler! {
    struct S {
        support: ..,
        density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt(),
        proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(),
        proposal_density: |x| 1.0 / (PI * (1.0 + x * x)),
        envelope: 1.52,
    }
}

fn main() {}
