//! The growth of 27 dugongs: a nonlinear regression with a conditional that is not log-concave.
//!
//! The data and the published posterior are from the BUGS examples, as distributed with MultiBUGS.

#[path = "models/dugongs.rs"]
mod data;
mod models;

use data::{AGE, LENGTH};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

const PUBLISHED: [models::Published; 4] = [
    ("alpha", 2.655, 0.07926),
    ("beta", 0.9751, 0.07952),
    ("gamma", 0.8626, 0.03457),
    ("sigma", 0.09917, 0.01503),
];

sampler! {
    /// A coefficient of `y ≈ b * x` under a U(0, 100) prior.
    struct Linear(x: &[f64], y: &[f64], precision: f64) {
        support: 0.0..100.0,
        log_density: |b| -precision / 2.0 * x.iter().zip(y).map(|(&x, &y)| (y - b * x).powi(2)).sum::<f64>(),
    }

    /// The rate of growth. `sample_once` is exact here too, where other tools take Metropolis steps.
    struct Rate(age: &[f64], length: &[f64], alpha: f64, beta: f64, precision: f64) {
        support: 0.5..1.0,
        log_density: |g| {
            let misfit: f64 = age.iter().zip(length).map(|(&x, &y)| (y - alpha + beta * g.powf(x)).powi(2)).sum();
            -precision / 2.0 * misfit
        },
    }

    struct Precision(n: usize, misfit: f64) {
        support: 0.0..,
        log_density: |t| (0.001 + n as f64 / 2.0 - 1.0) * t.ln() - (0.001 + misfit / 2.0) * t,
    }
}

fn posterior(sweeps: usize) -> Result<[(f64, f64); 4], rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut beta, mut gamma, mut precision) = (1.0, 0.9f64, 100.0);
    models::summarise(sweeps, || {
        let decay = AGE.map(|age| gamma.powf(age));
        let grown: [f64; 27] = std::array::from_fn(|i| LENGTH[i] + beta * decay[i]);
        let alpha = Linear::sample_once(&mut rng, &[1.0; 27], &grown, precision)?;
        beta = Linear::sample_once(&mut rng, &decay, &LENGTH.map(|length| alpha - length), precision)?;
        gamma = Rate::sample_once(&mut rng, &AGE, &LENGTH, alpha, beta, precision)?;
        let misfit = AGE.iter().zip(LENGTH).map(|(&x, y)| (y - alpha + beta * gamma.powf(x)).powi(2)).sum();
        precision = Precision::sample_once(&mut rng, AGE.len(), misfit)?;
        Ok([alpha, beta, gamma, precision.powf(-0.5)])
    })
}

fn main() -> Result<(), rvg::Error> {
    models::print(&posterior(50_000)?, &PUBLISHED);
    Ok(())
}

/// With an autocorrelation time of about 40, four standard errors of this chain are 0.18 sd. The published
/// figures come from a chain too, which makes it a quarter.
#[test]
fn matches_the_published_posterior() {
    let published = PUBLISHED.map(|(_, mean, deviation)| (mean, deviation));
    models::assert_close(&posterior(20_000).unwrap(), &published, 0.25);
}
