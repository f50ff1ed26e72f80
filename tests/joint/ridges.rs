//! Slanting ridges, which take sheared axes, and tails whose leading terms cancel along one.

use crate::common::{assert_fits, assert_says, generator};
use crate::shapes::{Correlated, DRAWS, Ridge, assert_uniform, normal};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{self, ChiSquared, ContinuousCDF};
use std::f64::consts::PI;

sampler! {
    #[proved]
    pub struct Beam { support: (.., ..), log_density: |x, y| -0.5 * (x * x + 1e12 * (y - 0.3 * x - 2.0).powi(2)) }
    pub struct Quadrant(w: f64) { support: (0.0.., 0.0..), log_density: |x, y| -x - (y - 0.7 * x).abs() / w }
    struct Heavy(w: f64) { support: (.., ..), density: |x, y| (1.0 + x * x + ((y + 3.0 * x) / w).powi(2)).powf(-1.5) }
    struct Walk(w: f64) {
        support: (.., .., .., ..),
        log_density: |x, y, z, v| -0.5 * (x * x + ((y - x).powi(2) + (z - 2.0 * y).powi(2) + (v + z).powi(2)) / (w * w)),
    }
    /// The shear that its first term suggests would turn the second into a thin slanting ridge.
    struct Crossed(w: f64) { support: (.., ..), density: |x, y| (-x * x - (y - x).powi(2)).exp() + (-x * x - (y / w).powi(2)).exp() / w }
    pub struct Saltire(a: f64, b: f64, w: f64) {
        support: (.., ..),
        density: |x, y| (-0.5 * x * x).exp() * ((-0.5 * ((y - a * x) / w).powi(2)).exp() + (-0.5 * ((y - b * x) / w).powi(2)).exp()),
    }
    /// A ridge of slope `c`, and `k` times its mass in a mound on the first axis.
    struct Steep(c: f64, w: f64, k: f64, far: f64) {
        support: (.., ..),
        density: |x, y| (-0.5 * ((c * x).powi(2) + ((y - c * x) / w).powi(2))).exp() * c / w
            + k * (-0.5 * ((x / far - 100.0).powi(2) + y * y)).exp() / far,
    }
    struct Unequal(s: f64, rho: f64) {
        support: (.., ..),
        log_density: |x, y| -0.5 * ((x * s).powi(2) - 2.0 * rho * x * y + (y / s).powi(2)) / (1.0 - rho * rho),
    }

    struct Counts(rows: &[(f64, f64)]) {
        support: (.., ..),
        log_density: |a, b| rows.iter().map(|&(t, y)| y * (a + b * t) - (a + b * t).exp()).sum::<f64>(),
    }

    /// The posterior of a gamma's shape and rate, from the count, the sum and the sum of the logarithms of some data.
    pub struct Gamma(n: f64, sum: f64, logs: f64) {
        support: (0.0.., 0.0..),
        log_density: |a, b| n * (a * b.ln() - ln_gamma(a)) + (a - 1.0) * logs - b * sum,
    }
    struct ByScale(n: f64, sum: f64, logs: f64) {
        support: (0.0.., 0.0..),
        log_density: |a, t| -n * (a * t.ln() + ln_gamma(a)) + (a - 1.0) * logs - sum / t - 2.0 * t.ln(),
    }
}

#[test]
fn a_thin_ridge_takes_no_more_trials() {
    for width in [1e-3, 1e-6, 1e-9] {
        let s = Ridge::new(width).unwrap();
        assert!(s.report().is_proved() && s.report().expected_trials() < 1.1, "{}", s.report());
        assert_fits("along", &normal(), DRAWS, &mut |rng| s.sample(rng)[0]);
        assert_fits("ridge", &normal(), DRAWS, &mut |rng| {
            let [x, y] = s.sample(rng);
            (y - x) / width
        });
        assert!((s.pdf([0.0, 0.0]) * 2.0 * PI * width - 1.0).abs() < 1e-5);
    }
    assert_fits("once", &normal(), 1000, &mut |rng| {
        let [x, y] = Ridge::sample_once(rng, 1e-6).unwrap();
        (y - x) / 1e-6
    });
}

#[test]
fn a_baked_ridge_fits_and_passes_its_check() {
    assert_fits("beam", &normal(), DRAWS, &mut |rng| {
        let [x, y] = Beam.sample(rng);
        (y - 0.3 * x - 2.0) * 1e6
    });
    let check = Beam.check(&mut generator("beam"), 20_000);
    assert!(check.p_value() > 1e-4 && check.to_string().contains("20000 draws"), "{check}");
}

#[test]
fn a_ridge_need_not_be_written_as_squares_or_be_normal() {
    let rho = 1.0 - 1e-10;
    let s = Correlated::new(0.0, 1.0, rho).unwrap();
    assert_fits("expanded", &normal(), DRAWS, &mut |rng| {
        let [x, y] = s.sample(rng);
        (y - rho * x) / (1.0 - rho * rho).sqrt()
    });
    let s = Heavy::new(1e-6).unwrap();
    assert_uniform("heavy", &mut |rng| {
        let [x, y] = s.sample(rng);
        (1.0 + x * x + ((y + 3.0 * x) / 1e-6).powi(2)).powf(-0.5)
    });
    let (s, squares) = (Walk::new(1e-6).unwrap(), ChiSquared::new(4.0).unwrap());
    assert_uniform("walk", &mut |rng| {
        let [x, y, z, v] = s.sample(rng);
        squares.cdf(x * x + ((y - x).powi(2) + (z - 2.0 * y).powi(2) + (v + z).powi(2)) * 1e12)
    });
}

#[test]
fn a_ridge_stops_at_the_edge_of_the_support() {
    for w in [1e-7, 0.05, 1.0] {
        // The edge takes e^(−0.7·x / w) from the 2 that are across the ridge.
        let (s, rate) = (Quadrant::new(w).unwrap(), 1.0 + 0.7 / w);
        assert_uniform("quadrant", &mut |rng| {
            let x = s.sample(rng)[0];
            (2.0 * (-x).exp() - (-rate * x).exp() / rate) / (2.0 - 1.0 / rate)
        });
    }
}

#[test]
fn a_shear_that_does_harm_is_not_taken() {
    let (s, mut rng) = (Crossed::new(1e-7).unwrap(), generator("crossed"));
    let hits = (0..DRAWS).filter(|_| s.sample(&mut rng)[1].abs() < 1e-6).count();
    assert!((hits as f64 - 0.5 * DRAWS as f64).abs() < 5.0 * 0.5 * (DRAWS as f64).sqrt(), "{hits}");
}

#[test]
fn mirrored_ridges_fit() {
    // The slopes hold the difference of the two forms, which has no squares to complete.
    let (s, across) = (Saltire::new(1.0, -1.0, 0.01).unwrap(), distribution::Normal::new(0.0, 0.01).unwrap());
    assert_uniform("mirrored", &mut |rng| {
        let [x, y] = s.sample(rng);
        0.5 * (across.cdf(y - x) + across.cdf(y + x))
    });
}

#[test]
fn a_steep_shear_loses_no_mass_far_from_its_ridge() {
    let (s, mut rng) = (Steep::new(1e150, 1e-3, 1.0, 1e150).unwrap(), generator("steep"));
    let hits = (0..DRAWS).filter(|_| s.sample(&mut rng)[0] > 1.0).count();
    assert!((hits as f64 - 0.5 * DRAWS as f64).abs() < 5.0 * 0.5 * (DRAWS as f64).sqrt(), "{hits}");
    // With the mound within its reach, the shear is still taken.
    assert!(Steep::new(1e15, 1e-8, 1.0, 1e-15).unwrap().report().expected_trials() < 2.0);
}

#[test]
fn a_ridge_may_have_scales_whose_squares_have_no_ratio_in_f64() {
    let (s, rho) = (1e100, 0.999_999);
    let sampler = Unequal::new(s, rho).unwrap();
    assert_fits("unequal", &normal(), DRAWS, &mut |rng| {
        let [x, y] = sampler.sample(rng);
        (y / s - rho * x * s) / (1.0 - rho * rho).sqrt()
    });
}

#[test]
fn a_poisson_regression_on_years_fits() {
    let rows = [(2000.0, 1.0), (2001.0, 3.0), (2002.0, 2.0), (2003.0, 5.0), (2004.0, 4.0)];
    // Under a flat prior, the sum of the means is a gamma whose shape is the sum of the counts.
    let (s, total) = (Counts::new(&rows).unwrap(), distribution::Gamma::new(15.0, 1.0).unwrap());
    assert_uniform("counts", &mut |rng| {
        let [a, b] = s.sample(rng);
        total.cdf(rows.iter().map(|&(t, _)| (a + b * t).exp()).sum())
    });
}

#[test]
fn the_posterior_of_a_gamma_fits() {
    let (n, sum, logs) = (20.0, 60.0, 19.0);
    let (by_rate, by_scale) = (Gamma::new(n, sum, logs).unwrap(), ByScale::new(n, sum, logs).unwrap());
    assert!(by_rate.report().is_proved() && by_scale.report().is_proved());
    // Given the shape, the rate is a gamma.
    let given = |a: f64, b: f64| distribution::Gamma::new(n * a + 1.0, sum).unwrap().cdf(b);
    assert_uniform("rate", &mut |rng| {
        let [a, b] = by_rate.sample(rng);
        given(a, b)
    });
    assert_uniform("scale", &mut |rng| {
        let [a, t] = by_scale.sample(rng);
        given(a, 1.0 / t)
    });
    // That leaves the shape with a density of its own, which is summed by midpoints.
    let (step, mut below) = (1e-3, vec![0.0]);
    for a in (0..40_000).map(|i| (f64::from(i) + 0.5) * step) {
        let h = libm::lgamma(n * a + 1.0) - n * libm::lgamma(a) + a * (logs - n * sum.ln());
        below.push(below[below.len() - 1] + h.exp());
    }
    assert_uniform("shape", &mut |rng| {
        below[(by_rate.sample(rng)[0] / step).round() as usize] / below[40_000]
    });
    // Data that are all equal leave the shape free.
    assert_says(Gamma::new(20.0, 20.0, 0.0), &["not integrable"]);
}
