//! Formulas that cancel in a tail or at a point, where they have no mass.

use crate::common::{assert_says, generator};
use crate::reference::assert_draws;
use rand::distr::Distribution;
use rvg::sampler;

#[test]
fn a_tail_that_cancels_is_still_bounded() {
    sampler! {
        struct Skew(a: f64, b: f64) {
            support: ..,
            density: |x| (1.0 + x / (a + b + x * x).sqrt()).powf(a + 0.5) * (1.0 - x / (a + b + x * x).sqrt()).powf(b + 0.5),
        }
        struct Longest(n: f64) { support: 0.0.., density: |x| 1.0 - (1.0 - (-x).exp()).powf(n) }
    }
    assert_draws("skew_t", 100_000, &mut drawing(Skew::new(8.0, 4.0).unwrap()));
    assert_draws("longest", 100_000, &mut drawing(Longest::new(2.5).unwrap()));
    assert!(Skew::sample_once(&mut generator("once"), 1.0, 1.5).is_ok());
}

#[test]
fn mass_beyond_such_a_tail_is_not_lost() {
    sampler! {
        struct Far(at: f64, width: f64) {
            support: 0.0..,
            density: |x| (1.0 - x / (2.0 + x * x).sqrt()).powi(3) + (-((x - at) / width).powi(2)).exp() / width,
        }
    }
    for (at, width) in [(1.3e9, 1.0), (1.3e12, 1e6), (1.3e30, 1e28)] {
        match Far::new(at, width) {
            Ok(far) => assert!(far.sample_iter(generator("far")).take(100).filter(|&x| x > 1e9).count() > 50),
            refusal => assert_says(refusal, &["precision"]),
        }
    }
}

#[test]
fn a_likelihood_may_cancel_at_an_end_or_at_zero() {
    sampler! {
        struct Wrapped(angles: &[f64]) {
            support: 0.0..1.0,
            log_density: |r| angles.iter().map(|y| ((1.0 - r * r) / (1.0 + r * r - 2.0 * r * y.cos())).ln()).sum::<f64>(),
        }
        struct Clayton(u: &[f64], v: &[f64], least: f64) {
            support: least..20.0,
            log_density: |t| u.iter().zip(v).map(|(u, v)| {
                (1.0 + t).ln() - (1.0 + t) * (u * v).ln() - (2.0 + 1.0 / t) * (u.powf(-t) + v.powf(-t) - 1.0).ln()
            }).sum::<f64>(),
        }
    }
    let (angles, u, v) = ([0.0, 0.3, -0.5, 1.0, 2.0], [0.2, 0.9, 0.5, 0.35], [0.6, 0.7, 0.15, 0.4]);
    assert_draws("wrapped", 100_000, &mut drawing(Wrapped::new(&angles).unwrap()));
    assert_draws("wrapped_pair", 100_000, &mut drawing(Wrapped::new(&angles[..2]).unwrap()));
    assert_draws("clayton", 100_000, &mut drawing(Clayton::new(&u, &v, 0.0).unwrap()));
    assert_draws("clayton_through_zero", 100_000, &mut drawing(Clayton::new(&u, &v, -0.3).unwrap()));
    let rng = &mut generator("once");
    assert!(Wrapped::sample_once(rng, &angles).is_ok() && Clayton::sample_once(rng, &u, &v, 0.0).is_ok());
}

#[test]
fn a_likelihood_that_cancels_may_have_many_rows_or_an_endless_support() {
    sampler! {
        struct Wrapped(angles: &[f64]) {
            support: 0.0..1.0,
            log_density: |r| angles.iter().map(|y| ((1.0 - r * r) / (1.0 + r * r - 2.0 * r * y.cos())).ln()).sum::<f64>(),
        }
        struct Frank(u: &[f64], v: &[f64]) {
            support: ..,
            log_density: |t| u.iter().zip(v).map(|(u, v)| {
                let less = |z: f64| 1.0 - (-t * z).exp();
                (t * less(1.0) * (-t * (u + v)).exp() / (less(1.0) - less(*u) * less(*v)).powi(2)).ln()
            }).sum::<f64>() - t * t / 50.0,
        }
    }
    let angles: Vec<f64> = (0..200).map(|i| f64::from(i) / 80.0).collect();
    assert_draws("wrapped_long", 100_000, &mut drawing(Wrapped::new(&angles).unwrap()));
    let [u, v] =
        [1, 17].map(|step| (0..60).map(|i| (f64::from(i * step % 60) + 0.5) / 60.0).collect::<Vec<_>>());
    assert_draws("frank", 100_000, &mut drawing(Frank::new(&u, &v).unwrap()));
}

#[test]
fn a_baked_tail_that_cancels_is_proved() {
    sampler! {
        struct Skew { support: .., density: |x| (1.0 + x / (12.0 + x * x).sqrt()).powf(8.5) * (1.0 - x / (12.0 + x * x).sqrt()).powf(4.5) }
    }
    assert_draws("skew_t", 100_000, &mut drawing(Skew));
    let report = Skew.report().to_string();
    assert!(report.split("checked:").next().unwrap().contains("the density is integrable"), "{report}");
}

fn drawing(sampler: impl Distribution<f64>) -> impl FnMut(&mut crate::common::Generator) -> f64 {
    move |rng| sampler.sample(rng)
}
