//! A Dalitz plot: the squared masses of two pairs in the decay D⁰ → K⁻ π⁺ π⁰, with two resonances that interfere.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// Squared masses, in GeV².
    const D: f64 = 3.4776;
    const KAON: f64 = 0.2437;
    const PION: f64 = 0.0190;

    /// The real and the imaginary part of a Breit–Wigner amplitude.
    fn resonance(s: f64, mass: f64, width: f64) -> (f64, f64) {
        let (gap, damping) = (mass * mass - s, mass * width);
        let size = gap * gap + damping * damping;
        (gap / size, damping / size)
    }

    /// Whether momenta exist with these squared masses of K⁻π⁺ and of π⁺π⁰.
    fn is_allowed(s: f64, t: f64) -> bool {
        let u = D + KAON + 2.0 * PION - s - t;
        s * u * t > t * (D - PION) * (KAON - PION) + PION * (D - KAON).powi(2)
    }

    struct Decay(phase: f64) {
        support: (0.4..3.0, 0.07..1.9),
        density: |s, t| if is_allowed(s, t) {
            let ((a, b), (c, d)) = (resonance(s, 0.896, 0.047), resonance(t, 0.775, 0.149));
            (0.4 * (a * phase.cos() - b * phase.sin()) + c).powi(2) + (0.4 * (a * phase.sin() + b * phase.cos()) + d).powi(2)
        } else {
            0.0
        },
    }
}

fn main() -> Result<(), rvg::Error> {
    let (decay, mut rng) = (Decay::new(2.8)?, Xoshiro256PlusPlus::seed_from_u64(1));
    println!("{}\n", decay.report());
    let mut counts = [[0u32; 72]; 24];
    for _ in 0..1_000_000 {
        let [s, t] = rng.sample(&decay);
        counts[((1.9 - t) / 1.83 * 24.0) as usize][((s - 0.4) / 2.6 * 72.0) as usize] += 1;
    }
    let shade = |count: u32| {
        [' ', '.', ':', '+', '*', '#'][[0, 100, 400, 1500, 5000].partition_point(|&level| level < count)]
    };
    counts.iter().for_each(|row| println!("{}", String::from_iter(row.map(shade)).trim_end()));
    println!("\n{}", decay.check(&mut rng, 200_000));
    Ok(())
}
