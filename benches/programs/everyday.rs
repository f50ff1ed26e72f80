//! Ten everyday samplers. `everyday_peer.rs` has ten of rand_distr.

use rvg::rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::hint::black_box;

rvg::sampler! {
    struct DoubleWell { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
    struct Maxwell { support: 0.0.., density: |v| v * v * (-v * v / 2.0).exp() }
    struct Rayleigh { support: -1.0..1.0, density: |c| 1.0 + c * c }

    #[method(pinv)]
    struct Planck { support: 0.0.., density: |x| x.powi(3) / x.exp_m1() }

    struct Normal(mu: f64, sd: f64) { support: .., log_density: |x| -0.5 * ((x - mu) / sd).powi(2) }

    #[bake(k = 0.1..=1000.0)]
    struct Gamma(k: f64, scale: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / scale }

    #[bake(a = 0.5..=50.0, b = 0.5..=50.0)]
    struct Beta(a: f64, b: f64) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) }

    #[bake(mean = 0.1..=1000.0)]
    struct Poisson(mean: f64) -> u64 { support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) }

    struct Choice(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }

    struct Slope(rows: &[(f64, f64)]) {
        support: ..,
        log_density: |b| -b * b / 200.0 + rows.iter().map(|&(t, y)| y * b * t - (1.0 + (b * t).exp()).ln()).sum::<f64>(),
    }
}

fn main() -> Result<(), rvg::Error> {
    let (rng, p) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), black_box(2.5));
    let mut sum = rng.sample(DoubleWell) + rng.sample(Maxwell) + rng.sample(Rayleigh) + rng.sample(Planck);
    sum += Normal::sample_once(rng, p, p)? + Gamma::sample_once(rng, p, p)? + Beta::sample_once(rng, p, p)?;
    sum += Poisson::sample_once(rng, p)? as f64 + rng.sample(&Choice::new(&[1.0, p, 3.0])?) as f64;
    sum += Slope::sample_once(rng, &[(p, 1.0), (-1.0, 0.0), (0.5, 0.0)])?;
    println!("{sum}");
    Ok(())
}
