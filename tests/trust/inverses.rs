//! A `quantile` or a `cdf` is right on the whole of (0, 1), or is refused.

use crate::common::{assert_fits, assert_says, generator, points_at};
use rand::distr::Distribution;
use rvg::sampler;
use std::f64::consts::PI;
use std::hint::black_box as own;

#[test]
fn a_quantile_function_that_falls_anywhere_is_refused() {
    macro_rules! refused {
        ($(|$u:ident| $quantile:expr => $says:literal;)*) => {$({
            sampler! { struct S() { support: .., quantile: |$u| $quantile } }
            assert_says(S::new(), &[$says]);
            assert_says(S::sample_once(&mut generator("falls")), &[$says]);
        })*};
    }
    refused! {
        |u| (PI * u).tan() => "decreases at u = 0.5";
        |u| u - 1e-6 / (u - 0.437) => "decreases at u = 0.437";
        |u| if u < 0.3 { u } else { u - 1e-5 } => "decreases at u = 0.3";
        |u| u - 0.1 * (u - 0.7).signum() => "decreases at u = 0.7";
        |u| (1000.0 * u).exp() => "beyond the largest float";
        |u| own((PI * u).tan()) => "decreases";
        |u| own(u + 0.1 * (30.0 * u).sin()) => "decreases";
        |u| own(u.ln().abs().min(9.0) * 1e-3 + u) => "decreases";
        |u| own((0.99999 - u).sqrt().recip()) => "undefined";
    }
}

#[test]
fn an_own_function_that_falls_throughout_is_read_from_the_other_end() {
    sampler! { struct S() { support: 0.0.., quantile: |u| own(-u.ln()) } }
    let (built, points) =
        (S::new().unwrap(), points_at((1..40).map(|i| 0.2 * f64::from(i)), |x| -(-x).exp_m1()));
    assert_fits("backwards", &points, 20_000, &mut |rng| built.sample(rng));
    assert_fits("backwards", &points, 5000, &mut |rng| S::sample_once(rng).unwrap());
    assert!((built.cdf(built.quantile(0.9)) - 0.9).abs() < 1e-12 && built.quantile(0.9) > 2.3);
}

#[test]
fn edges_and_upward_steps_cost_no_proof() {
    sampler! {
        #[proved] struct Cauchy { support: .., quantile: |u| (PI * (u - 0.5)).tan() }
        #[proved] struct Laplace { support: .., quantile: |u| if u < 0.5 { (2.0 * u).ln() } else { -(2.0 - 2.0 * u).ln() } }
        #[proved] struct Gap { support: .., quantile: |u| if u < 0.3 { u } else { u + 1.0 } }
        #[proved] struct Arc { support: 0.0..2.0, density: |x| if x < 1.0 { (1.0 - x * x).sqrt() } else { 0.0 } }
    }
    assert!(
        [Cauchy.report(), Laplace.report(), Gap.report(), Arc.report()]
            .iter()
            .all(|report| report.is_proved())
    );
}

#[test]
fn an_own_quantile_function_may_be_noisy() {
    sampler! { struct S() { support: .., quantile: |u| own(u * u + 1e-8 * (1e9 * u).sin()) } }
    let (sampler, points) = (S::new().unwrap(), points_at((1..20).map(|i| f64::from(i) / 20.0), f64::sqrt));
    assert!(!sampler.report().is_proved());
    assert_fits("noisy", &points, 10_000, &mut |rng| sampler.sample(rng));
}

#[test]
fn a_cdf_that_may_jump_is_not_proved_to_rise() {
    sampler! { struct S { support: 0.0..1.0, cdf: |x| if x < 0.5 { x } else { x - 1e-10 } } }
    assert!(S.report().to_string().contains("never decreases (at points only)"), "{}", S.report());
}

#[test]
fn a_cdf_is_inverted_through_a_zero_or_a_pole_of_its_slope() {
    macro_rules! inverted {
        ($($from:literal..$to:literal, |$x:ident| $cdf:expr;)*) => {$({
            sampler! { struct S() { support: $from..$to, cdf: |$x| $cdf } }
            let (sampler, written) = (S::new().expect(stringify!($cdf)), |$x: f64| $cdf);
            let cdf = |x: f64| (written(x) - written($from)) / (written($to) - written($from));
            for u in (1..1000).map(|i| f64::from(i) / 1000.0) {
                assert!((cdf(sampler.quantile(u)) - u).abs() < 1e-13, "{} at {u}", stringify!($cdf));
            }
            let mut draws = [0.0; 5000];
            sampler.fill(&mut generator("filled"), &mut draws);
            assert!(draws.iter().all(|&x| x > $from && x < $to));
            assert!(sampler.report().table_bytes() < 500_000, "{}", sampler.report());
            let points = points_at((1..20).map(|i| $from + ($to - $from) * f64::from(i) / 20.0), cdf);
            assert_fits("once", &points, 1000, &mut |rng| S::sample_once(rng).unwrap());
        })*};
    }
    inverted! {
        0.86..2.13, |x| ((x - 1.498137).powi(3) + 0.2598614030104374) / 0.5121332433298899;
        -2.6..-0.53, |x| 0.42 * (x + 1.482863) * (x + 1.482863).abs() + 0.544;
        -0.22..3.26, |x| (x.cbrt() + 0.6036810736797686) / 2.0864467811112566;
        -0.729..1.331, |x| (x.cbrt() + 0.9) / 2.0;
        -1.331..0.729, |x| (x.cbrt() + 1.1) / 2.0;
        -1.0..1.0, |x| (x.powi(5) + 1.0) / 2.0;
    }
}

#[test]
fn a_report_says_when_a_cdf_is_rescaled() {
    sampler! {
        struct Short { support: 0.0..0.5, cdf: |x| 1.0 - (-x).exp() }
        struct Own(top: f64) { support: .., cdf: |x| own(top / (1.0 + (-x).exp())) }
        struct Whole { support: 0.0.., cdf: |x| x / (1.0 + x) }
    }
    assert!(Short.report().to_string().contains("from 0 to 0.39346934 on the support, and is rescaled"));
    assert!(Own::new(2.0).unwrap().report().to_string().contains("from 0 to 2 on the support"));
    for report in [Whole.report(), Own::new(1.0).unwrap().report()] {
        assert!(!report.to_string().contains("rescaled"), "{report}");
    }
}

#[test]
fn a_cdf_with_a_gamma_function_has_a_small_table() {
    sampler! { struct S() { support: 0.54..0.61, cdf: |x| 9.25 - gamma(x) / 0.18 } }
    let (sampler, gamma) = (S::new().unwrap(), <f64 as rvg_runtime::Real>::gamma);
    let cdf = |x: f64| (gamma(0.54) - gamma(x)) / (gamma(0.54) - gamma(0.61));
    assert_fits("gamma", &points_at([0.55, 0.56, 0.58, 0.6], cdf), 20_000, &mut |rng| sampler.sample(rng));
    assert!(sampler.report().table_bytes() < 50_000, "{}", sampler.report());
}
