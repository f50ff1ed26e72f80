//! Beetles killed by eight doses of a poison: a logistic regression, by Gibbs sampling.
//!
//! The data and the published posterior are from the BUGS examples, as distributed with MultiBUGS.

mod models;

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

const DOSE: [f64; 8] = [1.6907, 1.7242, 1.7552, 1.7842, 1.8113, 1.8369, 1.8610, 1.8839];
const EXPOSED: [f64; 8] = [59.0, 60.0, 62.0, 56.0, 63.0, 59.0, 62.0, 60.0];
const KILLED: [f64; 8] = [6.0, 13.0, 18.0, 28.0, 52.0, 53.0, 61.0, 60.0];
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
    let mean_dose = DOSE.iter().sum::<f64>() / 8.0;
    let (ones, centred, mut slope) = ([1.0; 8], DOSE.map(|dose| dose - mean_dose), 0.0);
    models::summarise(sweeps, || {
        let level = Coefficient::sample_once(&mut rng, &ones, &centred, slope, &EXPOSED, &KILLED)?;
        slope = Coefficient::sample_once(&mut rng, &centred, &ones, level, &EXPOSED, &KILLED)?;
        Ok([level - slope * mean_dose, slope])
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
