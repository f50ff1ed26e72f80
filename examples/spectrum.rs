//! The energies that a detector records: a measured spectrum times the detector's efficiency.

use rand::{RngExt, SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    use rvg::math::{interp, sigmoid};

    /// Nothing is seen under the threshold, and more photons pass through as the energy grows.
    fn efficiency(kev: f64, threshold: f64) -> f64 {
        sigmoid((kev - threshold) / 5.0) * (1.0 - (-(300.0 / kev).powi(2)).exp())
    }

    struct Recorded(kev: &[f64], counts: &[f64], threshold: f64) {
        support: kev[0]..kev[kev.len() - 1],
        density: |e| interp(e, kev, counts) * efficiency(e, threshold),
    }
}

fn main() -> Result<(), rvg::Error> {
    // This stands in for a file: 4,096 noisy channels of a continuum, and the line of caesium-137.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let kev: Vec<f64> = (0..4096).map(|channel| 10.0 + 0.25 * f64::from(channel)).collect();
    let expected = |e: f64| 400.0 * (-e / 250.0).exp() + 9000.0 * (-(e - 661.7).powi(2) / 2.0).exp();
    let counts: Vec<f64> = kev.iter().map(|&e| (expected(e) * rng.random_range(0.5..1.5)).round()).collect();

    let recorded = Recorded::new(&kev, &counts, 50.0)?;
    println!("{}\n", recorded.report());
    let in_line = (&recorded).sample_iter(&mut rng).take(1_000_000).filter(|e| (655.0..668.0).contains(e));
    println!("{:.2}% of the recorded photons are in the line", in_line.count() as f64 / 1e4);
    Ok(())
}
