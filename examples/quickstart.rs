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

/// The best of many short rounds, since any one may be interrupted.
#[inline(never)]
fn nanoseconds_per_draw(sampler: &impl Distribution<f64>, rng: &mut Xoshiro256PlusPlus) -> f64 {
    let mut draws = [0.0; 1024];
    let round = |_| {
        let start = Instant::now();
        for _ in 0..100 {
            black_box(&mut draws).fill_with(|| sampler.sample(rng));
        }
        start.elapsed().as_secs_f64() * 1e9 / 102_400.0
    };
    (0..100).map(round).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), rvg::Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let gamma = Gamma::new(2.5, 1.0)?;
    println!("{}\n\n{}\n", DoubleWell.report(), DoubleWell.check(&mut rng, 1_000_000));
    println!("{}\n", gamma.check(&mut rng, 1_000_000));
    let uniform = nanoseconds_per_draw(&rand::distr::StandardUniform, &mut rng);
    for (name, x, time) in [
        ("DoubleWell", DoubleWell.sample(&mut rng), nanoseconds_per_draw(&DoubleWell, &mut rng)),
        ("Gamma", gamma.sample(&mut rng), nanoseconds_per_draw(&gamma, &mut rng)),
        ("Logistic", Logistic.sample(&mut rng), nanoseconds_per_draw(&Logistic, &mut rng)),
    ] {
        println!(
            "{name:10} drew {x:7.4}, at {time:.1} ns per draw, which is {:.1} uniform draws",
            time / uniform
        );
    }
    println!(
        "Logistic is inverted, which takes a logarithm. Its report says what is faster:\n\n{}",
        Logistic.report()
    );
    Ok(())
}
