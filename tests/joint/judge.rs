//! Part of the scratch crate of `generated.rs`. Every definition there is valid, so a refusal is a failure too.

use crate::auditor::{audit, probes};
use rvg::rand::rngs::Xoshiro256PlusPlus;
use rvg::rand::{RngExt, SeedableRng};

macro_rules! judge {
    ($made:expr, |$($variable:ident),*| $h:expr) => {{
        let sampler = $made.map_err(|error: rvg::Error| error.to_string())?;
        let h = |point: &[f64]| -> f64 { let &[$($variable),*] = point else { unreachable!() }; $h };
        let words = rvg::__private::joint::Audited::words(&sampler);
        judge::one(words, sampler.support(), &h, &|point| sampler.log_density(point), &|rng| sampler.try_sample(rng))
    }};
}

const DRAWS: usize = 40_000;

pub fn one<const N: usize>(
    words: &[f64],
    support: [(f64, f64); N],
    h: &dyn Fn(&[f64]) -> f64,
    derived: &dyn Fn([f64; N]) -> f64,
    draw: &dyn Fn(&mut Xoshiro256PlusPlus) -> Result<[f64; N], rvg::Error>,
) -> Result<(), String> {
    audit(words, &support, h, &probes(&support))?;
    // A step of Metropolis's rule in plain Rust keeps right draws right, so it changes no mean.
    let (mut rng, mut sums) = (Xoshiro256PlusPlus::seed_from_u64(1), vec![[0.0; 2]; N + 1]);
    for _ in 0..DRAWS {
        let point = draw(&mut rng).map_err(|error| error.to_string())?;
        let here = h(&point);
        if !((derived(point) - here).abs() < 1e-9 * (1.0 + here.abs())) {
            return Err(format!("at {point:?} the log-density is {}, not {here}", derived(point)));
        }
        let next = point.map(|x| x + rng.random_range(-0.8..0.8));
        let is_inside = next.iter().zip(support).all(|(&x, (lower, upper))| x > lower && x < upper);
        if is_inside && rng.random::<f64>().ln() < h(&next) - here {
            let changes = (0..N).map(|i| next[i] - point[i]).chain([h(&next) - here]);
            sums.iter_mut()
                .zip(changes)
                .for_each(|(sum, change)| *sum = [sum[0] + change, sum[1] + change * change]);
        }
    }
    match sums.iter().map(|[sum, squares]| sum / squares.sqrt()).find(|z| !(z.abs() < 5.0)) {
        Some(z) => Err(format!("a step of Metropolis's rule moves a mean by {z} standard errors")),
        None => Ok(()),
    }
}

pub fn all(seeds: &[(u64, fn() -> Result<(), String>)]) {
    let failures =
        seeds.iter().filter_map(|(seed, judge)| Some(println!("seed {seed}: {}", judge().err()?))).count();
    println!("{failures} of {} failed", seeds.len());
    assert_eq!(failures, 0);
}
