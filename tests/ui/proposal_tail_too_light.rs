//! The ratio grows without bound.

#![allow(unused_imports)]
use rand::RngExt;

rvg::sampler! {
    struct S {
        support: 0.0..,
        density: |x| 1.0 / (1.0 + x * x),
        proposal: |rng| -(1.0 - rng.random::<f64>()).ln(),
        proposal_density: |x| (-x).exp(),
    }
}

fn main() {}
