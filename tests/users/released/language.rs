//! The keys, attributes and expressions of the released language.

use crate::{assert_close, assert_draws, assert_mean};
use rvg::rand::RngExt;
use rvg::sampler;
use std::f64::consts::PI;

const E: f64 = 3.0;

fn gamma(x: f64) -> f64 {
    2.0 * x.ln() - x
}

#[test]
fn every_method_and_option() {
    macro_rules! each {
        ([$($method:meta),*] $mean:literal $keys:tt) => {$({
            sampler! { #[method($method)] struct Baked $keys #[method($method)] struct Built() $keys }
            assert_mean(Baked, $mean);
            assert_mean(Built::new().unwrap(), $mean);
            assert!(stringify!($method).starts_with(Baked.report().method()));
        })*};
    }
    each!([table, ars, tdr, tdr(c = 0.0, points = 3), utdr, ssr, srou, srou(mirror = true), nrou, arou, inverse,
        pinv(u_error = 1e-8), hinv(order = 3, u_error = 1e-6), hinv, ninv] 3.0 {
        support: 0.0.., density: |x| x * x * (-x).exp()
    });
    each!([itdr] 0.5 { support: 0.0.., log_density: |x| -0.5 * x.ln() - x });
    each!([rejection] 0.75 { support: 0.0..1.0, density: |x| x * x });
}

#[test]
fn every_key() {
    sampler! {
        struct Below { log_density: |x| x, support: ..0.0 }
        struct ByCdf { support: 0.0..f64::INFINITY, cdf: |x| 1.0 - (-x).exp() }
        struct ByQuantile { support: 1.0.., quantile: |u| -(1.0 - u).ln() }
        struct ByAll { support: 0.0..=1.0, density: |x| x, cdf: |x| x * x, quantile: |u| u.sqrt() }
        #[proved]
        #[method(ssr)]
        struct Known { support: .., log_density: |x| -x * x / 2.0, mode: 0.0, area: (2.0 * PI).sqrt(), cdf_at_mode: 0.5 }
        #[method(ars)]
        struct Sloped() { support: 0.0.., log_density: |x| self::gamma(x), derivative: |x| 2.0 / x - 1.0, start: [1.0, 5.0] }
        struct Proposed { support: 0.0..1.0, density: |x| x, proposal: |rng| rng.random::<f64>(), proposal_density: |_| 1.0, envelope: 2.0 }
        struct Found(rate: f64) {
            require: rate >= 1.0 && rate.is_finite(),
            support: 0.0..,
            log_density: |x| -rate * x,
            proposal: |rng| -(1.0 - rng.random::<f64>()).ln(),
            proposal_log_density: |x| -x,
        }
        struct Between(a: f64, b: f64) { require: a < b, support: a..b, density: |_| 1.0 }
    }
    assert_mean(Below, -1.0);
    assert_mean(ByCdf, 1.0);
    assert_mean(ByQuantile, 2.0);
    assert_mean(ByAll, 2.0 / 3.0);
    assert_mean(Known, 0.0);
    assert_mean(Sloped::new().unwrap(), 3.0);
    assert_mean(Proposed, 2.0 / 3.0);
    assert_eq!(Proposed.report().envelope(), Some(2.0));
    assert_mean(Found::new(2.0).unwrap(), 0.5);
    assert_draws(4.0, |rng| Between::sample_once(rng, 3.0, 5.0).unwrap());
    assert!(Between::new(5.0, 3.0).unwrap_err().to_string().contains("a < b"));
}

/// Compares each expression, at a point, with what Rust makes of the same text or of another.
macro_rules! agree {
    (|$x:ident| $($ours:expr $(=> $rust:expr)?;)*) => {$({
        sampler! { struct Written() { support: 0.25..0.75, log_density: |$x| $ours } }
        let $x = 0.4f64;
        assert_close(Written::new().unwrap().log_density($x), agree!(@first $($rust,)? $ours));
    })*};
    (@first $first:expr $(, $rest:expr)?) => { $first };
}

#[test]
fn functions() {
    agree! { |x|
        x.exp() + x.exp2() + x.exp_m1() + x.ln() + x.ln_1p() + x.log(3.0) + x.log2() + x.log10();
        x.sqrt() + x.cbrt() + x.powi(-3) + x.powf(1.7) + x.powf(x) + x.recip() + (x - 0.5).abs() + (x - 0.5).signum();
        x.min(0.3) + x.max(0.5) + x.clamp(0.3, 0.6) + x.hypot(2.0) + x.mul_add(2.0, 1.0);
        x.to_radians() + x.to_degrees() / 100.0 + x.sin() + x.cos() + x.tan() + x.asin() + x.acos() + x.atan();
        x.sinh() + x.cosh() + x.tanh() + x.asinh() + (1.0 + x).acosh() + x.atanh();
        exp(x) + f64::exp(x) + log(x) + pow(x, 2) => 2.0 * x.exp() + x.ln() + x * x;
        softplus(x) + sigmoid(x) => x.exp().ln_1p() + 1.0 / (1.0 + (-x).exp());
        ln_gamma(x + 0.1) + erf(x) + erfc(x) + normal_cdf(x - 0.4) => PI.sqrt().ln() + 1.5 + 0.0 * x;
        x * self::E + core::f64::consts::E * PI;
    }
}

#[test]
fn structure() {
    agree! { |x|
        { let (a, b) = (x, 2.0); let square = |t: f64| t * t; square(a - b) };
        if x < 0.3 || !(x <= 0.6) { 1.0 } else if x > 0.35 && (0.0..0.5).contains(&x) { x } else { 0.0 };
        x * (7.5f64 % 2.0 + 2.5f64.floor() + 2.5f64.ceil() + 2.5f64.trunc() + (2.7 as i32) as f64);
        x * (1 / 2) => x / 2.0;
        (1..4).map(|k| x.powi(k)).sum::<f64>() + [1.0, 2.0].iter().map(|c| c + x).product::<f64>();
    }
}

#[test]
fn data_and_integer_parameters() {
    macro_rules! both {
        (|$x:ident, $y:ident, $w:ident, $n:ident, $k:ident| $h:expr) => {
            sampler! { struct Fit($y: &[f64], $w: &[f64], $n: usize, $k: i8) { support: -5.0..5.0, log_density: |$x| $h } }
            let ($x, $y, $w, $n, $k) = (0.4f64, &[1.0f64, -0.5, 2.0, 0.25][..], &[0.5f64, 1.0, 2.0, 1.5][..], 2usize, -3i8);
            assert_close(Fit::new($y, $w, $n, $k).unwrap().log_density($x), $h);
        };
    }
    both!(|x, y, w, n, k| {
        let fit: f64 = y.iter().zip(w).map(|(&y, &w)| -w * (y - x).powi(2)).sum();
        let trend: f64 = y.iter().copied().enumerate().map(|(i, y)| i as f64 * y * x).sum();
        let last: f64 = w.iter().rev().skip(1).take(n).map(|w| w * x).sum();
        let part: f64 = (&y[1..3]).iter().map(|y| 2.0 + (y * x).sin()).product();
        let indexed: f64 = (0..y.len()).map(|i| y[i] * w[i]).sum();
        fit + trend + last + part + indexed + y[n] * k as f64 * x + if w.is_empty() { x } else { 0.0 }
    });
}
