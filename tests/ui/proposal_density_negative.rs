#![allow(unused_imports)]
use rand::RngExt;

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: |x| x,
        proposal: |rng| rng.random::<f64>(),
        proposal_density: |x| x - 0.5,
    }
}

fn main() {}
