//! Formulas whose bounds hold where floats no longer compute them.

use crate::common::{assert_fits, assert_says, generator, points_at};
use rand::RngExt;
use rvg::sampler;
use std::f64::consts::PI;

#[test]
fn mass_where_a_tail_has_cancelled_is_not_dropped() {
    sampler! { struct S(p: f64) { support: 0.0.., density: |x| (x + 1.0).powf(-p) - (x + 2.0).powf(-p) } }
    let rng = &mut generator("cancelled");
    (0..20).for_each(|_| assert_says(S::sample_once(rng, 0.1), &["precision"]));
}

#[test]
fn a_cdf_that_overflows_far_out_keeps_its_limits() {
    sampler! { struct S(w: f64, e: f64) { support: .., cdf: |x| w * x.atan() + x / (x * x + e).sqrt() } }
    let cdf = |x: f64| 0.5 + (x.atan() + x / x.hypot(1.0)) / (PI + 2.0);
    let points = points_at((-12..=12).map(|i| f64::from(i) / 3.0), cdf);
    assert_fits("overflow", &points, 3_000, &mut |rng| S::sample_once(rng, 1.0, 1.0).unwrap());
}

#[test]
fn a_cdf_keeps_its_mass_past_where_a_power_overflows() {
    sampler! {
        struct S(a: f64, b: f64) { support: 0.0.., cdf: |x| 0.5 * x.powf(a) / (1.0 + x.powf(a)) + 0.5 * (1.0 - (-x / b).exp()) }
    }
    for (a, b) in [(100.0, 1e3), (50.0, 1e9)] {
        let points = points_at((1..12).map(|i| b * f64::from(i) / 3.0), |x| 1.0 - 0.5 * (-x / b).exp());
        match S::new(a, b) {
            Ok(sampler) => assert_fits("past overflow", &points, 20_000, &mut |rng| rng.sample(&sampler)),
            refusal => assert_says(refusal, &["precision"]),
        }
    }
}

#[test]
fn a_negative_mode_is_found_beyond_a_stretch_that_underflows() {
    sampler! {
        struct Masses(m: f64, w: f64) { support: .., pmf: |k| (-(k as f64).powi(2) / 8.0).exp() + w * (-(k as f64 - m).powi(2) / 2.0).exp() }
        struct Density(m: f64, w: f64) { support: .., density: |x| (-x * x / 8.0).exp() + w * (-(x - m).powi(2) / 2.0).exp() }
    }
    let rng = &mut generator("negative");
    assert_says(Masses::new(1e4, -1e-3), &["negative"]);
    assert_says(Masses::sample_once(rng, 1e4, -1e-3), &["negative"]);
    assert_says(Density::new(1e4, -1e-3), &["negative"]);
}

#[test]
fn masses_that_are_all_rounding_are_refused() {
    sampler! { struct S(a: f64, c: f64) { support: 0.., pmf: |k| (1.0 + k as f64).powf(-2.5) - c * (1.0 + k as f64).powf(-a) } }
    for c in [1f64.next_down(), 1.0 - 1e-15, 1f64.next_up()] {
        assert!(
            S::new(2.5, c).is_err() && S::sample_once(&mut generator("rounding"), 2.5, c).is_err(),
            "{c}"
        );
    }
}

#[test]
fn a_differenced_cdf_does_not_drop_what_lies_beyond_the_type() {
    sampler! {
        struct S(s: f64) {
            support: ..,
            pmf: |k| {
                let total = |k: f64| 0.3 * (k / s).atan() + sigmoid(k);
                total(k as f64 + 1.0) - total(k as f64)
            },
        }
    }
    assert!(S::sample_once(&mut generator("beyond"), 1e100).is_err());
}

#[test]
fn the_slow_routes_fit_on_a_small_stack() {
    fn own(x: f64) -> f64 {
        (-x * x).exp()
    }
    sampler! {
        struct Poles(p: f64) { support: 0.0..300.0, density: |x| x.sin().abs().powf(-p) }
        struct Counts(m: f64) -> u8 { support: 0.., pmf: |k| (-(k as f64 - m).powi(2) / 300.0).exp() + (-(k as f64)).exp() }
        struct Own(m: f64) { support: .., density: |x| own(x - m) }
        struct Seasons(p: f64) { support: 0.0.., hazard: |t| (p * t * t).sin() + 2.0 }
        struct Negative(c: f64) { support: .., density: |x| (c + x.sin()) * (-x * x).exp() }
    }
    let draws = || {
        let rng = &mut generator("stack");
        assert!(Poles::new(0.3).unwrap().report().to_string().contains("staircase"));
        assert!(Poles::sample_once(rng, 0.3).is_ok() && Counts::sample_once(rng, 140.0).is_ok());
        assert!(Own::sample_once(rng, 1.0).is_ok() && Seasons::sample_once(rng, 1.0).is_ok());
        assert!(Negative::sample_once(rng, 0.5).is_err() && Counts::sample_once(rng, 300.0).is_err());
    };
    std::thread::Builder::new().stack_size(crate::STACK).spawn(draws).unwrap().join().unwrap();
}
