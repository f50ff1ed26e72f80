//! Outbreaks from one case, where a few people infect many. Most die out, and theory says how many.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// How many people one case infects: a negative binomial. A small dispersion means much superspreading.
    struct Infected(mean: f64, dispersion: f64) -> u32 {
        require: mean > 0.0 && dispersion > 0.0,
        support: 0..,
        log_pmf: |k| {
            let k = k as f64;
            ln_gamma(k + dispersion) - ln_gamma(k + 1.0) + k * (mean / (mean + dispersion)).ln()
        },
    }
}

const MEAN: f64 = 2.5;
const OUTBREAKS: usize = 20_000;
/// An outbreak with this many active cases no longer dies out.
const ESTABLISHED: u32 = 200;

fn dies_out(rng: &mut Xoshiro256PlusPlus, infected: &Infected) -> bool {
    let mut cases = 1;
    while (1..ESTABLISHED).contains(&cases) {
        cases = (0..cases).map(|_| rng.sample(infected)).sum();
    }
    cases == 0
}

fn main() -> Result<(), rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    println!("{:>10}{:>14}{:>10}{:>8}", "dispersion", "infect nobody", "die out", "theory");
    for dispersion in [0.1, 1.0, 10.0] {
        let infected = Infected::new(MEAN, dispersion)?;
        let share =
            (0..OUTBREAKS).filter(|_| dies_out(&mut rng, &infected)).count() as f64 / OUTBREAKS as f64;
        // The chance of dying out is the least fixed point of the generating function.
        let theory = (0..1000).fold(0.0, |q, _| (1.0 + MEAN / dispersion * (1.0 - q)).powf(-dispersion));
        println!("{dispersion:10}{:14.3}{share:10.3}{theory:8.3}", infected.pmf(0));
    }
    Ok(())
}
