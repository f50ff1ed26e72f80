// Compilers align line numbers of one digit and of two in different ways, so every line that is quoted has two.
//
//
//
//
//
//
//! The warning is made an error here, so that it is compared.

#![deny(deprecated)]

use rand::RngExt;

fn own(x: f64) -> f64 {
    x
}

rvg::sampler! {
    struct Found() {
        support: 0.0..1.0,
        density: |x| own(x),
        proposal: |rng| rng.random::<f64>(),
        proposal_density: |_| 1.0,
    }

    struct Given() {
        support: 0.0..1.0,
        density: |x| own(x),
        proposal: |rng| rng.random::<f64>(),
        proposal_density: |_| 1.0,
        envelope: 1.0,
    }
}

fn main() {}
