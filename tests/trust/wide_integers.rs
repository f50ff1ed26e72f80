//! The integers of a `pmf` are never rounded, and do not panic.

use crate::common::{assert_fits, assert_says, generator, points_at};
use rand::distr::Distribution;
use rvg::sampler;

#[test]
fn a_square_past_53_bits_is_refused_where_it_has_mass() {
    sampler! { struct S(n: u64) -> u64 { support: 0..n, pmf: |k| 1.0 + (k * k % 4) as f64 } }
    assert_says(S::new(1_000_000_000), &["2⁵³"]);
    assert_says(S::sample_once(&mut generator("square"), 1_000_000_000), &["2⁵³"]);
    let (sampler, points) =
        (S::new(90_000_000).unwrap(), [[0.5, 1.0 / 6.0, 0.0], [1.5, 0.5, 0.0], [2.5, 2.0 / 3.0, 0.0]]);
    assert_fits("square", &points, 30_000, &mut |rng| (sampler.sample(rng) % 4) as f64);
}

#[test]
fn so_is_any_other_arithmetic_that_needs_its_last_digits() {
    fn own(n: u64) -> f64 {
        (n % 7) as f64
    }
    sampler! {
        struct Listed() -> u64 { support: 0..200, pmf: |k| (k * k * k * k * k * k * k * k % 7) as f64 }
        struct Sparse() -> u64 { support: 0..1_000_000_000, pmf: |k| if k * k % 1_000_003 == 1 { 1.0 } else { 0.0 } }
        struct Halved() -> u64 { support: 96_000_000..96_000_100, pmf: |k| (k * (k + 1) / 2 % 2) as f64 }
        struct Seeded(seed: u64) -> u64 { support: 0..10, pmf: |k| ((k + seed) % 3) as f64 }
        struct Cast() -> u64 { support: 0..100, pmf: |k| (k * 0x0100_0000_0000_0001) as u8 as f64 }
        struct Cancelled(n: u64) -> u64 { support: 1_000_000_000..1_000_000_009, pmf: |k| (k * k - n * n) as f64 }
        struct Power() -> u64 { support: 0..40, pmf: |k| (3u64.pow(k as u32) % 5) as f64 }
        struct Passed() -> u64 { support: 1_000_000_000..1_000_000_009, pmf: |k| own(k * k) }
        struct Rows(steps: &[u64]) -> u64 { support: 0..9, pmf: |k| steps.iter().map(|s| (k * s % 3) as f64).sum::<f64>() }
    }
    assert_says(Listed::new(), &["2⁵³"]);
    assert_says(Listed::sample_once(&mut generator("listed")), &["2⁵³"]);
    assert_says(Sparse::new(), &["2⁵³"]);
    assert_says(Halved::new(), &["2⁵³"]);
    assert_says(Seeded::new(u64::MAX / 2), &["2⁵³"]);
    assert_says(Cast::new(), &["2⁵³"]);
    assert_says(Cancelled::new(1_000_000_000), &["2⁵³"]);
    assert_says(Power::new(), &["2⁵³"]);
    assert_says(Passed::new(), &["2⁵³"]);
    assert_says(Rows::new(&[1, (1 << 60) + 1]), &["2⁵³"]);
    assert_eq!((Seeded::new(2).unwrap().pmf(1), Rows::new(&[1, 4]).unwrap().pmf(3)), (0.0, 0.0));
}

#[test]
fn wide_integers_that_do_no_harm_are_accepted() {
    sampler! {
        struct Light(centre: f64) -> u64 {
            support: 0..,
            log_pmf: |k| (1.0 + (k * k % 4) as f64).ln() - (k as f64 - centre).powi(2) / 200.0,
        }
        struct Pairs() -> u64 { support: 0..1_000_000_000, pmf: |k| (k * (k + 1) / 2) as f64 }
        struct Guarded() -> u64 { support: 0..1_000_000_000, pmf: |k| if k < 9 { (k * k % 4) as f64 } else { 0.0 } }
    }
    for centre in [100.0, 8e7] {
        let sampler = Light::new(centre).unwrap();
        assert_fits("light", &[[0.5, 1.0 / 3.0, 0.0]], 30_000, &mut |rng| (sampler.sample(rng) % 2) as f64);
    }
    assert_says(Light::new(2e8), &["2⁵³"]);
    let (pairs, points) = (Pairs::new().unwrap(), points_at([2e8, 5e8, 8e8], |k| (k / 1e9).powi(3)));
    assert_fits("pairs", &points, 30_000, &mut |rng| pairs.sample(rng) as f64);
    approx::assert_relative_eq!(Guarded::new().unwrap().pmf(7), 0.25, max_relative = 1e-12);
}

#[test]
fn a_shift_past_the_width_of_its_type_does_not_panic() {
    sampler! {
        struct Baked -> u32 { support: 0.., pmf: |k| 1.0 / (1u64 << k) as f64 }
        struct Built() -> u32 { support: 0.., pmf: |k| 1.0 / (1u64 << k) as f64 }
        struct Rising(n: u32) -> u32 { support: 0..=n, pmf: |k| 1.0 / (1u64 << (n - k)) as f64 }
        struct Halving(n: u32) -> u32 { support: 0.., pmf: |k| (n >> k) as f64 }
        struct Bits(n: u32) -> u32 { support: 0..n, pmf: |k| ((1u64 << k) % 3) as f64 }
    }
    let (built, points) =
        (Built::new().unwrap(), points_at([0.5, 1.5, 2.5, 6.5], |k| 1.0 - 0.5f64.powf(k + 0.5)));
    assert_fits("baked", &points, 30_000, &mut |rng| Baked.sample(rng).into());
    assert_fits("built", &points, 30_000, &mut |rng| built.sample(rng).into());
    assert_fits("once", &points, 1000, &mut |rng| Built::sample_once(rng).unwrap().into());
    approx::assert_relative_eq!(Rising::new(100).unwrap().pmf(99), 0.25, max_relative = 1e-12);
    approx::assert_relative_eq!(Halving::new(12).unwrap().pmf(2), 3.0 / 22.0, max_relative = 1e-12);
    approx::assert_relative_eq!(Bits::new(60).unwrap().pmf(59), 2.0 / 90.0, max_relative = 1e-12);
}

#[test]
fn a_signed_remainder_keeps_its_sign_far_out() {
    sampler! { struct S(first: i64) { support: first.., log_pmf: |k| ((k % 3) as u64).pow(2) as f64 - k as f64 / 30.0 } }
    let sampler = S::new(1).unwrap();
    approx::assert_relative_eq!(
        (sampler.pmf(2) / sampler.pmf(3)).ln(),
        4.0 + 1.0 / 30.0,
        max_relative = 1e-12
    );
}
