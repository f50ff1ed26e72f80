//! Expressions that mean more at the integers than they do over the reals.

use crate::common::{assert_says, generator};
use rvg::sampler;

fn near(found: f64, expected: f64) -> bool {
    (found / expected - 1.0).abs() < 1e-10
}

#[test]
fn a_negative_binomial_as_the_books_write_it() {
    sampler! {
        use rvg::math::ln_choose;
        struct Whole(r: u64) -> u64 { support: 0.., log_pmf: |k| ln_choose(k + r - 1, k) + k as f64 * 0.6f64.ln() }
        struct Real(r: f64) { support: 0.., pmf: |k| ln_choose(k as f64 + r - 1.0, k).exp() * 0.6f64.powi(k as i32) }
    }
    assert!(near(Whole::new(3).unwrap().pmf(2), 6.0 * 0.064 * 0.36));
    assert!(near(Real::new(0.5).unwrap().pmf(0), 0.4f64.sqrt()));
}

#[test]
fn a_remainder_of_either_sign_is_bounded_far_out() {
    sampler! {
        struct Signed() { support: .., log_pmf: |k| (k % 3) as f64 - k.abs() as f64 / 30.0 }
        struct Euclid() { support: .., log_pmf: |k| k.rem_euclid(3) as f64 - k.abs() as f64 / 30.0 }
    }
    let (signed, euclid) = (Signed::new().unwrap(), Euclid::new().unwrap());
    assert!(
        near(signed.pmf(2) / signed.pmf(-2), 4f64.exp()) && near(euclid.pmf(2) / euclid.pmf(-2), 1f64.exp())
    );
}

#[test]
fn a_lone_zero_means_what_it_does_in_rust() {
    sampler! {
        struct Sinc(a: f64) { support: -3..3, pmf: |k| (a * k as f64).sin() / k as f64 }
        struct Ratio() { support: 0.., pmf: |k| k as f64 / k as f64 * (-(k as f64)).exp() }
        struct Capped() { support: -1..=1, pmf: |k| (k as f64 / k as f64).min(2.0) }
        struct Signs() { support: -1..=1, pmf: |k| 2.0 + (-(k as f64)).signum() }
        struct Logarithmic(p: f64) { support: 1.., pmf: |k| p.powi(k as i32) / k as f64 }
    }
    let (rng, words) = (&mut generator("zero"), ["undefined", "at 0"]);
    assert_says(Sinc::new(0.5), &words);
    assert_says(Sinc::sample_once(rng, 0.5), &words);
    assert_says(Ratio::new(), &words);
    assert_says(Ratio::sample_once(rng), &words);
    assert!(near(Capped::new().unwrap().pmf(0), 0.5) && near(Signs::new().unwrap().pmf(0), 0.2));
    assert!(Logarithmic::new(0.5).unwrap().report().is_proved());
}

#[test]
fn the_variable_may_be_lent_to_own_code() {
    use std::collections::BTreeMap;
    sampler! {
        struct Keyed(weights: &BTreeMap<u32, f64>) -> u32 {
            support: 0..100,
            pmf: |k| weights.get(&k).copied().unwrap_or(0.0),
        }
    }
    assert!(near(Keyed::new(&BTreeMap::from([(3, 1.0), (70, 3.0)])).unwrap().pmf(70), 0.75));
}

#[test]
fn a_ratio_of_gammas_that_diverges_is_refused() {
    sampler! {
        struct Masses(r: f64) { support: 0.., log_pmf: |k| ln_gamma(k as f64 + r) - ln_gamma(k as f64 + 1.0) }
        struct Density(r: f64) { support: 0.0.., log_density: |x| ln_gamma(x + r) - ln_gamma(x + 1.0) }
    }
    assert_says(Masses::new(0.5), &["diverges"]);
    assert_says(Density::new(0.5), &["not integrable"]);
}

#[test]
fn the_methods_of_integers_and_matches_are_baked() {
    macro_rules! both {
        (|$k:ident: $ty:ty| $mass:expr) => {{
            sampler! { struct S { support: 0..20, pmf: |$k: $ty| $mass } }
            let mass = |$k: $ty| $mass;
            let total: f64 = (0..20).map(mass).sum();
            assert!((0..20).all(|k| (S.pmf(k) - mass(k) / total).abs() < 1e-12));
        }};
    }
    both!(|k: u32| f64::from(k.abs_diff(7) / 2) + if k.is_multiple_of(3) { 5.0 } else { 0.5 });
    both!(|k: u32| f64::from(12u32.is_multiple_of(k)) + f64::from(k.is_multiple_of(0)));
    both!(|k: i32| f64::from((k - 9).unsigned_abs())
        * if matches!(k, 2 | 5..=11 if k != 6) { 1.0 } else { 4.0 });
}

#[test]
fn a_share_that_is_used_up_leaves_no_mass() {
    sampler! {
        struct Left(n: u32, p: f64) -> u32 { support: 0..=n, pmf: |k| (1.0 - k as f64 / n as f64).powf(p) }
        struct Baked -> u32 { support: 0..=49, log_pmf: |k| 0.05 * (1.0 - k as f64 / 49.0).ln() }
    }
    assert_eq!(Baked.pmf(49), 0.0);
    let rng = &mut crate::common::generator("share");
    // Each of these times its inverse is under 1.
    for n in [49, 98] {
        assert_eq!(Left::new(n, 0.05).unwrap().pmf(n), 0.0);
        assert!((0..20_000).all(|_| Left::sample_once(rng, n, 0.05).unwrap() < n));
        assert_says(Left::new(n, -0.5), &["infinite"]);
    }
}
