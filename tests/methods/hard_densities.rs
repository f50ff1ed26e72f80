//! Densities of the kinds that break samplers, beyond the reference cases. Each CDF is in closed form.

use crate::common::{self, assert_fits, assert_says, points_at, points_from};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{Beta, ContinuousCDF, Gamma, Normal, StudentsT};
use std::f64::consts::PI;

fn normal(p: f64) -> f64 {
    Normal::standard().inverse_cdf(p)
}

fn phi(x: f64) -> f64 {
    Normal::standard().cdf(x)
}

fn grid(from: f64, to: f64) -> impl Iterator<Item = f64> {
    (1..60).map(move |i| from + (to - from) * f64::from(i) / 60.0)
}

fn decades(from: f64, to: f64) -> impl Iterator<Item = f64> {
    grid(from, to).map(|power| 10f64.powf(power))
}

/// Tests the table, baked and built, one draw at a time, and the other methods in brackets.
macro_rules! hard {
    ($($name:ident [$($method:ident)*] $keys:tt => $points:expr;)*) => {$(
        #[test]
        fn $name() {
            let (points, name) = ($points, stringify!($name));
            sampler! { struct Baked $keys struct Built() $keys }
            let built = Built::new().unwrap();
            assert_fits(&format!("{name} baked"), &points, 200_000, &mut |rng| Baked.sample(rng));
            assert_fits(&format!("{name} built"), &points, 200_000, &mut |rng| built.sample(rng));
            // These two need thousands of cells for each fresh start.
            if !["subnormal_scale", "removable_point"].contains(&name) {
                assert_fits(&format!("{name} once"), &points, 1000, &mut |rng| Built::sample_once(rng).unwrap());
            }
            $({
                sampler! { #[method($method)] struct Other() $keys }
                let other = Other::new().expect(stringify!($method));
                assert_fits(&format!("{name} {}", stringify!($method)), &points, 50_000, &mut |rng| other.sample(rng));
            })*
        }
    )*};
}

hard! {
    minute_scale [ars tdr pinv srou] { support: .., log_density: |x| -(x / 1e-200).powi(2) / 2.0 } => points_from(|p| 1e-200 * normal(p));
    subnormal_scale [] { support: 0.0.., log_density: |x| -x / 1e-312 } => points_from(|p| -1e-312 * (-p).ln_1p());
    vast_scale [ars tdr pinv utdr] { support: .., log_density: |x| -((x - 1e300) / 1e298).powi(2) / 2.0 } => points_from(|p| 1e300 + 1e298 * normal(p));
    a_few_thousand_floats [ars pinv] { support: .., log_density: |x| -((x - 1e12) / 0.5).powi(2) / 2.0 } => points_from(|p| 1e12 + 0.5 * normal(p));
    minute_cauchy [tdr pinv nrou] { support: .., density: |x| 1.0 / (1.0 + (x / 1e-180).powi(2)) } => points_from(|p| 1e-180 * (PI * (p - 0.5)).tan());
    huge_constant [ars] { support: .., log_density: |x| 1e300 - x * x / 2.0 } => points_from(normal);
    huge_constant_beside_x [ars] { support: 0.0.., log_density: |x| -x - 1e18 } => points_from(|p| -(-p).ln_1p());
    underflowing_factor [ars] { support: .., density: |x| (-5000.0).exp() * 1e-320 * (-x * x / 2.0).exp() } => points_from(normal);
    overflowing_power [ars pinv] { support: 0.0.., density: |x| x.powf(999.0) * (-x).exp() / gamma(1000.0) } => points_at(grid(870.0, 1130.0), |x| Gamma::new(1000.0, 1.0).unwrap().cdf(x));
    underflowing_mixture [pinv] { support: 60.0..61.0, density: |x| (-x * x / 2.0).exp() + 0.5 * (-(x - 121.0).powi(2) / 2.0).exp() }
        => points_at(grid(60.0, 60.06).chain(grid(60.94, 61.0)), |x| {
            let tail = |t: f64| (-(t * t - 3600.0) / 2.0).exp() / t * (1.0 - 1.0 / (t * t));
            (tail(60.0) - tail(x) + 0.5 * tail(121.0 - x)) / (1.5 * tail(60.0))
        });
    underflowing_difference [] { support: 800.0.., density: |x| (-x).exp() - (-2.0 * x).exp() } => points_from(|p| 800.0 - (-p).ln_1p());
    nine_hundred_deviations_out [ars tdr pinv ssr] { support: ..-900.0, density: |x| (-x * x / 2.0).exp() } => points_from(|p| -(810_000.0 - 2.0 * p.ln()).sqrt());
    far_exponential [ars pinv] { support: 1e12.., log_density: |x| -x * 3.0 } => points_from(|p| 1e12 - (-p).ln_1p() / 3.0);
    far_gumbel [ars] { support: .., log_density: |x| 1e11 - x - (1e11 - x).exp() } => points_from(|p| 1e11 - (-p.ln()).ln());
    distant_bounds [ars tdr pinv arou nrou] { support: -1e300..1e308, log_density: |x| -(x - 7.0).powi(2) / 2.0 } => points_from(|p| 7.0 + normal(p));
    widest_uniform [] { support: f64::MIN..f64::MAX, density: |_| 1.0 } => points_from(|p| f64::MAX * (2.0 * p - 1.0));
    far_kink [ars tdr pinv] { support: .., log_density: |x| -(x - 1e6).abs() / 1e-3 } => points_from(|p| 1e6 + 1e-3 * if p < 0.5 { (2.0 * p).ln() } else { -(2.0 - 2.0 * p).ln() });
    flat_top [ars tdr] { support: .., log_density: |x| -(x.abs() - 1.0).max(0.0) } => points_at(grid(-6.0, 6.0), |x| if x < -1.0 { (x + 1.0).exp() / 4.0 } else if x < 1.0 { (x + 2.0) / 4.0 } else { 1.0 - (1.0 - x).exp() / 4.0 });
    huber [ars] { support: 0.0.., log_density: |x| if x < 1.0 { -x * x / 2.0 } else { 0.5 - x } } => points_at(grid(0.0, 8.0), |x| {
        let mass = |x: f64| (2.0 * PI).sqrt() * (phi(x.min(1.0)) - 0.5) + (-0.5f64).exp() - (0.5 - x.max(1.0)).exp();
        mass(x) / mass(1e3)
    });
    concave_with_zero_stretches [ars tdr arou] { support: .., density: |x| if x > 1000.0 && x < 1002.0 { x - 1000.0 } else { 0.0 } } => points_from(|p| 1000.0 + 2.0 * p.sqrt());
    semicircle [ars tdr pinv nrou] { support: -1.0..1.0, density: |x| (1.0 - x * x).sqrt() } => points_at(grid(-1.0, 1.0), |x| 0.5 + (x * (1.0 - x * x).sqrt() + x.asin()) / PI);
    heaviest_pareto [pinv itdr] { support: 1.0.., density: |x| x.powf(-1.1) } => points_from(|p| (1.0 - p).powf(-10.0));
    heavy_ratio [pinv] { support: 0.0.., density: |x| x / (1.0 + x * x).powf(1.05) } => points_from(|p| ((1.0 - p).powf(-20.0) - 1.0).sqrt());
    heaviest_student [pinv] { support: .., density: |x| (1.0 + x * x / 0.1).powf(-0.55) } => points_at(decades(-1.0, 6.0), |x| StudentsT::new(0.0, 1.0, 0.1).unwrap().cdf(x));
    pole_inside [pinv] { support: -0.7..1.3, density: |x| (x - 0.3).abs().powf(-0.5) } => points_from(|p| 0.3 + (2.0 * p - 1.0) * (2.0 * p - 1.0).abs());
    pole_between_floats [] { support: 0.0..2.0, density: |x| x / (x * x - 2.0).abs().sqrt() } => points_from(|p| (2.0 + 2.0 * (2.0 * p - 1.0) * (2.0 * p - 1.0).abs()).sqrt());
    pole_at_the_upper_end [pinv itdr] { support: 0.0..1.0, density: |x| (1.0 - x).powf(-0.9) } => points_at(decades(-14.0, 0.0).map(|gap| 1.0 - gap).collect::<Vec<_>>().into_iter().rev(), |x| 1.0 - (1.0 - x).powf(0.1));
    pole_at_a_negative_end [pinv itdr] { support: -5.0.., log_density: |x| -0.7 * (x + 5.0).ln() - x } => points_at(decades(-10.0, 1.0).map(|gap| gap - 5.0), |x| Gamma::new(0.3, 1.0).unwrap().cdf(x + 5.0));
    poles_of_a_rounded_expression [pinv] { support: -1.0..1.0, density: |x| 1.0 / (1.0 - x * x).sqrt() } => points_from(|p| -(PI * p).cos());
    logarithmic_pole [pinv itdr] { support: 0.0..1.0, density: |x| -x.ln() } => points_at(decades(-5.0, 0.0), |x| x - x * x.ln());
    mass_below_the_least_float [pinv itdr] { support: 0.0.., log_density: |x| -0.999 * x.ln() - x } => points_at(decades(-322.0, 0.0), |x| (0.001 * x.ln()).exp() * 1.000_576_560_6);
    mass_beside_both_ends [] { support: 0.0..1.0, density: |x| (x * (1.0 - x)).powf(-0.999) } => points_at(decades(-300.0, 0.0).chain([0.5, 1.0 - 1e-9]), |x| if x < 1e-20 { 0.5 * x.powf(0.001) } else { Beta::new(0.001, 0.001).unwrap().cdf(x) });
    removable_point [pinv] { support: -1.0..1.0, density: |x| (x.sin() * x - (1.0 - x.cos())) / (x * x) } => points_at(grid(-1.0, 1.001), |x| 0.5 + 0.5 * (1.0 - x.cos()) / x / (1.0 - 1f64.cos()));
    planck_as_on_paper [ars pinv] { support: 0.0.., density: |x| x * x * x / (x.exp() - 1.0) } => common::points("planck");
    narrowest_needle [pinv] { support: .., density: |x| (-x.abs()).exp() + 2e9 * (-(x + 1234.5).abs() / 5e-10).exp() }
        => points_at(grid(-1234.5 - 2e-9, -1234.5 + 2e-9).chain(grid(-5.0, 5.0)), |x| [x, (x + 1234.5) / 5e-10].iter().map(|&z| if z < 0.0 { 0.25 * z.exp() } else { 0.5 - 0.25 * (-z).exp() }).sum());
    needle_on_a_slope [pinv rejection] { support: 0.0..1.0, density: |x| 2.0 * x + if (x - 0.6).abs() < 1e-4 { 50.0 } else { 0.0 } } => points_at(grid(0.0, 1.0), |x| (x * x + 50.0 * (x - 0.5999).clamp(0.0, 2e-4)) / 1.01);
    distant_islands [pinv] { support: .., density: |x| if (x + 1e9).abs() < 0.5 || (x - 3.0).abs() < 0.5 { 1.0 } else { 0.0 } } => points_from(|p| if p < 0.5 { -1e9 - 0.5 + 2.0 * p } else { 1.5 + 2.0 * p });
    a_thousand_ripples [] { support: 0.0..1.0, density: |x| (1000.0 * PI * x).sin().powi(2) } => points_at(grid(0.0, 0.002).chain(grid(0.01, 1.0)), |x| x - (2000.0 * PI * x).sin() / (2000.0 * PI));
    probit_tail [ars] { support: ..-50.0, density: |x| normal_cdf(x) } => points_at(grid(-50.15, -50.0), |x| (-(x * x - 2500.0) / 2.0).exp() * 2500.0 / (x * x));
    skew_normal [ars tdr] { support: .., density: |x| (-x * x / 2.0).exp() * normal_cdf(x) } => points_from(|p| normal(p.sqrt()));
    hyperbolic_secant [ars pinv] { support: .., density: |x| 1.0 / x.cosh() } => points_from(|p| (PI * p / 2.0).tan().ln());
    logistic_as_a_ratio [ars pinv] { support: .., density: |x| x.exp() / (1.0 + x.exp()).powi(2) } => points_from(|p| (p / (1.0 - p)).ln());
    competing_exponentials [ars] { support: .., log_density: |x| x + (2.0 * x.exp()).ln() - x - 2.0 * x.exp() } => points_from(|p| (-(-p).ln_1p() / 2.0).ln());
    inverse_gamma [pinv tdr] { support: 0.0.., density: |x| (-1.0 / x).exp() / (x * x) } => points_from(|p| -1.0 / p.ln());
}

#[test]
fn rounding_that_would_bias_the_draws_is_refused() {
    sampler! {
        struct Table(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x }
        #[method(ars)] struct Hull(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x }
        #[method(pinv)] struct Inverted(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x }
        struct Narrow(width: f64) { support: .., log_density: |x| -((x - 1.0) / width).powi(2) }
        struct Heavy(power: f64) { support: 1.0.., density: |x| x.powf(-power) }
    }
    let mut rng = common::generator("precision");
    for k in [1e16, 1e30, 1e300] {
        assert_says(Table::new(k), &["precision"]);
        assert_says(Hull::new(k), &["precision"]);
        assert_says(Inverted::new(k), &["precision"]);
        assert_says(Table::sample_once(&mut rng, k), &["precision"]);
    }
    assert_says(Narrow::new(1e-17), &["precision"]);
    assert_says(Narrow::sample_once(&mut rng, 1e-17), &["precision"]);
    assert_says(Heavy::new(1.001), &["precision", "largest float"]);
    let (points, large) = (points_from(|p| 1e10 + 1e5 * normal(p)), Table::new(1e10).unwrap());
    assert_fits("large gamma", &points, 200_000, &mut |rng| large.sample(rng));
}

#[test]
fn mass_next_to_an_end_goes_to_the_nearest_float() {
    sampler! { struct Steep { support: 0.0..1.0, density: |x| (1.0 - x).powf(-0.9) } }
    let mut rng = common::generator("nearest float");
    let last = Steep.sample_iter(&mut rng).take(400_000).filter(|&x| x == 1f64.next_down()).count();
    // Everything within one and a half spacings of 1 rounds to the last float.
    let expected = 400_000.0 * (0.75 * f64::EPSILON).powf(0.1);
    assert!((last as f64 - expected).abs() < 5.0 * expected.sqrt(), "{last} against {expected}");
}
