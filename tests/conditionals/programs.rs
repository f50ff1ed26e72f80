//! The programs of the topic `conditionals`.

use crate::common::Generator;
use crate::common::programs::{assert_draws, topic};
use rand::distr::Distribution;
use rvg::sampler;

const BAKED: &str = "sphere_form_factor";

/// Two tests for each program, whichever way it names: one through `new` and one through `sample_once`.
macro_rules! both_ways {
    ($($name:ident { $($code:tt)* } $n:literal draws with ($($argument:expr),*);)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];

        $(mod $name {
            use super::*;

            $($code)*

            #[test]
            fn through_new() {
                let sampler = S::new($($argument),*).unwrap();
                assert_draws(stringify!($name), stringify!($($code)*), 200_000, &mut |rng| sampler.sample(rng));
            }

            #[test]
            fn through_sample_once() {
                let draw = &mut |rng: &mut Generator| S::sample_once(rng, $($argument),*).unwrap();
                assert_draws(stringify!($name), stringify!($($code)*), $n, draw);
            }
        })*
    };
}

both_ways! {
    interval_censored_new {
        sampler! { struct S() { support: .., density: |x| normal_cdf(1.0 - x) - normal_cdf(-1.0 - x) } }
    } 30_000 draws with ();

    negative_binomial_dispersion_new {
        sampler! { struct S(y: &[f64], m: f64) { support: 0.0.., log_density: |r| y.iter().map(|&y| ln_gamma(y + r) - ln_gamma(r) + r * (r / (r + m)).ln() + y * (m / (r + m)).ln()).sum::<f64>() - 0.1 * r } }
    } 30_000 draws with (&[3.0, 0.0, 7.0, 2.0, 11.0], 4.0);

    dirichlet_process_concentration_new {
        sampler! { struct S(n: usize, k: usize, a: f64, b: f64) { support: 0.0.., log_density: |x| (a - 1.0 + k as f64) * x.ln() - b * x + ln_gamma(x) - ln_gamma(x + n as f64) } }
    } 30_000 draws with (100_000, 80, 1e-4, 1e-4);

    parabola_times_indicator_new {
        sampler! { #[method(ars)] struct S() { support: -2.0..2.0, density: |x| (1.0 - x * x) * if x.abs() < 1.0 { 1.0 } else { 0.0 } } }
    } 30_000 draws with ();

    plateau_by_nrou_new {
        sampler! { #[method(nrou)] struct S(k: f64, m: f64) { support: -20.0.., log_density: |x| if x < m { k * (x - m) } else if x < m + 1.0 { 0.0 } else if x < m + 3.0 { m + 1.0 - x } else { f64::NEG_INFINITY } } }
    } 30_000 draws with (100.0, 1000.0);

    student_degrees_of_freedom_once {
        sampler! { struct S(n: usize, eta: f64) { support: 0.0.., log_density: |v| 0.5 * n as f64 * v * (0.5 * v).ln() - n as f64 * ln_gamma(0.5 * v) - eta * v } }
    } 30_000 draws with (200, 115.0);

    weibull_mixture_with_frailty_once {
        sampler! { struct S(lp: f64) { support: 0.0.., cdf: |t| 1.0 - (0.3 * (-0.6 * t.powf(1.8)).exp() + 0.7 * (-0.7 * t.powf(0.5)).exp()).powf(lp.exp()) } }
    } 30_000 draws with (-1.5);

    scale_under_half_cauchy_once {
        sampler! { struct S(y: &[f64]) { support: 0.0.., log_density: |s| y.iter().map(|&v| -s.ln() - v * v / (2.0 * s * s)).sum::<f64>() - (1.0 + s * s / 25.0).ln() } }
    } 30_000 draws with (&[-1.2, 0.3, 0.9, 1.4, 2.2, 7.5, 8.1, 9.0]);

    student_location_once {
        sampler! { struct S(y: &[f64]) { support: .., log_density: |m| y.iter().map(|&v| -(1.0 + (v - m).powi(2)).ln()).sum::<f64>() } }
    } 30_000 draws with (&[-1.2, 0.3, 0.9, 1.4, 2.2, 7.5, 8.1, 9.0]);
}

#[test]
fn sphere_form_factor() {
    sampler! { struct S { support: 0.0..20.0, density: |q| (3.0 * (q.sin() - q * q.cos()) / q.powi(3)).powi(2) } }
    sampler! { struct Built() { support: 0.0..20.0, density: |q| (3.0 * (q.sin() - q * q.cos()) / q.powi(3)).powi(2) } }
    let (code, built) = (
        topic("conditionals").find(|program| program["name"] == BAKED).unwrap()["code"].as_str().unwrap(),
        Built::new().unwrap(),
    );
    assert_draws(BAKED, code, 200_000, &mut |rng| S.sample(rng));
    assert_draws(BAKED, code, 200_000, &mut |rng| built.sample(rng));
    assert_draws(BAKED, code, 20_000, &mut |rng| Built::sample_once(rng).unwrap());
}

#[test]
fn every_program_is_a_test() {
    let definition = |name: &str| name.trim_end_matches("_new").trim_end_matches("_once").to_string();
    for program in topic("conditionals") {
        let wanted = definition(program["name"].as_str().unwrap());
        assert!(NAMES.iter().chain(&[BAKED]).any(|name| definition(name) == wanted), "{wanted}");
    }
}
