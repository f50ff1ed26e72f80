//! What has lost its digits is refused by every route, and what has kept them by none.

use crate::common::{assert_fits, assert_says, by_quadrature, generator, points_from};
use rand::{RngExt, distr::Distribution};
use rvg::sampler;

#[test]
fn a_quantile_is_drawn_from_until_it_cancels() {
    sampler! {
        struct Pareto(xi: f64) { support: 0.0.., quantile: |u| ((1.0 - u).powf(-xi) - 1.0) / xi }
        struct Stable(xi: f64) { support: 0.0.., quantile: |u| (-xi * (-u).ln_1p()).exp_m1() / xi }
        struct Kumaraswamy(b: f64) { support: 0.0..1.0, quantile: |u| (1.0 - (1.0 - u).powf(1.0 / b)).sqrt() }
        struct Far(m: f64, s: f64) { support: .., quantile: |u| m + s * (u / (1.0 - u)).ln() }
    }
    let (rng, exponential) = (&mut generator("quantiles"), points_from(|p| -(-p).ln_1p()));
    for xi in [1e-13, -1e-15, 1e-300] {
        assert_says(Pareto::new(xi), &["precision"]);
        assert_says(Pareto::sample_once(rng, xi), &["precision"]);
        let stable = Stable::new(xi).unwrap();
        assert_fits("stable", &exponential, 10_000, &mut |rng| stable.sample(rng));
    }
    let nearly = Pareto::new(1e-9).unwrap();
    assert_fits("nearly", &exponential, 10_000, &mut |rng| nearly.sample(rng));
    assert_says(Kumaraswamy::new(1e15), &["precision"]);
    assert_says(Kumaraswamy::sample_once(rng, 1e15), &["precision"]);
    Kumaraswamy::new(1e6).unwrap();
    Far::new(1.7e9, 1e-4).unwrap();
}

#[test]
fn a_likelihood_that_has_cancelled_is_refused_by_every_route() {
    macro_rules! refused {
        ($($(#[$method:meta])? |$b:ident| $prior:expr;)*) => {$({
            sampler! {
                $(#[$method])?
                struct S(w: &[f64], y: &[f64]) {
                    support: -9.0..9.0,
                    log_density: |$b| w.iter().zip(y).map(|(&w, &y)| y * w * $b - softplus(w * $b)).sum::<f64>() + $prior,
                }
            }
            let rng = &mut generator("cancelled");
            for huge in [1e16, 1e100] {
                assert!(S::new(&[1.0, huge], &[0.0, 1.0]).is_err(), "{huge}");
                assert!(S::sample_once(rng, &[1.0, huge], &[0.0, 1.0]).is_err(), "{huge}");
            }
            let points = by_quadrature(0.0, 9.0, |$b| -$b.exp().ln_1p() + $prior);
            assert_fits("large", &points, 1000, &mut |rng| S::sample_once(rng, &[1.0, 1e10], &[0.0, 1.0]).unwrap());
        })*};
    }
    refused! {
        |b| -b * b / 8.0;
        #[method(ars)] |b| -b * b / 8.0;
        #[method(nrou)] |b| -b * b / 8.0;
    }
}

#[test]
fn an_own_function_is_drawn_from_until_it_underflows() {
    fn likelihood(p: f64, n: u32) -> f64 {
        (0..n).map(|i| if i % 10 < 3 { p } else { 1.0 - p }).product()
    }
    sampler! {
        struct Plain(n: u32) { support: 0.0..1.0, density: |p| likelihood(p, n) }
        struct Logged(n: u32) { support: 0.0..1.0, log_density: |p| likelihood(p, n).ln() + 700.0 }
        struct Counted(n: u32) -> u32 { support: 1..100, pmf: |k| likelihood(k as f64 / 100.0, n) }
    }
    let rng = &mut generator("underflow");
    assert_says(Logged::new(1210), &["underflows"]);
    assert_says(Plain::sample_once(rng, 1210), &["underflows"]);
    assert_says(Counted::new(1210), &["underflows"]);
    assert_says(Counted::sample_once(rng, 1210), &["underflows"]);
    assert_says(Plain::new(1500), &["underflows", "`log_density`"]);
    let (sampler, points) =
        (Plain::new(1100).unwrap(), by_quadrature(0.2, 0.4, |p| 330.0 * p.ln() + 770.0 * (-p).ln_1p()));
    assert_fits("small", &points, 10_000, &mut |rng| sampler.sample(rng));
}

#[test]
fn a_density_that_has_cancelled_is_refused_behind_a_cdf_or_beside_a_quantile() {
    sampler! {
        struct Derived(a: f64, s: f64) { support: .., cdf: |x| (1.0 + (-(x + 1.0) / s).exp()).powf(-a) }
        struct Both(a: f64) {
            support: ..,
            cdf: |x| (1.0 + (-1e15 * x).exp()).powf(-a),
            quantile: |u| -(u.powf(-1.0 / a) - 1.0).ln() / 1e15,
        }
    }
    let (rng, tiny) = (&mut generator("derived"), 0.1 + 0.2 - 0.3);
    assert!(Derived::sample_once(rng, tiny, tiny).is_err() && Derived::sample_once(rng, 1e-15, 1.0).is_err());
    assert!(Both::sample_once(rng, tiny).is_err() && Both::sample_once(rng, 1e-100).is_err());
    // So small a shape leaves an exponential tail to the left, with that rate.
    let points = points_from(|p| 1e10 * p.ln());
    assert_fits("derived", &points, 1000, &mut |rng| Derived::sample_once(rng, 1e-10, 1.0).unwrap());
}

#[test]
fn a_quantile_with_no_digits_left_under_a_root_is_refused() {
    sampler! {
        struct S(a: f64, b: f64) { support: 0.0..1.0, quantile: |u| (1.0 - (1.0 - u).powf(1.0 / b)).powf(1.0 / a) }
    }
    for b in [1e17, 1e100] {
        assert_says(S::new(1.5, b), &["precision"]);
        assert_says(S::sample_once(&mut generator("root"), 1.5, b), &["precision"]);
    }
}

#[test]
fn mass_between_two_floats_is_refused_under_a_proposal() {
    sampler! {
        struct S(m: f64, r: f64) {
            support: 0.0..,
            log_density: |x| -1.5 * (r * x).ln() - r * (r * x - m).powi(2) / (m * m * (r * x)),
            proposal: |rng| (std::f64::consts::PI * (rng.random::<f64>() - 0.5)).tan(),
            proposal_density: |x| 1.0 / (1.0 + x * x),
        }
    }
    assert!(S::new(1e-100, 0.7).is_err() && S::new(1.0, 0.7).is_ok());
}

#[test]
fn a_quantile_is_refused_in_a_tail_where_it_has_no_digits() {
    sampler! { struct S(end: f64) { support: ..end, quantile: |u| 1.5 * (std::f64::consts::PI * (u - 0.5)).tan() } }
    assert_says(S::new(-1e16), &["precision"]);
    assert_says(S::sample_once(&mut generator("sliver"), -1e16), &["precision"]);
    assert_fits("tail", &points_from(|p| -1e6 / p), 1000, &mut |rng| S::sample_once(rng, -1e6).unwrap());
}

#[test]
fn a_huge_power_of_a_sum_near_one_is_refused() {
    sampler! {
        struct S(r: f64, a: f64, b: f64) { support: 0.0..1.0 / r, density: |x| (r * x).powf(a - 1.0) * (1.0 - r * x).powf(b - 1.0) }
    }
    for b in [1e17, 1e100] {
        assert_says(S::sample_once(&mut generator("power"), 1.25, 2.5, b), &["precision"]);
    }
    let points = by_quadrature(0.0, 40.0, |z| 1.5 * z.ln() - z);
    assert_fits("power", &points, 1000, &mut |rng| 1.25e10 * S::sample_once(rng, 1.25, 2.5, 1e10).unwrap());
}

#[test]
fn a_quantile_that_has_cancelled_is_refused_on_a_narrow_support_too() {
    sampler! {
        struct S(a: f64, width: f64) {
            support: -1.0..-1.0 + width,
            quantile: |u| -1.0 + width * ((1.0 + u * (a.exp() - 1.0)).ln() / a),
        }
    }
    assert_says(S::new(1e-14, 1e-12), &["precision"]);
    assert_says(S::sample_once(&mut generator("narrow"), 1e-14, 1e-12), &["precision"]);
    S::new(0.5, 1e-12).unwrap();
}

#[test]
fn a_mass_that_overflows_on_the_way_counts_though_it_is_rough() {
    sampler! {
        struct S(w: f64, small: f64, large: f64) -> u64 {
            support: 0..,
            pmf: |k| {
                let k = k as f64;
                w * small.powf(k) / gamma(k + 1.0) + (k * large.ln() - large - ln_gamma(k + 1.0)).exp()
            },
        }
    }
    // At its mean, a Poisson mass is that of the normal density. The first part has a mass of 1 too.
    let (found, due) = (
        S::new((-3.5f64).exp(), 3.5, 1e9).unwrap().pmf(1_000_000_000),
        0.5 / (std::f64::consts::TAU * 1e9).sqrt(),
    );
    assert!((found / due - 1.0).abs() < 1e-3, "{found} and {due}");
}
