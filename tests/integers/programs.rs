//! The programs of the topic `discrete`.

use crate::common::programs::{squeezed, topic};
use rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    conway_maxwell {
        sampler! { struct S { support: 0.., log_pmf: |k: u32| k as f64 * 10f64.ln() - 1.5 * ln_gamma(k as f64 + 1.0) } }
    } 200_000 draws of () = (), |rng| S.sample(rng) as f64;

    poisson_huge_mean_new {
        sampler! { struct S(mean: f64) -> u64 { require: mean > 0.0, support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) } }
    } 200_000 draws of s = S::new(1e9).unwrap(), |rng| s.sample(rng) as f64;

    poisson_huge_mean_once {
        sampler! { struct S(mean: f64) -> u64 { require: mean > 0.0, support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) } }
    } 50_000 draws of () = (), |rng| S::sample_once(rng, 1e9).unwrap() as f64;

    poisson_family_once {
        sampler! { #[bake(mean = 0.01..=1000.0)] struct S(mean: f64) -> u64 { require: mean > 0.0, support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) } }
    } 50_000 draws of () = (), |rng| S::sample_once(rng, 13.7).unwrap() as f64;

    zeta {
        sampler! { struct S -> u64 { support: 1.., pmf: |k| (k as f64).powf(-2.5) } }
    } 200_000 draws of () = (), |rng| S.sample(rng) as f64;

    weights_new {
        sampler! { struct S(w: &[f64]) -> usize { support: 0..w.len(), pmf: |i| w[i] } }
    } 200_000 draws of s = S::new(&[3.0, 0.0, 1e-3, 7.0, 2.0]).unwrap(), |rng| s.sample(rng) as f64;

    weights_once {
        sampler! { struct S(w: &[f64]) -> usize { support: 0..w.len(), pmf: |i| w[i] } }
    } 50_000 draws of () = (), |rng| S::sample_once(rng, &[3.0, 0.0, 1e-3, 7.0, 2.0]).unwrap() as f64;
}

/// Those that must not compile are in `tests/ui`.
#[test]
fn every_program_is_a_test() {
    for program in topic("discrete") {
        let (name, code) = (program["name"].as_str().unwrap(), program["code"].as_str().unwrap());
        let refused = std::fs::read_to_string(format!("{}/tests/ui/{name}.rs", env!("CARGO_MANIFEST_DIR")));
        assert!(DRAWN.contains(&name) || squeezed(&refused.unwrap()).contains(&squeezed(code)), "{name}");
    }
}
