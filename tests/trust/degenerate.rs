//! A component that parameters make NaN does not vanish from a mixture.

use crate::common::{assert_fits, assert_says, by_quadrature, generator};
use rand::distr::Distribution;
use rvg::sampler;

/// Each is NaN in Rust at the first value and so is refused, and is right at the second.
macro_rules! refused {
    ($($name:ident: $key:ident |$x:ident, $s:ident| $body:expr, $bad:expr, $good:expr;)*) => {$(
        #[test]
        fn $name() {
            sampler! { struct S($s: f64) { support: 0.0..5.0, $key: |$x| $body } }
            let plain = |$x: f64, $s: f64| -> f64 { $body };
            assert!(plain(2.25, $bad).is_nan());
            assert_says(S::new($bad), &["undefined"]);
            assert_says(S::sample_once(&mut generator("degenerate"), $bad), &["undefined"]);
            let log = |x: f64| if stringify!($key) == "density" { plain(x, $good).ln() } else { plain(x, $good) };
            let sampler = S::new($good).unwrap();
            assert_fits(stringify!($name), &by_quadrature(0.0, 5.0, log), 20_000, &mut |rng| sampler.sample(rng));
        }
    )*};
}

refused! {
    line_of_no_width: density |x, s| (-x).exp() + (-(x - 2.0).powi(2) / (2.0 * s * s)).exp() / s, 0.0, 0.3;
    times_a_reciprocal: density |x, s| (-x).exp() + s.recip() * (-0.5 * ((x - 2.0) / s).powi(2)).exp(), 0.0, 0.3;
    in_the_exponent: density |x, s| (-x).exp() + (-(x - 2.0).abs() / s - s.ln()).exp(), 0.0, 0.3;
    under_a_logarithm: log_density |x, s| (1.0 + (-(x - 2.0) * (x - 2.0) / s).exp() / s.sqrt()).ln(), 0.0, 0.3;
    infinite_rate: density |x, rate| (-x).exp() + rate * (-rate * x).exp(), f64::INFINITY, 3.0;
    lorentzian: density |x, s| 1.0 + 1.0 / (s * (1.0 + ((x - 2.0) / s).powi(2))), 0.0, 0.3;
    triangle: density |x, s| 1.0 + (1.0 - (x - 2.0).abs() / s).max(0.0) / s, 0.0, 0.5;
    box_between_equal_ends: density |x, b| 1.0 + (if x > 1.0 && x < b { 1.0 } else { 0.0 }) / (b - 1.0), 1.0, 2.0;
    on_one_branch: density |x, s| if x < 2.0 { 1.0 } else { 1.0 + (-(x - 2.0) / s).exp() / s }, 0.0, 0.3;
    cancelled: density |x, s| 1.0 + x * s / s, 0.0, 0.3;
}

#[test]
fn a_row_of_no_width() {
    sampler! {
        struct S(lines: &[(f64, f64)]) {
            support: 0.0..5.0,
            density: |x| 0.1 + lines.iter().map(|&(m, s)| (-0.5 * ((x - m) / s).powi(2)).exp() / s).sum::<f64>(),
        }
    }
    assert_says(S::new(&[(1.0, 0.5), (2.0, 0.0)]), &["undefined"]);
    assert_says(S::sample_once(&mut generator("rows"), &[(1.0, 0.5), (2.0, 0.0)]), &["undefined"]);
    assert!(S::new(&[(1.0, 0.5), (0.0, 0.1)]).unwrap().report().is_proved());
}

#[test]
fn every_key_sees_it() {
    fn own(x: f64) -> f64 {
        x
    }
    sampler! {
        struct Masses(s: f64) { support: 0..5, pmf: |k| 1.0 + (-(k as f64 - 2.0).powi(2) / s).exp() }
        struct Cdf(s: f64) { support: 0.0..1.0, cdf: |x| x + (-1.0 / (s * x)).exp() / s }
        struct Opaque(s: f64) { support: 0.0..1.0, density: |x| own(x) + (-x / s).exp() / s }
    }
    assert_says(Masses::new(0.0), &["undefined"]);
    assert_says(Cdf::new(0.0), &["undefined"]);
    assert_says(Opaque::new(0.0), &["undefined"]);
    assert!(Masses::new(1.0).is_ok() && Opaque::new(1.0).is_ok());
}

#[test]
fn what_is_a_number_in_rust_is_not_refused() {
    sampler! {
        struct Guarded(s: f64) { support: 0.0..1.0, density: |x| x + if s > 0.0 { (-x / s).exp() / s } else { 0.0 } }
        struct Outside(s: f64) { support: 0.0..1.0, density: |x| x + if x > 2.0 { (-x / s).exp() / s } else { 0.0 } }
        struct Unscaled(s: f64) { support: 0.0..1.0, density: |x| x + (-(x + 1.0) / s).exp() }
        struct Weightless(w: f64) { support: 0.0..1.0, density: |x| x + w * (-x).exp() }
    }
    let points = by_quadrature(0.0, 1.0, f64::ln);
    let (a, b) = (Guarded::new(0.0).unwrap(), Outside::new(0.0).unwrap());
    let (c, d) = (Unscaled::new(0.0).unwrap(), Weightless::new(0.0).unwrap());
    assert_fits("guarded", &points, 20_000, &mut |rng| a.sample(rng));
    assert_fits("outside", &points, 20_000, &mut |rng| b.sample(rng));
    assert_fits("unscaled", &points, 20_000, &mut |rng| c.sample(rng));
    assert_fits("weightless", &points, 20_000, &mut |rng| d.sample(rng));
}
