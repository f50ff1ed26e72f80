//! The programs of the topic `trust`.

use crate::common::programs::{squeezed, topic};
use rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    rate_from_timestamps_new {
        sampler! { struct S(a: &[f64], b: &[f64]) { support: 0.0.., log_density: |r| a.iter().zip(b).map(|(&s, &e)| r.ln() - r * (e - s)).sum::<f64>() } }
    } 100_000 draws of s = {
        let (a, b) = &*super::TIMESTAMPS;
        S::new(a, b).unwrap()
    }, |rng| s.sample(rng);

    half_of_a_constant_new {
        const N: usize = 5; sampler! { struct S() { support: 0.0.., log_density: |x| (N / 2) as f64 * x.ln() - x } }
    } 100_000 draws of s = S::new().unwrap(), |rng| s.sample(rng);

    half_under_max_new {
        sampler! { struct S(n: usize) { support: 0.0.., log_density: |x| (n / 2).max(1) as f64 * x.ln() - x } }
    } 100_000 draws of s = S::new(5).unwrap(), |rng| s.sample(rng);

    erlangs_overflow_new {
        sampler! { struct S(n: i32) { support: 0.0.., density: |x| (0..n).map(|k| x.powi(k) * (-x).exp() / gamma(k as f64 + 1.0)).sum::<f64>() } }
    } 100_000 draws of s = S::new(200).unwrap(), |rng| s.sample(rng);

    max_hides_nan {
        sampler! { struct S { support: -3.0..3.0, density: |x| (4.0 - x * x).sqrt().max(0.0) } }
    } 100_000 draws of s = S, |rng| s.sample(rng);

    comparison_with_nan {
        sampler! { struct S { support: -1.0..3.0, density: |x| if x.sqrt() >= 1.0 { 1.0 } else { 0.0 } } }
    } 100_000 draws of s = S, |rng| s.sample(rng);

    solved_cdf_crosses_zero {
        sampler! { struct S { support: -0.729..1.331, cdf: |x| (x.cbrt() + 0.9) / 2.0 } }
    } 100_000 draws of s = S, |rng| s.sample(rng);

    local_hides_parameter_new {
        macro_rules! normal { ($p:ident) => { sampler! { struct S($p: f64) { support: .., log_density: |x| { let s = 2.0; -((x - $p) / s).powi(2) / 2.0 } } } } } normal!(s);
    } 100_000 draws of s = S::new(7.0).unwrap(), |rng| s.sample(rng);

    fragment_loses_grouping_new {
        fn own(v: f64) -> f64 { v } macro_rules! normal { ($e:expr) => { sampler! { struct S() { support: .., log_density: |x| -(x - own($e * 2.0)).powi(2) / 2.0 } } } } normal!(1.0 + 1.0);
    } 100_000 draws of s = S::new().unwrap(), |rng| s.sample(rng);

    own_function_far_mode_new {
        fn bell(x: f64, m: f64) -> f64 { (-(x - m).powi(2) / 2.0).exp() } sampler! { struct S(m: f64) { support: .., density: |x| bell(x, 0.0) + bell(x, m) } }
    } 100_000 draws of s = S::new(2020.0).unwrap(), |rng| s.sample(rng);
}

#[test]
fn own_quantile_falls_new() {
    fn own(u: f64) -> f64 {
        -u.ln()
    }
    sampler! { struct S() { support: 0.0..2.0, quantile: |u| own(u) } }
    crate::common::assert_says(S::new(), &["`quantile` decreases"]);
}

#[test]
fn every_program_is_a_test() {
    for program in topic("trust") {
        let (name, code) = (program["name"].as_str().unwrap(), program["code"].as_str().unwrap());
        if program["expect"] == "error" {
            let refused = std::fs::read_to_string(format!("tests/ui/{name}.rs")).expect(name);
            assert!(squeezed(&refused).contains(&squeezed(code)), "{name}");
        } else {
            assert!(DRAWN.contains(&name) || name == "own_quantile_falls_new", "{name}");
        }
    }
}
