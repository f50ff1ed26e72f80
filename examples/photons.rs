//! Thermal photons cross a slab that scatters them, and absorbs the energetic ones less.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// The energy of a black-body photon, in units of kT.
    struct Planck { support: 0.0.., density: |e| e * e / (e.exp() - 1.0) }

    /// The distance to the next collision, in mean free paths.
    struct FreePath { support: 0.0.., log_density: |s| -s }

    /// The cosine of the angle of Rayleigh scattering.
    struct Deflection { support: -1.0..1.0, density: |mu| 1.0 + mu * mu }
}

const THICKNESS: f64 = 3.0;

/// Follows one photon until it is transmitted (0), reflected (1) or absorbed (2).
fn fate(rng: &mut Xoshiro256PlusPlus, energy: f64) -> usize {
    let (mut depth, mut direction) = (0.0, 1.0f64);
    loop {
        depth += direction * rng.sample(FreePath);
        if !(0.0..THICKNESS).contains(&depth) {
            return usize::from(depth < 0.0);
        } else if rng.random_bool(1.0 / (1.0 + energy.powi(3))) {
            return 2;
        }
        let (turn, azimuth) = (rng.sample(Deflection), rng.random_range(0.0..std::f64::consts::PI));
        direction =
            direction * turn + ((1.0 - direction * direction) * (1.0 - turn * turn)).sqrt() * azimuth.cos();
    }
}

fn main() {
    let (mut rng, mut tallies) = (Xoshiro256PlusPlus::seed_from_u64(1), [(0.0, 0.0); 3]);
    for _ in 0..1_000_000 {
        let energy = rng.sample(Planck);
        let tally = &mut tallies[fate(&mut rng, energy)];
        *tally = (tally.0 + 1.0, tally.1 + energy);
    }
    println!("{:12}{:>8}{:>18}", "", "share", "mean energy / kT");
    for (name, (count, energy)) in ["transmitted", "reflected", "absorbed"].into_iter().zip(tallies) {
        println!("{name:12}{:8.4}{:18.4}", count / 1e6, energy / count);
    }
    let mean = tallies.iter().map(|tally| tally.1).sum::<f64>() / 1e6;
    println!("{:12}{:8.4}{mean:18.4}   (theory: 2.7012)", "emitted", 1.0);
}
