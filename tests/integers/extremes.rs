//! Masses at the limits of floats, of bounds and of the type of a draw.

use crate::common::{SIGNIFICANCE, assert_fits, assert_says, generator};
use crate::laws::Zipf;
use crate::shapes::summed;
use rvg::math::ln_factorial;
use rvg::{SamplerExt, sampler};

fn near(found: f64, expected: f64) -> bool {
    (found / expected - 1.0).abs() < 1e-10
}

#[test]
fn one_draw_far_beyond_the_type_is_an_error() {
    sampler! { struct Level(end: f64) -> u64 { support: 0.., pmf: |k| if (k as f64) < end { 1.0 } else { 0.0 } } }
    let (rng, words) =
        (&mut generator("beyond"), ["beyond the range of `u64`, from 18446744073709551616 on"]);
    for end in [1e30, 1e60, 1e200] {
        assert_says(Level::new(end), &words);
        assert_says(Level::sample_once(rng, end), &words);
    }
    assert!(Zipf::sample_once(rng, u64::MAX, 0.0).is_ok());
}

sampler! {
    use rvg::math::{ln_beta, ln_choose};

    struct BetaBinomial(n: u32, a: f64) -> u32 {
        support: 0..=n,
        log_pmf: |k| ln_choose(n, k) + ln_beta(k as f64 + a, (n - k) as f64 + a),
    }
    struct Softmax(scores: &[f64], temperature: f64) -> usize {
        support: 0..scores.len(),
        log_pmf: |i| scores[i] / temperature,
    }
    struct Catalan(p: f64) -> u16 {
        support: 0..,
        log_pmf: |k| ln_choose(2 * k, k) - (k as f64 + 1.0).ln() + k as f64 * p.ln(),
    }
}

#[test]
fn a_short_list_is_refused_if_rounding_swamps_it() {
    let rng = &mut generator("swamped");
    assert!(near(BetaBinomial::new(10, 1.0).unwrap().pmf(4), 1.0 / 11.0));
    for a in [1e15, 1e20] {
        assert_says(BetaBinomial::new(10, a), &["precision"]);
        assert_says(BetaBinomial::sample_once(rng, 10, a), &["precision"]);
    }
    assert_eq!(Softmax::sample_once(rng, &[1.0, 2.0, 1.5], 1e-300).unwrap(), 1);
}

#[test]
fn probabilities_sum_to_one_under_a_huge_logarithm() {
    let tied = Softmax::new(&[2.0, 1.0, 2.0], 1e-20).unwrap();
    assert!(near(tied.pmf(0), 0.5) && near(tied.mean().unwrap(), 1.0) && near(tied.variance().unwrap(), 1.0));
    assert!(tied.check(&mut generator("tied"), 2000).p_value() > SIGNIFICANCE);
}

#[test]
fn a_tail_that_cancels_beyond_the_type_is_bounded() {
    let catalan = Catalan::new(0.2).unwrap();
    // The generating function is (1 − √(1 − 4p)) / 2p.
    assert!(near(catalan.pmf(0), 0.4 / (1.0 - 0.2f64.sqrt())) && catalan.report().is_proved());
    assert!(Catalan::sample_once(&mut generator("catalan"), 0.2).is_ok());
    assert_says(Catalan::new(0.249_999), &["beyond the range of `u16`"]);
}

#[test]
fn uneven_masses_are_summed_once_or_listed() {
    sampler! {
        struct Odd() { support: 0..200_000, pmf: |k| (k % 2) as f64 }
        struct Ripple() { support: 0..20_000, pmf: |k| 1.0 + 1e-5 * (std::f64::consts::TAU * k as f64).cos() }
    }
    let odd = Odd::new().unwrap();
    assert!(near((0..20_000).map(|k| odd.pmf(k)).sum(), 0.1));
    let ripple = Ripple::new().unwrap();
    assert!(near(ripple.cdf(4999), 0.25) && near(ripple.mean().unwrap(), 9999.5));
}

fn factorial(k: u32) -> f64 {
    (1..=k.min(171)).map(f64::from).product()
}

fn days(k: u32) -> f64 {
    f64::from([1, 7, 365].contains(&k))
}

#[test]
fn own_code_may_overflow_after_its_mass_and_have_lone_masses() {
    sampler! {
        struct Poisson(mean: f64) -> u32 { support: 0.., pmf: |k| mean.powi(k as i32) / factorial(k) }
        struct Days() -> u32 { support: 0.., pmf: |k| days(k) }
    }
    let poisson = Poisson::new(50.0).unwrap();
    let rows = summed(0..200, |k| (k as f64 * 50f64.ln() - ln_factorial(k)).exp());
    assert_fits("overflow", &rows, 20_000, &mut |rng| poisson.try_sample(rng).unwrap().into());
    assert_eq!(poisson.pmf(1000), 0.0);
    assert_says(Poisson::new(150.0), &["infinite at 142"]);
    assert!(near(Days::new().unwrap().pmf(365), 1.0 / 3.0));
}

#[test]
fn own_code_is_searched_at_the_numbers_of_its_definition() {
    fn spike(k: u32, at: u32) -> f64 {
        f64::from(k == at)
    }
    sampler! { struct Two(far: u32) -> u32 { support: 0.., pmf: |k| spike(k, 3) + 3.0 * spike(k, far) } }
    assert!(near(Two::new(123_456).unwrap().pmf(123_456), 0.75));
}

#[test]
fn one_draw_keeps_the_mass_at_the_top_of_a_steep_wall() {
    sampler! {
        struct Walled(mean: f64, wall: f64, slope: f64) {
            support: 0..,
            log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) - slope * (wall - k as f64).max(0.0),
        }
    }
    for (mean, wall, slope) in [(11.3f64, 7, 1e16), (12.6, 10, 1e16), (10.0, 9, 1e200)] {
        let rows = summed(wall..60, |k| (k as f64 * mean.ln() - ln_factorial(k)).exp());
        assert_fits(&format!("wall at {wall}"), &rows, 4_000, &mut |rng| {
            Walled::sample_once(rng, mean, wall as f64, slope).unwrap() as f64
        });
    }
}
