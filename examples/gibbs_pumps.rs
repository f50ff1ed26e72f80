//! Failures of ten power-plant pumps: a gamma-Poisson hierarchy, by Gibbs sampling.
//!
//! The data and the published posterior are from the BUGS examples, as distributed with MultiBUGS.

mod models;

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

const HOURS: [f64; 10] = [94.3, 15.7, 62.9, 126.0, 5.24, 31.4, 1.05, 1.05, 2.1, 10.5];
const FAILURES: [f64; 10] = [5.0, 1.0, 5.0, 14.0, 3.0, 19.0, 1.0, 1.0, 4.0, 22.0];
const PUBLISHED: [models::Published; 2] = [("alpha", 0.6919, 0.2684), ("beta", 0.921, 0.5429)];

sampler! {
    /// The compiler sees that this is a gamma law.
    struct Gamma(shape: f64, rate: f64) {
        require: shape > 0.0 && rate > 0.0,
        support: 0.0..,
        log_density: |x| (shape - 1.0) * x.ln() - rate * x,
    }

    /// The shape of the pumps' failure rates, under an Exp(1) prior. It belongs to no standard family.
    struct Shape(rates: &[f64], beta: f64) {
        support: 0.0..,
        log_density: |a| rates.iter().map(|&r| a * beta.ln() + (a - 1.0) * r.ln() - ln_gamma(a)).sum::<f64>() - a,
    }
}

fn posterior(sweeps: usize) -> Result<[(f64, f64); 2], rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut alpha, mut beta, mut rates) = (1.0, 1.0, [0.0; 10]);
    models::summarise(sweeps, || {
        for i in 0..rates.len() {
            rates[i] = Gamma::sample_once(&mut rng, alpha + FAILURES[i], beta + HOURS[i])?;
        }
        alpha = Shape::sample_once(&mut rng, &rates, beta)?;
        beta = Gamma::sample_once(&mut rng, 0.1 + 10.0 * alpha, 1.0 + rates.iter().sum::<f64>())?;
        Ok([alpha, beta])
    })
}

fn main() -> Result<(), rvg::Error> {
    models::print(&posterior(200_000)?, &PUBLISHED);
    Ok(())
}

/// The exact values are by quadrature. With an autocorrelation time under 8, four standard errors are 0.04 sd.
#[test]
fn matches_the_exact_posterior() {
    models::assert_close(&posterior(80_000).unwrap(), &[(0.69717, 0.27078), (0.92681, 0.54282)], 0.04);
}
