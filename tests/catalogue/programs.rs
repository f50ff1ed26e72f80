//! The programs of the topic `cliffs`.

use crate::common::Generator as X;
use crate::common::programs::topic;
use rand::distr::Distribution;
use rand::{RngExt, SeedableRng};
use rvg::sampler;

fn doses() -> Vec<f64> {
    (0..20).map(|i| f64::from(i) / 9.5 - 1.0).collect()
}

fn responses() -> Vec<f64> {
    (0..20).map(|i| f64::from(u8::from(i % 3 > 0))).collect()
}

crate::programs! {
    cloglog_as_printed_once {
        sampler! { struct S(d: &[f64], y: &[f64]) { support: .., log_density: |b| -b * b / 200.0 + d.iter().zip(y).map(|(&d, &y)| { let p = 1.0 - (-(b * d).exp()).exp(); y * p.ln() + (1.0 - y) * (1.0 - p).ln() }).sum::<f64>() } }
    } 10_000 draws of (d, y) = (doses(), responses()), |rng| S::sample_once(rng, &d, &y).unwrap();

    rows_as_vectors_once {
        sampler! { struct S(z: &[Vec<f64>], y: &[f64], j: usize) { support: .., log_density: |b| -b * b / 200.0 + z.iter().zip(y).map(|(row, &y)| y * b * row[j] - (b * row[j]).exp()).sum::<f64>() } }
    } 10_000 draws of (z, y) = (doses().iter().map(|&d| vec![1.0, d]).collect::<Vec<_>>(), responses()), |rng| S::sample_once(rng, &z, &y, 1).unwrap();

    johnson_su_with_a_logarithm_once {
        sampler! { struct S(a: f64, b: f64) { support: .., density: |x| (-(a + b * (x + (x * x + 1.0).sqrt()).ln()).powi(2) / 2.0).exp() / (x * x + 1.0).sqrt() } }
    } 20_000 draws of () = (), |rng| S::sample_once(rng, 2.55, 2.25).unwrap();

    delay_in_whole_days_new {
        sampler! { struct S(a: f64, r: f64) -> u64 { support: 0.., pmf: |k| rvg::math::gamma_p(a, r * (k as f64 + 1.0)) - rvg::math::gamma_p(a, r * k as f64) } }
    } 200_000 draws of s = S::new(2.3, 0.4).unwrap(), |rng| s.sample(rng) as f64;

    delay_in_whole_days_once {
        sampler! { struct S(a: f64, r: f64) -> u64 { support: 0.., pmf: |k| rvg::math::gamma_p(a, r * (k as f64 + 1.0)) - rvg::math::gamma_p(a, r * k as f64) } }
    } 20_000 draws of () = (), |rng| S::sample_once(rng, 2.3, 0.4).unwrap() as f64;

    clayton_conditional_once {
        sampler! { struct S(u: f64, t: f64) { support: 0.0..1.0, cdf: |v| u.powf(-t - 1.0) * (u.powf(-t) + v.powf(-t) - 1.0).powf(-1.0 / t - 1.0) } }
    } 20_000 draws of () = (), |rng| S::sample_once(rng, 0.3, 2.0).unwrap();

    generalised_poisson_once {
        sampler! { struct S(t: f64, l: f64) -> u64 { support: 0.., log_pmf: |k| (k as f64 - 1.0) * (t + l * k as f64).ln() - l * k as f64 - ln_gamma(k as f64 + 1.0) } }
    } 20_000 draws of () = (), |rng| S::sample_once(rng, 3.0, 0.8).unwrap() as f64;

    generalised_hyperbolic_once {
        sampler! { struct S(p: f64, a: f64, b: f64) { support: .., density: |x| { let q = (1.0 + x * x).sqrt(); (b * x).exp() * rvg::math::bessel_k(p - 0.5, a * q) * q.powf(p - 0.5) } } }
    } 20_000 draws of () = (), |rng| S::sample_once(rng, 1.3, 1.5, -0.5).unwrap();

    hazard_by_season {
        sampler! { struct S { support: 0.0.., hazard: |d| if d % 365.0 < 90.0 { 0.002 } else { 0.0004 } } }
    } 200_000 draws of () = (), |rng| S.sample(rng);

    pole_on_a_small_stack {
        sampler! { struct S(p: f64) { support: -1.0..1.0, density: |x| x.abs().powf(-p) * (2.0 + (5.0 * x).sin()) } }
    } 10_000 draws of () = {
        let draws = || (0..20).for_each(|seed| _ = S::sample_once(&mut X::seed_from_u64(seed), 0.5).unwrap());
        std::thread::Builder::new().stack_size(crate::STACK).spawn(draws).unwrap().join().unwrap();
    }, |rng| rng.random();
}

#[test]
fn every_program_is_here() {
    assert!(topic("cliffs").all(|program| DRAWN.iter().any(|name| program["name"] == *name)));
}
