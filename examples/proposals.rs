//! The normal from Cauchy and Laplace proposals. The compiler finds and proves each envelope constant.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::f64::consts::{E, PI};

sampler! {
    struct FromCauchy {
        support: ..,
        density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt(),
        proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(),
        proposal_density: |x| 1.0 / (PI * (1.0 + x * x)),
    }

    struct FromLaplace {
        support: ..,
        density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt(),
        proposal: |rng| (rng.random::<f64>() / rng.random::<f64>()).ln(),
        proposal_density: |x| (-x.abs()).exp() / 2.0,
    }
}

fn main() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    println!("{:10}{:>12}{:>12}{:>16}", "proposal", "M found", "theory", "p of 10⁵ draws");
    for (name, report, theory, check) in [
        ("Cauchy", FromCauchy.report(), (2.0 * PI / E).sqrt(), FromCauchy.check(&mut rng, 100_000)),
        ("Laplace", FromLaplace.report(), (2.0 * E / PI).sqrt(), FromLaplace.check(&mut rng, 100_000)),
    ] {
        println!(
            "{name:10}{:12.6}{theory:12.6}{:16.3}",
            report.envelope().unwrap_or(f64::NAN),
            check.p_value()
        );
    }
    println!("\nBoth densities are normalised, so M is also the mean number of trials.");
}
