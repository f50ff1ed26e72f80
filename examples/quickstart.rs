//! Defines three samplers, draws from them, and compares the draws with the densities.

use rand::{SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::{hint::black_box, time::Instant};

sampler! {
    /// No parentheses: checked and built by the compiler.
    struct DoubleWell {
        support: ..,
        log_density: |x| -(x * x - 4.0).powi(2) / 8.0,
    }

    /// Parentheses: built at run time by `new`.
    struct Gamma(shape: f64, scale: f64) {
        require: shape > 0.0 && scale > 0.0,
        support: 0.0..,
        log_density: |x| (shape - 1.0) * x.ln() - x / scale,
    }

    /// A CDF, which the compiler solves for x.
    struct Logistic {
        support: ..,
        cdf: |x| 1.0 / (1.0 + (-x).exp()),
    }
}

fn nanoseconds_per_draw(sampler: &impl Distribution<f64>) -> f64 {
    let (draws, start) = (sampler.sample_iter(Xoshiro256PlusPlus::seed_from_u64(0)), Instant::now());
    black_box(draws.take(20_000_000).sum::<f64>());
    start.elapsed().as_secs_f64() * 1e9 / 2e7
}

fn main() -> Result<(), rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let gamma = Gamma::new(2.5, 1.0)?;
    println!("{}\n\n{}\n", DoubleWell.report(), DoubleWell.check(&mut rng, 1_000_000));
    println!("{}\n", gamma.check(&mut rng, 1_000_000));
    for (name, x, time) in [
        ("DoubleWell", DoubleWell.sample(&mut rng), nanoseconds_per_draw(&DoubleWell)),
        ("Gamma", gamma.sample(&mut rng), nanoseconds_per_draw(&gamma)),
        ("Logistic", Logistic.sample(&mut rng), nanoseconds_per_draw(&Logistic)),
    ] {
        println!("{name:10} drew {x:7.4}, at {time:.1} ns per draw");
    }
    println!("A uniform f64 takes {:.1} ns.", nanoseconds_per_draw(&rand::distr::StandardUniform));
    Ok(())
}
