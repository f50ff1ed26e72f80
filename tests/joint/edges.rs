//! Slivers, ridges and faint poles: what lies between the points that a rule would look at.

use crate::common::{assert_fits, assert_says, generator, points_from};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{ContinuousCDF, Gamma, StudentsT};
use std::f64::consts::PI;

sampler! {
    struct Pixels(top: f64) { support: (0.0..1.0, 0.0..top), density: |x, y| 2.0 * rvg::math::histogram_2d(x, y, &[0.0, 0.3, 1.0], &[0.0, 1.0], &[1.0, 1.0]) }
    struct Sheet(a: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * rvg::math::interp_2d(y, a * x, &[0.0, 1.0], &[0.0, 1.0], &[1.0, 2.0, 3.0, 4.0]) }
    #[method(table(kib = 64))]
    struct Capped(from: f64) { support: (from..1.0, 0.0..1.0), density: |x, y| rvg::math::histogram_2d(x, y, &[0.0, 0.3, 1.0], &[0.0, 1.0], &[1.0, 1.0]) }

    pub struct Ring(w: f64) { support: (.., ..), log_density: |x, y| -0.5 * ((x.hypot(y) - 1.0) / w).powi(2) }
    struct Strip(w: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| if (x - y).abs() < w { 1.0 } else { 0.0 } }
    struct Trend(rows: &[(f64, f64)]) { support: (.., ..), log_density: |a, b| -0.5 * rows.iter().map(|&(t, y)| (y - a - b * t).powi(2)).sum::<f64>() }

    struct AtZero(e: f64, p: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, _| 1.0 + e * x.powf(-p) }
    struct AtOne(e: f64, p: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, _| 1.0 + e * (1.0 - x).powf(-p) }
    struct AtOrigin(e: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| 1.0 + e / (x + y).powi(2) }
    struct Tail(e: f64) { support: (1.0.., 0.0..1.0), density: |x, _| (-x).exp() + e / x }
    struct Improper(s: f64) { support: (.., 0.0..), log_density: |m, t| -t.ln() - 4.0 * (1.0 + t * t).ln() - (s + 8.0 * m * m) / (2.0 * (1.0 + t * t)) }

    struct NormalGamma(a: f64) { support: (.., 0.0..), density: |m, t| t.powf(a - 0.5) * (-t * (1.0 + 0.5 * m * m)).exp() }
    pub struct Simplex(a: f64) { support: (0.0..1.0, 0.0..1.0, 0.0..1.0), density: |x, y, z| if x + y + z < 1.0 { (x * y * z).powf(a - 1.0) } else { 0.0 } }
    pub struct Gammas(a: f64) { support: (0.0.., 0.0.., 0.0.., 0.0..), density: |x, y, z, w| (x * y * z * w).powf(a - 1.0) * (-x - y - z - w).exp() }
    struct Rate(a: f64) { support: (0.0.., 0.0..), density: |x, y| x.powf(a) * (-x * (1.0 + y)).exp() }
    struct Logistic(a: f64) { support: (.., ..), density: |x, y| a * (-x - y).exp() / (1.0 + (-x).exp() + (-y).exp()).powi(3) }

    struct Flat(a: f64) { support: (0.0..1.0, 0.0..1.0), density: |_, _| a }
    struct Disc(r: f64) -> [f32; 2] { support: (.., ..), density: |x, y| if x * x + y * y < r * r { 1.0 } else { 0.0 } }
}

const DRAWS: usize = 100_000;

#[test]
fn a_sliver_outside_a_table_is_refused() {
    assert!(Pixels::new(1.0).is_ok() && Sheet::new(1.0).is_ok() && Capped::new(0.0).is_ok());
    for excess in [1e-4, 1e-12] {
        assert_says(Pixels::new(1.0 + excess), &["undefined (NaN)"]);
        assert_says(Sheet::new(1.0 + excess), &["undefined (NaN)"]);
        assert_says(Capped::new(-excess), &["undefined (NaN)"]);
    }
    assert_says(Pixels::sample_once(&mut generator("sliver"), 1.0001), &["undefined (NaN)"]);
}

#[test]
fn pdf_of_a_ridge_is_right_or_nan() {
    let ring = |w: f64| Ring::new(w).unwrap().pdf([1.0, 0.0]) * (2.0 * PI).powf(1.5) * w;
    let strip = |w: f64| Strip::new(w).unwrap().pdf([0.5, 0.5]) * w * (2.0 - w);
    let trend = |t: f64| {
        let rows = [(t - 1.0, 5.0), (t, 5.0), (t + 1.0, 5.0)];
        Trend::new(&rows).unwrap().pdf([5.0, 0.0]) * 2.0 * PI / 6f64.sqrt()
    };
    for (ratio, within) in [(ring(1e-5), 1e-2), (strip(1e-4), 1e-3), (trend(2000.0), 1e-3)] {
        assert!((ratio - 1.0).abs() < within, "{ratio}");
    }
    let ratio = trend(1e5);
    assert!(ratio.is_nan() || (ratio - 1.0).abs() < 1e-2, "{ratio}");
}

#[test]
fn check_and_plot_of_a_thin_ring_end() {
    let (s, mut rng) = (Ring::new(1e-6).unwrap(), generator("ring"));
    let check = s.check(&mut rng, 1_000_000_000);
    assert!(check.p_value() > 1e-4 && !check.to_string().contains("1000000000 draws"), "{check}");
    #[cfg(feature = "plot")]
    assert!(s.plot(&mut rng, 1000).matches("<path").count() > 200);
}

#[test]
fn faint_mass_without_end_is_refused() {
    assert!(AtZero::new(1e-28, 0.9).unwrap().report().is_proved());
    assert_says(AtZero::new(1e-28, 1.0), &["pole", "(0, "]);
    assert_says(AtZero::sample_once(&mut generator("faint"), 1e-28, 1.0), &["pole"]);
    assert_says(AtOne::new(1e-28, 2.0), &["pole", "(1, "]);
    assert_says(Improper::new(150.0), &["pole", ", 0)"]);
    assert_says(Tail::new(1e-28), &["not integrable"]);
    assert_says(AtOrigin::new(1e-40), &["pole", "(0, 0)"]);
    // No float is near enough to 1 to show this pole.
    assert!(!AtOne::new(1e-28, 1.0).unwrap().report().is_proved());
}

#[test]
fn a_negative_constant_is_called_negative() {
    assert_says(Flat::new(-1.0), &["negative at"]);
}

#[test]
fn draws_too_small_for_their_type_are_refused() {
    assert!(Disc::new(1e-30).is_ok());
    assert_says(Disc::new(1e-50), &["too small for `f32`"]);
}

#[test]
fn tails_and_poles_that_meet_are_drawn() {
    let uniform = points_from(|p| p);
    let (s, t) = (NormalGamma::new(1.0).unwrap(), StudentsT::new(0.0, 1.0, 2.0).unwrap());
    assert_fits("normal-gamma", &uniform, DRAWS, &mut |rng| t.cdf(s.sample(rng)[0]));
    let s = Rate::new(1.0).unwrap();
    assert_fits("rate", &uniform, DRAWS, &mut |rng| 1.0 / (1.0 + s.sample(rng)[1]));
    let s = Logistic::new(1.0).unwrap();
    assert_fits("logistic", &uniform, DRAWS, &mut |rng| {
        let [x, y] = s.sample(rng);
        1.0 / (1.0 + 2.0 * (-x.max(y)).exp())
    });
    for a in [0.9, 0.5] {
        let s = Simplex::new(a).unwrap();
        assert_fits("simplex", &uniform, DRAWS, &mut |rng| s.sample(rng).iter().sum::<f64>().powf(3.0 * a));
    }
}

#[test]
fn four_poles_that_meet_are_drawn() {
    let (s, sum) = (Gammas::new(0.5).unwrap(), Gamma::new(2.0, 1.0).unwrap());
    assert_fits("gammas", &points_from(|p| p), DRAWS, &mut |rng| sum.cdf(s.sample(rng).iter().sum()));
}
