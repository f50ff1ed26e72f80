//! `pdf`, `ln_pdf`, `mean` and `variance`.

use crate::common::points;
use crate::{Gamma, Moved, Normal};
use rvg::{SamplerExt, sampler};
use std::f64::consts::PI;

#[track_caller]
fn assert_moments(sampler: &impl SamplerExt, mean: Option<f64>, variance: Option<f64>) {
    let scale = variance.map_or(1.0, f64::sqrt);
    for (found, expected, scale) in [(sampler.mean(), mean, scale), (sampler.variance(), variance, 0.0)] {
        let near =
            |(found, expected): (f64, f64)| (found - expected).abs() <= 1e-9 * expected.abs().max(scale);
        assert!(found.zip(expected).map_or(found == expected, near), "{found:?} is not {expected:?}");
    }
}

fn own(x: f64) -> f64 {
    x * (-x).exp()
}

fn own_cdf(x: f64) -> f64 {
    -(-x).exp_m1()
}

fn own_power(x: f64, power: f64) -> f64 {
    x.powf(power)
}

sampler! {
    struct Pareto(power: f64, least: f64) { support: least.., density: |x| x.powf(-1.0 - power) }
    struct OwnPareto(power: f64) { support: 1.0.., density: |x| own_power(x, -1.0 - power) }
    struct OwnParetoCdf(power: f64) { support: 1.0.., cdf: |x| 1.0 - own_power(x, -power) }
    struct OwnCauchy() { support: .., density: |x| 1.0 / (1.0 + own_power(x, 2.0)) }
    struct Tabulated(power: f64) { support: 0.0.., hazard: |t| power * t / (1.0 + t * t) }
    struct Delayed(shape: f64, start: f64) { support: start.., log_density: |x| (shape - 1.0) * (x - start).ln() - x }
    struct Zeta -> u64 { support: 1.., pmf: |k| (k as f64).powf(-2.02) }
    struct Levy { support: 0.0.., density: |x| x.powf(-1.5) * (-0.5 / x).exp() }
    struct Sinc { support: -1.0..1.0, density: |x| x.sin() / x }
    struct Student(nu: f64) { require: nu > 0.0, support: .., density: |x| (1.0 + x * x / nu).powf(-(nu + 1.0) / 2.0) }
    struct Beta(a: f64, b: f64) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) }
    struct Needle { support: .., density: |x| (-x * x / 2.0).exp() + 1e4 * (-((x - 50.0) / 1e-4).powi(2) / 2.0).exp() }
    struct Logistic { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) }
    struct Own() { support: 0.0.., density: |x| own(x) }
    struct OwnCdf() { support: 0.0.., cdf: |x| own_cdf(x) }
    struct Barely { support: 2.0.., density: |x| 1.0 / (x * x * x.ln()) }
}

#[test]
fn the_density_is_normalised() {
    let cases: [(&str, &dyn Fn(f64) -> f64); 8] = [
        ("normal", &|x| Normal.pdf(x)),
        ("normal_far_and_wide", &|x| Moved::new(-3e12, 1e9).unwrap().pdf(x)),
        ("gamma_twentieth", &{
            let gamma = Gamma::new(0.05).unwrap();
            move |x| gamma.pdf(x)
        }),
        ("cauchy", &{
            let cauchy = Student::new(1.0).unwrap();
            move |x| cauchy.clone().pdf(x)
        }),
        ("beta_500_300", &{
            let beta = Beta::new(500.0, 300.0).unwrap();
            move |x| beta.pdf(x)
        }),
        ("needle", &|x| Needle.pdf(x)),
        ("logistic", &|x| Logistic.pdf(x)),
        ("gamma_2", &{
            let own = Own::new().unwrap();
            move |x| own.pdf(x)
        }),
    ];
    for (name, pdf) in cases {
        for [x, _, density] in points(name) {
            assert!((pdf(x) / density - 1.0).abs() < 1e-9, "{name} at {x}: {} is not {density}", pdf(x));
        }
    }
    assert!((Normal.ln_pdf(100.0) + 5000.0 + 0.5 * (2.0 * PI).ln()).abs() < 1e-9);
    assert_eq!([Gamma::new(2.0).unwrap().pdf(-1.0), Normal.pdf(f64::INFINITY)], [0.0; 2]);
    assert!((OwnCdf::new().unwrap().pdf(2.0) / (-2f64).exp() - 1.0).abs() < 1e-9);
}

#[test]
fn moments_are_those_of_the_textbooks() {
    assert_moments(&Normal, Some(0.0), Some(1.0));
    assert_moments(&Moved::new(1.0, 1e-5).unwrap(), Some(1.0), Some(1e-10));
    assert_moments(&Needle, Some(25.0), Some(625.0 + 0.5 + 0.5e-8));
    assert_moments(&Logistic, Some(0.0), Some(PI * PI / 3.0));
    assert_moments(&Own::new().unwrap(), Some(2.0), Some(2.0));
    assert_moments(&OwnCdf::new().unwrap(), Some(1.0), Some(1.0));
    for shape in [0.001, 0.05, 1.0, 7.5, 1e4] {
        assert_moments(&Gamma::new(shape).unwrap(), Some(shape), Some(shape));
    }
    assert_moments(&Delayed::new(0.05, 1.0).unwrap(), Some(1.05), Some(0.05));
    for (a, b) in [(0.5, 0.5), (3.0, 0.1), (500.0, 300.0), (0.01, 0.01), (1.0, 0.01), (5.0, 0.001)] {
        let variance = a * b / ((a + b) * (a + b) * (a + b + 1.0));
        assert_moments(&Beta::new(a, b).unwrap(), Some(a / (a + b)), Some(variance));
    }
}

#[test]
fn a_moment_exists_only_under_a_light_enough_tail() {
    for nu in [0.5, 1.0, 1.01, 1.5, 2.0, 2.01, 2.2, 30.0] {
        assert_moments(
            &Student::new(nu).unwrap(),
            (nu > 1.0).then_some(0.0),
            (nu > 2.0).then_some(nu / (nu - 2.0)),
        );
    }
    assert_moments(&Barely, None, None);
    assert_moments(&Zeta, Some(31.095_233_033_51), None);
}

fn pareto_moments(power: f64) -> [Option<f64>; 2] {
    let mean = power / (power - 1.0);
    [(power > 1.0).then_some(mean), (power > 2.0).then_some(mean / ((power - 1.0) * (power - 2.0)))]
}

#[test]
fn a_tail_goes_on_where_its_values_end() {
    for power in [1.0, 2.0, 2.05] {
        let [mean, variance] = pareto_moments(power);
        assert_moments(&OwnPareto::new(power).unwrap(), mean, variance);
    }
    for power in [1.0, 2.0] {
        let [mean, variance] = pareto_moments(power);
        assert_moments(&OwnParetoCdf::new(power).unwrap(), mean, variance);
    }
    assert_moments(&OwnCauchy::new().unwrap(), None, None);
    assert_moments(&Tabulated::new(1.0).unwrap(), None, None);
    assert_moments(&Tabulated::new(2.0).unwrap(), Some(PI / 2.0), None);
}

#[test]
fn moments_at_extreme_scales() {
    assert_moments(&Pareto::new(1.01, 1e70).unwrap(), Some(101e70), None);
    assert_moments(&Pareto::new(1.0001, 1.0).unwrap(), Some(10_001.0), None);
    assert_moments(&Moved::new(1e200, 1e200).unwrap(), Some(1e200), None);
}

#[test]
fn where_a_formula_is_nan_the_density_is_its_limit() {
    assert_eq!(Levy.pdf(0.0), 0.0);
    assert!((Sinc.pdf(0.0) * 2.0 * 0.946_083_070_367_183 - 1.0).abs() < 1e-9);
    assert!(Sinc.pdf(f64::NAN).is_nan());
}
