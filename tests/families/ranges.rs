//! Draws over ranges of shapes, against statrs and quadrature.
//!
//! A term `0.0 * x.atan()` hides a standard law, which would need no tables.

use crate::common::{assert_fits, assert_says, by_quadrature, generator, points_at, points_from};
use crate::shapes::{Beta, Gamma, KleinNishina, Student, VonMises};
use rvg::Report;
use statrs::distribution::{self as theirs, ContinuousCDF};
use std::f64::consts::PI;

const DRAWS: usize = 150_000;

rvg::sampler! {
    /// One mode becomes two.
    #[bake(depth = -2.0..=4.0)]
    pub struct Well(depth: f64) { support: .., log_density: |x| depth * x * x - x.powi(4) }

    #[bake(k = 1.0..=4.0)]
    struct CutWeibull(k: f64, scale: f64, least: f64) {
        support: least..,
        log_density: |x| (k - 1.0) * x.ln() - (x / scale).powf(k) + 0.0 * x.atan(),
    }
}

rvg::sampler! {
    #[bake(lean = 1.0..=2.0)]
    struct Skew(lean: f64) { support: .., density: |x| (-x * x / 2.0).exp() * normal_cdf(lean * x) + 0.0 * x.atan() }

    #[bake(rate = 1.0..=2.0)]
    pub struct Hyperbolic(rate: f64) { support: .., log_density: |x| -rate * (1.0 + x * x).sqrt() }
}

#[test]
fn shapes_whose_slopes_are_hard_to_enclose() {
    let points = by_quadrature(-9.0, 9.0, |x| libm::erfc(-1.5 * x / 2f64.sqrt()).ln() - x * x / 2.0);
    assert_baked(Skew::new(1.5).unwrap().report(), true);
    assert_fits("skew", &points, DRAWS, &mut |rng| Skew::sample_once(rng, 1.5).unwrap());
    let points = by_quadrature(-30.0, 30.0, |x| -1.1 * x.hypot(1.0));
    assert_baked(Hyperbolic::new(1.1).unwrap().report(), true);
    assert_fits("hyperbolic", &points, DRAWS, &mut |rng| Hyperbolic::sample_once(rng, 1.1).unwrap());
}

#[track_caller]
fn assert_baked(report: Report, baked: bool) {
    assert_eq!(report.to_string().contains("uses the baked tables"), baked, "{report}");
}

#[test]
fn gammas_within_the_range_and_beyond() {
    for shape in [0.05, 0.1, 0.999, 1.0, 7.3, 255.9, 1000.0, 1001.0] {
        let (reference, baked) = (theirs::Gamma::new(shape, 1e-3).unwrap(), (0.1..=1000.0).contains(&shape));
        let places = (-300..60).map(|i| 1e3 * shape * (f64::from(i) / 20.0 / shape.sqrt().min(shape)).exp());
        let points = points_at(places, |x| reference.cdf(x));
        assert_baked(Gamma::new(shape, 1e3).unwrap().report(), baked);
        assert_fits(&format!("gamma {shape}"), &points, if baked { DRAWS } else { 20_000 }, &mut |rng| {
            Gamma::sample_once(rng, shape, 1e3).unwrap()
        });
    }
}

#[test]
fn heavy_tails() {
    for nu in [1.0, 2.6, 100.0] {
        let reference = theirs::StudentsT::new(-3.0, 0.25, nu).unwrap();
        assert_baked(Student::new(nu, -3.0, 0.25).unwrap().report(), true);
        let points = points_from(|p| reference.inverse_cdf(p));
        assert_fits(&format!("student {nu}"), &points, DRAWS, &mut |rng| {
            Student::sample_once(rng, nu, -3.0, 0.25).unwrap()
        });
    }
}

#[test]
fn two_ranges_with_poles() {
    for (a, b) in [(0.5, 0.5), (0.6, 16.0), (3.3, 1.0), (15.0, 9.0)] {
        let reference = theirs::Beta::new(a, b).unwrap();
        let points =
            points_at((-60..60).map(|i| 1.0 / (1.0 + (f64::from(-i) / 5.0).exp())), |x| reference.cdf(x));
        assert_baked(Beta::new(a, b).unwrap().report(), true);
        assert_fits(&format!("beta {a} {b}"), &points, DRAWS, &mut |rng| {
            Beta::sample_once(rng, a, b).unwrap()
        });
    }
}

#[test]
fn bounded_supports() {
    for energy in [0.001, 0.77, 100.0] {
        let ratio = |mu: f64| 1.0 / (1.0 + energy * (1.0 - mu));
        let points = by_quadrature(-1.0, 1.0, |mu| {
            (ratio(mu).powi(3) + ratio(mu) - ratio(mu).powi(2) * (1.0 - mu * mu)).ln()
        });
        assert_baked(KleinNishina::new(energy).unwrap().report(), true);
        assert_fits(&format!("photon {energy}"), &points, DRAWS, &mut |rng| {
            KleinNishina::sample_once(rng, energy).unwrap()
        });
    }
    for kappa in [0.1, 41.0] {
        let points = by_quadrature(-PI, PI, |x| kappa * x.cos());
        assert_baked(VonMises::new(kappa).unwrap().report(), true);
        assert_fits(&format!("angle {kappa}"), &points, DRAWS, &mut |rng| {
            VonMises::sample_once(rng, kappa).unwrap()
        });
    }
}

#[test]
fn a_changing_number_of_modes() {
    for depth in [-2.0, 0.0, 0.4, 4.0] {
        let points = by_quadrature(-4.0, 4.0, |x| depth * x * x - x.powi(4));
        assert_baked(Well::new(depth).unwrap().report(), true);
        assert_fits(&format!("well {depth}"), &points, DRAWS, &mut |rng| {
            Well::sample_once(rng, depth).unwrap()
        });
    }
}

#[test]
fn a_range_with_a_bound_that_moves() {
    for (k, least) in [(1.5, 1.0f64), (3.0, 3.0)] {
        let points = points_from(|p| 2.0 * ((least / 2.0).powf(k) - (-p).ln_1p()).powf(1.0 / k));
        assert_baked(CutWeibull::new(k, 2.0, least).unwrap().report(), true);
        assert_fits(&format!("weibull {k}"), &points, 50_000, &mut |rng| {
            CutWeibull::sample_once(rng, k, 2.0, least).unwrap()
        });
    }
}

rvg::sampler! {
    #[bake(sigma = 0.5..=1.0)]
    struct LogNormal(mu: f64, sigma: f64) { support: 0.0.., log_density: |x| -x.ln() - ((x.ln() - mu) / sigma).powi(2) / 2.0 + 0.0 * x.atan() }

    #[bake(k = 1.0..=2.0)]
    struct WeibullByRate(k: f64, rate: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - rate * x.powf(k) + 0.0 * x.atan() }

    /// Without its upper bound, it is no density from −1 on.
    #[bake(power = -2.0..=-0.5)]
    struct PowerLaw(power: f64, lo: f64, hi: f64) { support: lo..hi, density: |x| x.powf(power) + 0.0 * x.atan() }

    /// It is negative for some n between the integers.
    #[bake(n = 1..=2)]
    struct Ramp(n: u8) { support: 0.0..1.0, density: |x| x + 4.0 * (f64::from(n) - 1.1) * (f64::from(n) - 1.4) }

    #[bake(shape = -1.0..=2.0)]
    struct Guarded(shape: f64) { require: is_positive(shape), support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x }
}

fn is_positive(value: f64) -> bool {
    value > 0.0
}

#[test]
fn scales_under_a_logarithm_and_a_power() {
    let reference = theirs::Normal::new(-40.0, 0.7).unwrap();
    assert_baked(LogNormal::new(-40.0, 0.7).unwrap().report(), true);
    assert_fits("log-normal", &points_from(|p| reference.inverse_cdf(p).exp()), DRAWS, &mut |rng| {
        LogNormal::sample_once(rng, -40.0, 0.7).unwrap()
    });
    assert_baked(WeibullByRate::new(1.3, 50.0).unwrap().report(), true);
    assert_fits(
        "weibull by rate",
        &points_from(|p| (-(-p).ln_1p() / 50.0).powf(1.0 / 1.3)),
        DRAWS,
        &mut |rng| WeibullByRate::sample_once(rng, 1.3, 50.0).unwrap(),
    );
    assert_says(WeibullByRate::sample_once(&mut generator("rate"), 1.0, -1.0), &["not integrable"]);
}

#[test]
fn a_range_is_not_refused_for_a_shape_that_no_arguments_give() {
    for (power, baked) in [(-1.8, true), (-0.6, false)] {
        assert_baked(PowerLaw::new(power, 1.0, 10.0).unwrap().report(), baked);
        assert_fits(
            &format!("power {power}"),
            &by_quadrature(1.0, 10.0, |x| power * x.ln()),
            20_000,
            &mut |rng| PowerLaw::sample_once(rng, power, 1.0, 10.0).unwrap(),
        );
    }
    assert!(Ramp::new(1).is_ok() && Ramp::new(2).is_ok() && Guarded::new(1.5).is_ok());
}

#[test]
fn wrong_arguments_are_still_refused() {
    let rng = &mut generator("wrong");
    assert_says(Gamma::sample_once(rng, 2.0, -1.0), &["require", "scale"]);
    assert_says(VonMises::sample_once(rng, f64::NAN), &["NaN"]);
    assert_says(CutWeibull::sample_once(rng, 1.5, 2.0, -1.0), &["undefined"]);
    assert_says(Student::sample_once(rng, 3.0, 1e20, 1.0), &["precision"]);
}
