//! Quantiles and CDFs. The reference densities are in the `matrix_*` tests.

use crate::common::{assert_says, generator, points};
use crate::for_each_case;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use rand::distr::Distribution;
use rvg::sampler;
use std::f64::consts::{PI, SQRT_2};
use std::hint::black_box as hidden;

fn phi(x: f64) -> f64 {
    0.5 * libm::erfc(-x / SQRT_2)
}

/// Probabilities that are dense in the middle and reach far into both tails.
fn levels() -> impl Iterator<Item = f64> {
    let tail = || (0..1500).map(|i| 1e-15 * 1.022f64.powi(i));
    tail().chain((1..20_000).map(|i| f64::from(i) / 20_000.0)).chain(tail().map(|q| 1.0 - q))
}

/// Asserts the u-error and the tails' relative accuracy, against the masses below and above x.
#[track_caller]
fn assert_inverts(
    quantile: impl Fn(f64) -> f64,
    u_error: f64,
    below: impl Fn(f64) -> f64,
    above: impl Fn(f64) -> f64,
) {
    for u in levels() {
        let (wanted, found) = if u < 0.5 { (u, below(quantile(u))) } else { (1.0 - u, above(quantile(u))) };
        assert!((found - wanted).abs() <= u_error.min(1e-6 * wanted), "{found:e} for {wanted:e} at u = {u}");
    }
}

#[test]
fn every_method_meets_every_u_error_and_keeps_the_tails() {
    macro_rules! method {
        ($($u_error:literal $method:meta;)*) => {$({
            sampler! {
                #[method($method)] struct Normal { support: .., log_density: |x| -x * x / 2.0 }
                #[method($method)] struct Cauchy() { support: .., density: |x| 1.0 / (1.0 + x * x) }
                #[method($method)] struct Rayleigh() { support: 0.0.., cdf: |x| 1.0 - (-x * x).exp() }
            }
            let (cauchy, rayleigh) = (Cauchy::new().unwrap(), Rayleigh::new().unwrap());
            assert_inverts(|u| Normal.quantile(u), $u_error, phi, |x| phi(-x));
            assert_inverts(|u| cauchy.quantile(u), $u_error, |x| 1f64.atan2(-x) / PI, |x| 1f64.atan2(x) / PI);
            assert_inverts(|u| rayleigh.quantile(u), $u_error, |x| -(-x * x).exp_m1(), |x| (-x * x).exp());
            for report in [Normal.report(), cauchy.report(), rayleigh.report()] {
                assert!(report.u_error().unwrap() <= $u_error && report.to_string().contains("approximate"), "{report}");
            }
        })*};
    }
    method! {
        1e-10 pinv; 1e-6 pinv(u_error = 1e-6); 1e-14 pinv(u_error = 1e-14);
        1e-10 hinv; 1e-10 hinv(order = 3); 1e-14 hinv(order = 5, u_error = 1e-14); 1e-14 ninv;
    }
}

#[test]
fn a_cdf_of_invertible_steps_is_solved_and_accurate_in_both_tails() {
    macro_rules! solved {
        ($($keys:tt, $below:expr, $above:expr;)*) => {$({
            sampler! { #[proved] struct Solved $keys }
            let report = Solved.report();
            assert!(report.method() == "inverse" && report.u_error().is_none() && report.to_string().contains("closed form"), "{report}");
            for p in [1e-100, 1e-15, 1e-8, 0.01, 0.3, 0.5] {
                assert_relative_eq!(Solved.quantile(p), $below(p), max_relative = 1e-13, epsilon = if p == 0.5 { 1e-15 } else { 0.0 });
            }
            for q in [f64::EPSILON / 2.0, 2f64.powi(-30), 0.25] {
                assert_relative_eq!(Solved.quantile(1.0 - q), $above(q), max_relative = 1e-14);
                assert_abs_diff_eq!(Solved.cdf($above(q)), 1.0 - q, epsilon = 1e-15);
            }
        })*};
    }
    solved! {
        { support: 0.0.., cdf: |x| 1.0 - (-2.0 * x).exp() }, |p: f64| -(-p).ln_1p() / 2.0, |q: f64| -q.ln() / 2.0;
        { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) }, |p: f64| (p / (1.0 - p)).ln(), |q: f64| ((1.0 - q) / q).ln();
        { support: .., cdf: |x| 0.5 + 0.5 * (x / 2.0).tanh() }, |p: f64| (p / (1.0 - p)).ln(), |q: f64| ((1.0 - q) / q).ln();
        { support: 0.0.., cdf: |x| 1.0 - (-(x / 3.0).powf(1.5)).exp() }, |p: f64| 3.0 * (-(-p).ln_1p()).powf(1.0 / 1.5), |q: f64| 3.0 * (-q.ln()).powf(1.0 / 1.5);
        { support: .., cdf: |x| 0.5 + x.atan() / PI }, |p: f64| -1.0 / (PI * p).tan(), |q: f64| 1.0 / (PI * q).tan();
        { support: .., cdf: |x| (-(-x).exp()).exp() }, |p: f64| -(-p.ln()).ln(), |q: f64| -(-(-q).ln_1p()).ln();
        { support: 2.0.., cdf: |x| 1.0 - (2.0 / x).powi(3) }, |p: f64| 2.0 / (1.0 - p).cbrt(), |q: f64| 2.0 / q.cbrt();
        { support: 0.0.., cdf: |x| 1.0 - 1.0 / (1.0 + x) }, |p: f64| p / (1.0 - p), |q: f64| (1.0 - q) / q;
    }
    sampler! {
        struct Pareto(least: f64, power: f64) { support: least.., cdf: |x| 1.0 - (least / x).powf(power) }
        struct Cauchy(at: f64, scale: f64) { support: .., cdf: |x| ((x - at) / scale).atan() / PI + 0.5 }
    }
    let (pareto, cauchy) = (Pareto::new(3.0, 0.5).unwrap(), Cauchy::new(1.0, 2.0).unwrap());
    assert!(
        [pareto.report(), cauchy.report()]
            .iter()
            .all(|report| report.u_error().is_none() && report.is_proved())
    );
    assert_relative_eq!(pareto.quantile(1.0 - 2f64.powi(-50)), 3.0 * 2f64.powi(100), max_relative = 1e-14);
    assert_relative_eq!(cauchy.quantile(1e-20), -2e20 / PI, max_relative = 1e-14);
}

#[test]
fn a_narrower_support_truncates_and_a_cdf_is_rescaled() {
    sampler! {
        struct FarNormal { support: 35.0.., cdf: |x| normal_cdf(x) }
        struct FarDecay { support: 50.0..51.0, cdf: |x| 1.0 - (-x).exp() }
        struct Unscaled { support: 0.0..2.0, cdf: |x| 7.0 + x * x }
        struct Given { support: 1.0..2.0, quantile: |u| -(1.0 - u).ln() }
        struct Both { support: 50.0..51.0, cdf: |x| 1.0 - (-x).exp(), quantile: |u| -(1.0 - u).ln() }
        struct Pieces { support: -1.0..1.0, cdf: |x| if x < 0.0 { (1.0 + x).powi(2) / 2.0 } else { 1.0 - (1.0 - x).powi(2) / 2.0 } }
    }
    for [x, u, density] in points("normal_beyond_35") {
        assert_abs_diff_eq!(FarNormal.quantile(u), x, epsilon = 1e-10 / density);
    }
    for u in [1e-9, 0.2, 0.5, 0.9] {
        let offset = -(-u * (1.0 - (-1f64).exp())).ln_1p();
        assert_relative_eq!(FarDecay.quantile(u), 50.0 + offset, max_relative = 1e-14);
        assert_relative_eq!(Both.quantile(u), 50.0 + offset, max_relative = 1e-14);
        assert_relative_eq!(Given.quantile(u), 1.0 + offset, max_relative = 1e-14);
        assert_abs_diff_eq!(Given.cdf(1.0 + offset), u, epsilon = 1e-14);
        assert_abs_diff_eq!(Unscaled.quantile(u).powi(2) / 4.0, u, epsilon = 1e-14);
        assert_abs_diff_eq!(Pieces.quantile(u / 2.0), u.sqrt() - 1.0, epsilon = 1e-11);
    }
    assert_relative_eq!(Unscaled.log_density(1.5), 3f64.ln(), max_relative = 1e-15);
}

#[test]
fn a_cdf_that_is_a_quotient_keeps_its_tails() {
    sampler! {
        #[proved] struct Odds { support: 0.0.., cdf: |x| x / (1.0 + x) }
        #[proved] struct Logistic { support: .., cdf: |x| x.exp() / (1.0 + x.exp()) }
        #[proved] struct Student { support: .., cdf: |x| 0.5 + x / (2.0 * (2.0 + x * x).sqrt()) }
        struct LogLogistic(k: f64, s: f64) { support: 0.0.., cdf: |x| x.powf(k) / (s.powf(k) + x.powf(k)) }
        // No algebra here sees that this is x / (1 + x) too.
        struct Disguised() { support: 0.0.., cdf: |x| x / (1.0 + x.asinh().sinh()) }
    }
    assert_inverts(|u| Odds.quantile(u), 1e-14, |x| x / (1.0 + x), |x| 1.0 / (1.0 + x));
    assert_inverts(|u| Logistic.quantile(u), 1e-14, |x| 1.0 / (1.0 + (-x).exp()), |x| 1.0 / (1.0 + x.exp()));
    let tail = |x: f64| 1.0 / ((2.0 + x * x).sqrt() * ((2.0 + x * x).sqrt() + x));
    assert_inverts(|u| Student.quantile(u), 1e-14, |x| tail(-x), tail);
    let (built, disguised) = (LogLogistic::new(2.5, 3.0).unwrap(), Disguised::new().unwrap());
    assert_inverts(
        |u| built.quantile(u),
        1e-14,
        |x| 1.0 / (1.0 + (3.0 / x).powf(2.5)),
        |x| 1.0 / (1.0 + (x / 3.0).powf(2.5)),
    );
    levels().for_each(|u| assert_abs_diff_eq!(1.0 / (1.0 + 1.0 / disguised.quantile(u)), u, epsilon = 1e-10));
    assert!(!disguised.report().is_proved());
}

#[test]
fn a_cdf_with_rounding_noise_in_its_tails_works() {
    fn noisy(x: f64) -> f64 {
        1.0 - 0.5 * libm::erfc(x / SQRT_2)
    }
    macro_rules! method {
        ($($method:ident)*) => {$({
            sampler! {
                #[method($method)] struct Written { support: .., cdf: |x| 0.5 * (1.0 + erf(x / SQRT_2)) }
                #[method($method)] struct Opaque() { support: .., cdf: |x| noisy(x) }
            }
            assert_inverts(|u| Written.quantile(u), 1e-10, phi, |x| phi(-x));
            let opaque = Opaque::new().unwrap();
            levels().for_each(|u| assert_abs_diff_eq!(phi(opaque.quantile(u)), u, epsilon = 1e-10));
            assert_relative_eq!(opaque.log_density(1.0), -0.5 - (2.0 * PI).ln() / 2.0, max_relative = 1e-8);
        })*};
    }
    method!(inverse pinv hinv ninv);
    sampler! { struct Wavy() { support: 0.0..1.0, cdf: |x| hidden(x + 0.3 * (2.0 * PI * x).sin()) } }
    sampler! {
        struct Overflows() { support: .., cdf: |x| hidden(x / (2.0 + x * x).sqrt()) }
        struct Undefined() { support: .., cdf: |x| hidden(x.exp() / (1.0 + x.exp())) }
    }
    assert_relative_eq!(
        Overflows::new().unwrap().quantile(0.75),
        (2.0f64 / 3.0).sqrt(),
        max_relative = 1e-12
    );
    assert_relative_eq!(Undefined::new().unwrap().quantile(0.75), 3f64.ln(), max_relative = 1e-12);
    assert_says(Wavy::new(), &["decreases"]);
}

#[test]
fn published_quantiles() {
    sampler! {
        #[method(pinv(u_error = 1e-14))] struct InverseGaussian { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.25 * (x - 1.0).powi(2) / (2.0 * x) }
        #[method(pinv)] struct GammaHalf { support: 0.0.., log_density: |x| -0.5 * x.ln() - x }
        #[method(ninv)] struct Beta { support: 0.0..1.0, density: |x| x.powi(199) * (1.0 - x) }
        #[method(ninv)] struct Normal() { support: .., log_density: |x| -x * x / 2.0 }
    }
    assert_abs_diff_eq!(InverseGaussian.quantile(0.999996), 55.53114044, epsilon = 2e-8);
    assert_abs_diff_eq!(GammaHalf.quantile(0.01), 7.8544e-5, epsilon = 1e-9);
    assert_abs_diff_eq!(Beta.quantile(1e-60), 0.4897050364, epsilon = 1e-10);
    for u in [1e-18, 1e-100, 1e-300] {
        assert_relative_eq!(phi(Normal::new().unwrap().quantile(u)), u, max_relative = 1e-9);
    }
}

#[test]
fn the_report_owns_up_where_one_float_holds_more_than_the_tolerance() {
    sampler! { #[method(pinv)] struct Arcsine { support: 0.0..1.0, density: |x| 1.0 / (x * (1.0 - x)).sqrt() } }
    let reported = Arcsine.report().u_error().unwrap();
    assert!((1e-9..2e-8).contains(&reported), "{reported:e}");
    for u in levels() {
        assert_abs_diff_eq!(
            Arcsine.quantile(u).sqrt().atan2((1.0 - Arcsine.quantile(u)).sqrt()) * 2.0 / PI,
            u,
            epsilon = reported
        );
    }
}

#[test]
fn ends_batches_and_draws_agree() {
    macro_rules! each {
        ($($method:meta, $keys:tt;)*) => {$({
            sampler! { #[method($method)] struct S $keys }
            assert_eq!((S.quantile(0.0), S.quantile(1.0)), S.support());
            assert!([-0.1, 1.1, f64::NAN, f64::INFINITY].iter().all(|&u| S.quantile(u).is_nan()));
            assert_eq!((S.cdf(-1.0), S.cdf(f64::INFINITY)), (0.0, 1.0));
            let given: Vec<f64> = [0.0, 1.0, f64::NAN, -1.0, 0.5].into_iter().chain(levels()).collect();
            let mut batch = given.clone();
            S.quantiles(&mut batch);
            assert!(given.iter().zip(&batch).all(|(&u, x)| S.quantile(u).to_bits() == x.to_bits()));
            S.fill(&mut generator("fill"), &mut batch);
            assert!(S.sample_iter(generator("fill")).zip(batch).all(|(one, filled)| one == filled));
        })*};
    }
    each! {
        pinv, { support: 0.0.., density: |x| x * (-x).exp() };
        hinv(order = 3), { support: 0.0..2.0, density: |x| (x - 1.0).abs() };
        ninv, { support: 0.0.., density: |x| x * (-x).exp() };
        inverse, { support: 0.0.., cdf: |x| 1.0 - (-x).exp() };
        inverse, { support: 0.0..1.0, quantile: |u| u * u };
    }
}

macro_rules! case {
    ($name:ident $_shape:ident hard $keys:tt) => {};
    ($name:ident $_shape:ident ordinary $keys:tt) => {{
        sampler! { #[method(pinv)] struct Case $keys }
        assert!(Case.report().table_bytes() <= 64 * 1024, "{}", Case.report());
    }};
}

#[test]
fn an_ordinary_density_has_a_small_table() {
    for_each_case!(case);
}
