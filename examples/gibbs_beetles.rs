//! Beetles killed by eight doses of a poison: a logistic regression, by Gibbs sampling.
//!
//! The data and the published posterior are from the BUGS examples, as distributed with MultiBUGS.

#[path = "models/beetles.rs"]
mod data;
mod models;

use data::{CENTRED_DOSE, EXPOSED, KILLED, MEAN_DOSE};
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

const PUBLISHED: [models::Published; 2] = [("alpha", -60.78, 5.168), ("beta", 34.3, 2.904)];

sampler! {
    /// One coefficient under a N(0, 1000) prior, given the other: the log-odds are `b * own + other * rest`.
    #[method(ars)]
    struct Coefficient(own: &[f64], rest: &[f64], other: f64, n: &[f64], r: &[f64]) {
        support: ..,
        log_density: |b| {
            let row = |i| {
                let log_odds = b * own[i] + other * rest[i];
                r[i] * log_odds - n[i] * softplus(log_odds)
            };
            (0..own.len()).map(row).sum::<f64>() - b * b / 2000.0
        },
    }
}

fn posterior(sweeps: usize) -> Result<[(f64, f64); 2], rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);

    let (ones, centred, mut slope) = ([1.0; 8], CENTRED_DOSE, 0.0);
    models::summarise(sweeps, || {
        let level = Coefficient::sample_once(&mut rng, &ones, &centred, slope, &EXPOSED, &KILLED)?;
        slope = Coefficient::sample_once(&mut rng, &centred, &ones, level, &EXPOSED, &KILLED)?;
        Ok([level - slope * MEAN_DOSE, slope])
    })
}

fn main() -> Result<(), rvg::Error> {
    models::print(&posterior(200_000)?, &PUBLISHED);
    Ok(())
}

/// The exact values are by quadrature. With an autocorrelation time under 2, four standard errors are 0.04 sd.
#[test]
fn matches_the_exact_posterior() {
    models::assert_close(&posterior(20_000).unwrap(), &[(-60.802, 5.161), (34.3185, 2.9012)], 0.04);
}
