//! A part that is free of x may overflow or underflow on the way.

use crate::common::{assert_fits, by_quadrature};
use approx::assert_relative_eq;
use libm::lgamma;
use rand::distr::Distribution;
use rvg::sampler;

#[test]
fn a_constant_beyond_the_floats_keeps_its_value() {
    macro_rules! same {
        ($(|$x:ident, $a:ident| $written:expr => $in_logarithms:expr;)*) => {$({
            sampler! {
                struct Built($a: f64) { support: 0.5..3.0, log_density: |$x| $written }
                struct Baked { support: 0.5..3.0, log_density: |$x| { let $a = 800.0; $written } }
            }
            let (built, h) = (Built::new(800.0).expect(stringify!($written)), |$x: f64| { let $a = 800f64; $in_logarithms });
            assert_relative_eq!(built.log_density(2.0), h(2.0), max_relative = 1e-9);
            let points = by_quadrature(0.5, 3.0, h);
            assert_fits("built", &points, 20_000, &mut |rng| built.sample(rng));
            assert_fits("baked", &points, 20_000, &mut |rng| Baked.sample(rng));
            assert_fits("once", &points, 1000, &mut |rng| Built::sample_once(rng, 800.0).unwrap());
        })*};
    }
    same! {
        |x, a| -(x - gamma(a / 4.0 - 28.5) / gamma(a / 4.0 - 28.0)).powi(2) => -(x - (lgamma(a / 4.0 - 28.5) - lgamma(a / 4.0 - 28.0)).exp()).powi(2);
        |x, a| (-a).exp() * (a + x).exp() - x * x * 3.0 => x.exp() - x * x * 3.0 + 0.0 * a;
        |x, a| (2.0 - x.powf(0.5) * a.exp() / (a.exp() + 1.0)).ln() => (2.0 - x.sqrt() + 0.0 * a).ln();
    }
}

#[test]
fn a_bernstein_polynomial_of_high_degree_is_right() {
    sampler! {
        struct Bernstein(n: i32) {
            support: 0.0..1.0,
            density: |x| (0..=n).map(|k| {
                let (n, k) = (n as f64, k as f64);
                k * gamma(n + 1.0) / (gamma(k + 1.0) * gamma(n - k + 1.0)) * x.powf(k) * (1.0 - x).powf(n - k)
            }).sum::<f64>(),
        }
    }
    let sampler = Bernstein::new(180).unwrap();
    assert_relative_eq!(sampler.log_density(0.3), 54f64.ln(), max_relative = 1e-9);
}

#[test]
fn a_normalising_constant_keeps_its_digits() {
    sampler! {
        struct Tail(least: f64) { support: least.., density: |x| (-x * x / 2.0).exp() / (1.0 - normal_cdf(least)) }
        struct Beta(a: f64) { support: 0.0..1.0, density: |x| gamma(2.0 * a) / gamma(a).powi(2) * (x * (1.0 - x)).powf(a - 1.0) }
    }
    assert!(Tail::new(10.0).unwrap().log_density(10.0).is_finite());
    assert_relative_eq!(
        Beta::new(200.0).unwrap().log_density(0.5),
        lgamma(400.0) - 2.0 * lgamma(200.0) - 398.0 * 2f64.ln(),
        max_relative = 1e-10
    );
}
