//! Programs written against the release that added the integers, `rvg::math`, families and ordinary Rust.

use rvg::rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::*;

/// Asserts that the mean of the draws is within five standard errors of `expected`.
#[track_caller]
fn assert_draws(expected: f64, mut draw: impl FnMut(&mut Xoshiro256PlusPlus) -> f64) {
    const DRAWS: usize = 4000;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let draws: Vec<f64> = (0..DRAWS).map(|_| draw(&mut rng)).collect();
    let mean = draws.iter().sum::<f64>() / DRAWS as f64;
    let error = draws.iter().map(|x| (x - mean).powi(2)).sum::<f64>().sqrt() / DRAWS as f64;
    assert!((mean - expected).abs() < 5.0 * error, "the mean is {mean} ± {error}, and not {expected}");
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-7 * (1.0 + expected.abs()), "{found} is not {expected}");
}

#[test]
fn ordinary_rust() -> Result<(), Error> {
    enum Shape {
        Flat,
        Sloped(f64),
    }
    sampler! {
        const TERMS: usize = 3;
        fn square(x: f64) -> f64 { x * x }
        #[proved]
        struct Looped { support: 0.0..1.0, density: |x| { let mut sum = 0.0; for _ in 0..TERMS { sum += square(x); } sum } }
        struct Stairs { support: 0.0..2.0, density: |x| [1.0, 3.0][x.floor() as usize] }
        struct Owning(y: Vec<f64>, shape: Shape) {
            support: 0.0..1.0,
            density: |x| match shape { Shape::Flat => 1.0, Shape::Sloped(by) => by * x * y[0] },
        }
        struct Closure(f: impl Fn(f64) -> f64) { support: 0.0..1.0, density: |x| f(x) }
        struct Opaque() { support: 0.0..1.0, density: |x| sqrt(f64::from_bits(x.to_bits())) }
    }
    assert_draws(0.75, |rng| rng.sample(Looped));
    assert_draws(1.25, |rng| rng.sample(Stairs));
    let (flat, sloped) = (Owning::new(vec![1.0], Shape::Flat)?, Owning::new(vec![1.0], Shape::Sloped(2.0))?);
    let (closure, opaque) = (Closure::new(|x| x)?, Opaque::new()?);
    assert_draws(0.5, |rng| rng.sample(&flat));
    assert_draws(2.0 / 3.0, |rng| rng.sample(&sloped));
    assert_draws(2.0 / 3.0, |rng| rng.sample(&closure));
    assert_draws(0.6, |rng| rng.sample(&opaque));
    assert!(!opaque.report().is_proved());
    Ok(())
}

#[test]
fn integers() -> Result<(), Error> {
    sampler! {
        struct Die -> u8 { support: 1..=6, pmf: |_| 1.0 }
        struct Odd { support: 0.., pmf: |k| (k % 2) as f64 * 0.5f64.powi(k as i32) }
        struct Poisson(mean: f64) -> u64 { support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) }
        #[method(inverse)]
        struct Pick(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }
        struct Bits(mask: u64) -> u32 { support: 0..64, pmf: |k| (mask >> k & 1) as f64 }
    }
    assert_draws(3.5, |rng| f64::from(rng.sample(Die)));
    assert_draws(5.0 / 3.0, |rng| rng.sample::<i64, _>(Odd) as f64);
    assert_draws(20.0, |rng| Poisson::sample_once(rng, 20.0).unwrap() as f64);
    let pick = Pick::new(&[1.0, 0.0, 3.0])?;
    assert_eq!((pick.quantile(0.3), pick.cdf(1), pick.support()), (2, 0.25, (0, 2)));
    assert_close(Poisson::new(0.0)?.pmf(0), 1.0);
    assert_close(Bits::new(1 << 63 | 1)?.pmf(63), 0.5);
    Ok(())
}

#[test]
fn drawing() {
    sampler! {
        struct Single -> f32 { support: 0.0..1.0, density: |x| x }
        #[method(table(kib = 4))]
        struct Small { support: 0.0.., density: |x| (-x).exp() }
    }
    assert_draws(2.0 / 3.0, |rng| f64::from(rng.sample::<f32, _>(Single)));
    assert_draws(1.0, |rng| {
        let mut out = [0.0];
        Small.fill_fast(rng, &mut out);
        out[0]
    });
    assert!(Small.report().table_bytes() <= 4096);
    assert_close(Small.pdf(1.0).ln(), Small.ln_pdf(1.0));
    assert_close(Small.mean().unwrap() + Small.variance().unwrap(), 2.0);
}

#[test]
fn science() -> Result<(), Error> {
    sampler! {
        struct Measured(xs: &[f64], ys: &[f64]) { support: 0.0..1.0, density: |x| rvg::math::interp(x, xs, ys) }
        struct Integrated { support: 0.0..1.0, density: |x| rvg::math::integral(0.0, x, |t| t) }
        struct Hazard { support: 0.0.., hazard: |_| 2.0 }
        struct Survival { support: 0.0.., survival: |t| (-t).exp() }
    }
    let measured = Measured::new(&[0.0, 1.0], &[0.0, 1.0])?;
    assert_draws(2.0 / 3.0, |rng| rng.sample(&measured));
    assert_draws(0.75, |rng| rng.sample(Integrated));
    assert_draws(0.5, |rng| rng.sample(Hazard));
    assert_draws(1.0, |rng| rng.sample(Survival));
    assert_close(math::gamma_p(1.0, 2.0) + math::bessel_i(0.0, 0.0), 2.0 - (-2f64).exp());
    Ok(())
}

#[test]
fn families() {
    sampler! {
        #[bake]
        struct Normal(mean: f64, sd: f64) { support: .., density: |x| (-0.5 * ((x - mean) / sd).powi(2)).exp() / sd }
        #[bake(k = 2.0..=4.0)]
        struct Gamma(k: f64, rate: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - rate * x }
    }
    assert_draws(3.0, |rng| Normal::sample_once(rng, 3.0, 2.0).unwrap());
    assert_draws(1.5, |rng| Gamma::sample_once(rng, 3.0, 2.0).unwrap());
    assert_draws(4.0, |rng| Gamma::sample_once(rng, 8.0, 2.0).unwrap());
}
