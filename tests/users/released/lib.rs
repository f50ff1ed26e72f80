//! Programs written against release 0.1.0. Every later release must compile them and draw as rightly.
//!
//! Add to these, and never change one. New warnings are allowed.

#![cfg(test)]

mod generated;
mod language;
mod temptations;

use rvg::rand::{SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};

fn generator() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// Asserts that the mean of the draws is within five standard errors of `expected`.
#[track_caller]
fn assert_draws(expected: f64, mut draw: impl FnMut(&mut Xoshiro256PlusPlus) -> f64) {
    const DRAWS: usize = 4000;
    let mut rng = generator();
    let draws: Vec<f64> = (0..DRAWS).map(|_| draw(&mut rng)).collect();
    let mean = draws.iter().sum::<f64>() / DRAWS as f64;
    let error = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>().sqrt() / DRAWS as f64;
    assert!((mean - expected).abs() < 5.0 * error, "the mean is {mean} ± {error}, and not {expected}");
}

#[track_caller]
fn assert_mean(sampler: impl Distribution<f64>, expected: f64) {
    assert_draws(expected, |rng| sampler.sample(rng));
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9 * (1.0 + expected.abs()), "{found} is not {expected}");
}
