//! Thermal gamma rays cross a slab, losing energy at each Compton scattering until they leave or are absorbed.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// The energy of a black-body photon. The temperature only scales it, so one baked table serves.
    #[bake]
    struct Planck(temperature: f64) {
        support: 0.0..,
        density: |e| e * e / ((e / temperature).exp() - 1.0),
    }

    /// The distance to the next collision, in mean free paths.
    struct FreePath { support: 0.0.., log_density: |s| -s }

    /// The cosine of the angle of scattering, by Klein and Nishina. Its shape changes with the energy.
    #[bake(energy = 0.001..=30.0)]
    struct Deflection(energy: f64) {
        require: energy > 0.0,
        support: -1.0..1.0,
        density: |mu| {
            let kept = 1.0 / (1.0 + energy * (1.0 - mu));
            kept * kept * (kept + 1.0 / kept - 1.0 + mu * mu)
        },
    }
}

const THICKNESS: f64 = 3.0;
/// Energies are in units of the electron's rest energy.
const TEMPERATURE: f64 = 0.5;
/// Half of the collisions at this energy absorb the photon.
const ABSORPTION: f64 = 0.1;

/// Follows one photon until it is transmitted (0), reflected (1) or absorbed (2).
fn fate(rng: &mut Xoshiro256PlusPlus, mut energy: f64) -> Result<usize, rvg::Error> {
    let (mut depth, mut direction) = (0.0, 1.0f64);
    loop {
        depth += direction * rng.sample(FreePath);
        if !(0.0..THICKNESS).contains(&depth) {
            return Ok(usize::from(depth < 0.0));
        } else if rng.random_bool(1.0 / (1.0 + (energy / ABSORPTION).powi(3))) {
            return Ok(2);
        }
        let (turn, azimuth) =
            (Deflection::sample_once(rng, energy)?, rng.random_range(0.0..std::f64::consts::PI));
        energy /= 1.0 + energy * (1.0 - turn);
        direction =
            direction * turn + ((1.0 - direction * direction) * (1.0 - turn * turn)).sqrt() * azimuth.cos();
    }
}

fn main() -> Result<(), rvg::Error> {
    let (mut rng, mut tallies) = (Xoshiro256PlusPlus::seed_from_u64(1), [(0.0, 0.0); 3]);
    let source = Planck::new(TEMPERATURE)?;
    for _ in 0..1_000_000 {
        let energy = rng.sample(&source);
        let tally = &mut tallies[fate(&mut rng, energy)?];
        *tally = (tally.0 + 1.0, tally.1 + energy / TEMPERATURE);
    }
    println!("{:12}{:>8}{:>18}", "", "share", "first energy / kT");
    for (name, (count, energy)) in ["transmitted", "reflected", "absorbed"].into_iter().zip(tallies) {
        println!("{name:12}{:8.4}{:18.4}", count / 1e6, energy / count);
    }
    let mean = tallies.iter().map(|tally| tally.1).sum::<f64>() / 1e6;
    println!("{:12}{:8.4}{mean:18.4}   (theory: 2.7012)", "emitted", 1.0);
    Ok(())
}
