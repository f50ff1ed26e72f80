//! Ten samplers of rand_distr, to set beside `everyday.rs`.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::weighted::WeightedAliasIndex;
use rand_distr::{Beta, Cauchy, Exp, Gamma, LogNormal, Normal, Poisson, StudentT, Weibull};
use std::hint::black_box;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (rng, p) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), black_box(2.5f64));
    let mut sum = rng.sample(Exp::new(p)?) + rng.sample(Cauchy::new(p, p)?) + rng.sample(Weibull::new(p, p)?);
    sum += rng.sample(LogNormal::new(p, p)?) + rng.sample(Normal::new(p, p)?) + rng.sample(Gamma::new(p, p)?);
    sum += rng.sample(Beta::new(p, p)?) + rng.sample(Poisson::new(p)?) + rng.sample(StudentT::new(p)?);
    sum += rng.sample(&WeightedAliasIndex::new(vec![1.0, p, 3.0])?) as f64;
    println!("{sum}");
    Ok(())
}
