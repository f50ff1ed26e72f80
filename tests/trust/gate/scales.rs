//! Proofs and bounds hold at scales where slopes and curvatures leave the range of the floats.

use crate::common::{assert_fits, assert_says, by_quadrature, points_from};
use rand::{RngExt, distr::Distribution};
use rvg::__private::{
    Density, Exposed, Method,
    methods::{Nrou, Utdr},
};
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

#[test]
fn a_curvature_that_underflows_is_no_proof_of_concavity() {
    sampler! {
        #[method(ars)]
        struct Hull(a: f64, r: f64) { support: 0.25 / r.., density: |x| (r * x).powf(a - 1.0) * (-r * x).exp() }
        struct Any(a: f64, r: f64) { support: 0.25 / r.., density: |x| (r * x).powf(a - 1.0) * (-r * x).exp() }
    }
    let points = by_quadrature(0.25, 40.0, |z| -0.9 * z.ln() - z);
    for r in [1e-170, 1e-300] {
        assert_says(Hull::new(0.1, r), &["not log-concave"]);
        assert!(Hull::new(2.5, r).unwrap().report().is_proved(), "{r}");
        assert_fits("wide", &points, 1000, &mut |rng| r * Any::sample_once(rng, 0.1, r).unwrap());
    }
}

#[test]
fn a_rise_among_the_least_floats_is_not_monotone() {
    sampler! { #[method(itdr)] struct S(a: f64, r: f64) { support: 0.0.., log_density: |x| (a - 1.0) * x.ln() - r * x } }
    assert_says(S::new(1.5, 1e300), &["monotone"]);
    let (sampler, points) = (S::new(1.0, 1e300).unwrap(), by_quadrature(0.0, 40.0, |z| -z));
    assert_fits("narrow", &points, 10_000, &mut |rng| 1e300 * sampler.sample(rng));
}

#[test]
fn a_hull_learns_from_a_flank_that_is_all_but_a_wall() {
    sampler! {
        #[method(ars)]
        struct S(k: f64) { support: .., log_density: |x| 1.5 * x - 0.7 * x.exp() + (k * x).min(0.4), start: [0.3, 1.2] }
    }
    let points = by_quadrature(0.0, 5.0, |x| 1.5 * x - 0.7 * x.exp());
    for k in [1e16, 1e17] {
        assert_fits("wall", &points, 3000, &mut |rng| S::sample_once(rng, k).unwrap());
    }
}

#[test]
fn an_infinite_factor_does_not_flatten_a_slope() {
    sampler! {
        struct S(k: f64) {
            support: 0.0..,
            log_density: |x| -1.5 * x.ln() - (x - 1.5).powi(2) / (1.5 * x) + 0.7 * (k * x).atan(),
            proposal: |rng| 3.0 * (std::f64::consts::PI * (rng.random::<f64>() - 0.5)).tan(),
            proposal_density: |x| 1.0 / (9.0 + x * x),
        }
    }
    let (k, points) =
        (f64::INFINITY, by_quadrature(0.0, 50.0, |x| -1.5 * x.ln() - (x - 1.5).powi(2) / (1.5 * x)));
    let sampler = S::new(k).unwrap();
    assert_fits("infinite", &points, 20_000, &mut |rng| sampler.sample(rng));
    assert!(!sampler.report().to_string().contains("since the density is concave"));
}

#[test]
fn a_rectangle_covers_a_steep_rise_from_an_end() {
    sampler! {
        #[method(nrou)]
        struct S(m: f64, s: f64, end: f64, k: f64, far: f64) {
            support: m + s * end..,
            density: |x| {
                let z = (x - m) / s;
                (-z * z / 2.0).exp() * normal_cdf(k * z) * (-(z - far).max(0.0).powi(2)).exp()
            },
        }
    }
    let sampler = S::new(0.5, 2.0, 1e-12, 1e6, 1e6).unwrap();
    for x in (1..100).map(|i| 0.5 + 1e-7 * f64::from(i)) {
        let [hat, _] = Nrou::outline(sampler.words(), sampler.model(), x).unwrap();
        assert!(sampler.model().h(x) <= hat, "{x}");
    }
}

#[test]
fn a_curvature_whose_constants_underflow_is_judged_by_slopes() {
    sampler! { #[method(tdr)] struct S(r: f64, s: f64) { support: s.., log_density: |x| -0.5 * (r - ((x - s) / s).hypot(1.0)).powi(2) } }
    assert_says(S::new(5.0, 1e300), &["concave"]);
    S::new(0.5, 1e300).unwrap();
}

#[test]
fn a_hypotenuse_is_right_where_its_squares_leave_the_floats() {
    sampler! {
        struct Sign(s: f64) { support: .., log_density: |x| -x * x / 2.0 + (x / s) / (x / s).hypot(1.0) }
        struct Cone(s: f64) { support: -1e-198..1e-198, log_density: |x| -x.hypot(x + s) / s }
    }
    let (points, sign) =
        (by_quadrature(-9.0, 9.0, |x| -x * x / 2.0 + x.signum()), Sign::new(1e-153).unwrap());
    assert!((sign.log_density(40.0) + 799.0).abs() < 1e-9);
    assert_fits("sign", &points, 20_000, &mut |rng| rng.sample(&sign));
    let (points, cone) = (by_quadrature(-30.0, 30.0, |z| -z.hypot(z + 1.0)), Cone::new(1e-200).unwrap());
    assert!((cone.log_density(3e-200) + 5.0).abs() < 1e-9);
    assert_fits("cone", &points, 20_000, &mut |rng| rng.sample(&cone) * 1e200);
}

#[test]
fn a_far_mode_refutes_a_shape_that_enclosures_leave_undecided() {
    sampler! {
        #[method(tdr)]
        struct S(m: f64, s: f64, a: f64) {
            support: ..,
            density: |x| ((-x * x / 2.0).exp() + (-(x - m).powi(2) / (2.0 * s * s)).exp() / s) * (-0.7 * (x - a).max(0.0).powi(2)).exp(),
        }
    }
    [-1e3, -1e6, -1e9, -1e11].into_iter().for_each(|m| assert_says(S::new(m, 0.3, 1.0), &["concave"]));
    S::new(0.0, 1.0, 1.0).unwrap();
}

#[test]
fn a_quantile_with_no_digits_under_a_logarithm_is_refused() {
    sampler! { struct S(a: f64) { support: 0.0..3.0, quantile: |u| (1.0 - 3.0 / a * (1.0 - u).ln()).ln() / 3.0 } }
    assert_says(S::new(1e-100), &["`quantile`"]);
    assert_says(S::sample_once(&mut crate::common::generator("no digits"), 1e-100), &["`quantile`"]);
    S::new(0.5).unwrap();
}

#[test]
fn the_secants_of_utdr_are_not_tilted_by_terms_that_cancel() {
    sampler! {
        #[method(utdr)]
        struct S(w: &[f64], y: &[f64]) {
            support: ..,
            log_density: |x| w.iter().zip(y).map(|(&w, &y)| y * w * x - (1.0 + (w * x).exp()).ln()).sum::<f64>(),
        }
    }
    let sampler = S::new(&[1.0, 1e9, 0.7], &[0.0, 1.0, 1.0]).unwrap();
    for x in (1..400).map(|i| f64::from(i) / 50.0) {
        let [hat, _] = Utdr::outline(sampler.words(), sampler.model(), x).unwrap();
        assert!(-x.exp().ln_1p() - (-0.7 * x).exp().ln_1p() <= hat + 1e-5, "{x}");
    }
}

#[test]
fn no_tangent_is_laid_where_the_slope_has_cancelled() {
    sampler! { #[method(tdr(c = -0.7, points = 5))] struct S(p: f64) { support: 0.0.., density: |x| x.powf(p) / ((1.5 * x).exp() - 1.0) } }
    let points = by_quadrature(0.0, 30.0, |x| (x / (1.5 * x).exp_m1()).ln());
    for p in [1.0, 1f64.next_down()] {
        let sampler = S::new(p).unwrap();
        assert_fits("cancelled slope", &points, 200_000, &mut |rng| rng.sample(&sampler));
    }
}

#[test]
fn an_envelope_over_many_knots_holds_at_a_narrow_top() {
    sampler! {
        struct S(xs: &[f64], ys: &[f64]) {
            support: 0.0..1.0,
            log_density: |x| rvg::math::interp(x, xs, ys).ln() - 1210.0 * x * x + x / x.hypot(0.7),
            proposal: |rng| rng.random::<f64>(),
            proposal_density: |x| 1.0 / (9.0 + x * x),
        }
    }
    let xs: Vec<f64> = (0..300).map(|i| f64::from(i) / 299.0).collect();
    let ys: Vec<f64> = xs.iter().map(|x| 1.0 + 1.5 * x).collect();
    let (sampler, top) = (S::new(&xs, &ys).unwrap(), 0.0012);
    assert!(sampler.report().envelope().unwrap() >= sampler.log_density(top).exp() * (9.0 + top * top));
}

#[test]
fn a_pole_among_few_floats_has_no_envelope() {
    sampler! {
        struct S(at: f64) {
            support: at..at + 1.75,
            log_density: |x| -((x - at) / 2.0 - 0.3).abs().ln() / 4.0,
            proposal: |rng| at + 6.0 * (std::f64::consts::PI * (rng.random::<f64>() - 0.5)).tan(),
            proposal_density: |x| 1.0 / (36.0 + (x - at) * (x - at)),
        }
    }
    assert!(S::new(0.0).is_err() && S::new(1e9).is_err());
}

#[test]
fn a_slope_that_overflows_is_not_the_top() {
    sampler! {
        struct S(k: f64, rate: f64, at: f64, scale: f64) {
            support: at..,
            log_density: |x| {
                let z = (x - at) / scale;
                (k - 1.0) * z.ln() - rate * z.powf(k) + 0.7 * (z / 0.4).tanh()
            },
        }
    }
    // Over so short a stretch the last term is level, and the rest is a Weibull density.
    let points = points_from(|u| 1.5 + 2.0 * (((-(-u).ln_1p()).ln() - 1e-300f64.ln()) / 1e9).exp());
    assert_fits("overflowing slope", &points, 3000, &mut |rng| {
        S::sample_once(rng, 1e9, 1e-300, 1.5, 2.0).unwrap()
    });
}

#[test]
fn a_rectangle_is_found_from_a_flank_that_is_one_away() {
    sampler! { #[method(nrou)] struct S(k: f64) { support: -0.19..3.53, log_density: |x| -3.0 * (k * x - 1.292).abs() } }
    let sampler = S::new(0.91).unwrap();
    for x in (0..350).map(|i| f64::from(i) / 100.0) {
        let [hat, _] = Nrou::outline(sampler.words(), sampler.model(), x).unwrap();
        assert!(hat >= sampler.model().h(x), "{x}");
    }
}
