//! A trial of five years, in which each patient has an age at entry and the treatment scales the hazard.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// The age at death of someone who is alive at `age`, by the law of Gompertz and Makeham.
    struct Death(age: f64, ratio: f64) {
        require: age >= 0.0 && ratio > 0.0,
        support: age..,
        hazard: |t| ratio * (5e-4 + 3e-5 * (0.094 * t).exp()),
    }
}

const PATIENTS: u32 = 50_000;

fn main() -> Result<(), rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut rates = Vec::new();
    for (arm, ratio) in [("control", 1.0), ("treated", 0.7)] {
        let (mut deaths, mut years) = (0.0, 0.0);
        for _ in 0..PATIENTS {
            let age = rng.random_range(60.0..75.0);
            let left = Death::sample_once(&mut rng, age, ratio)? - age;
            deaths += f64::from(left < 5.0);
            years += left.min(5.0);
        }
        println!("{arm}: {deaths} deaths in {years:.0} years at risk");
        rates.push(deaths / years);
    }
    println!("estimated hazard ratio: {:.3}", rates[1] / rates[0]);
    Ok(())
}
