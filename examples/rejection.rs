//! Rejection for the density x²/9 on 0..3, from a uniform proposal.

use rand::{RngExt, SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

static TRIALS: AtomicU32 = AtomicU32::new(0);

sampler! {
    /// `#[method(rejection)]` alone would use the same proposal. It is written out here to count its calls.
    struct Parabola {
        support: 0.0..=3.0,
        density: |x| x * x / 9.0,
        proposal: |rng| {
            TRIALS.fetch_add(1, Relaxed);
            3.0 * rng.random::<f64>()
        },
        proposal_density: |_| 1.0 / 3.0,
    }
}

fn main() {
    let draws = Parabola.sample_iter(Xoshiro256PlusPlus::seed_from_u64(1)).take(1_000_000);
    let below_two = draws.filter(|&x| x < 2.0).count();
    println!("{:16}{:>10}{:>10}", "", "counted", "theory");
    println!("{:16}{:10.4}{:10.4}", "trials per draw", f64::from(TRIALS.load(Relaxed)) / 1e6, 3.0);
    println!("{:16}{:10.4}{:10.4}", "P(X < 2)", below_two as f64 / 1e6, 8.0 / 27.0);
    println!("\n{}", Parabola.report());
}
