//! Formulas whose bounds hold where floats no longer compute them.

use crate::common::{assert_fits, assert_says, generator, points_at};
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
