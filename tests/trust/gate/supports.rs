//! A support may be far wider than the mass on it.

use crate::common::{assert_fits, by_quadrature};
use rvg::sampler;

#[test]
fn a_climb_from_far_away_stays_inside_the_support() {
    sampler! {
        struct S(a: f64, b: f64, m: f64, s: f64) {
            support: a..b,
            density: |x| (-x * x / 2.0).exp() + (-(x - m).powi(2) / (2.0 * s * s)).exp() / s,
        }
    }
    let h = |x: f64| ((-x * x / 2.0).exp() + (-(x.abs() - 2.5).powi(2) / 0.18).exp() / 0.3).ln();
    let (right, left) = (by_quadrature(0.25, 9.0, h), by_quadrature(-9.0, -0.25, h));
    for far in [1e17, 1e100] {
        assert_fits("right", &right, 1000, &mut |rng| S::sample_once(rng, 0.25, far, 2.5, 0.3).unwrap());
        assert_fits("left", &left, 1000, &mut |rng| S::sample_once(rng, -far, -0.25, -2.5, 0.3).unwrap());
    }
}
