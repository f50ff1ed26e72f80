//! The keys `hazard` and `survival`, and jumps in a `cdf`.

use crate::common::{assert_says, generator};
use crate::reference::{assert_draws, assert_proved};
use approx::assert_relative_eq;
use rand::RngExt;
use rvg::{SamplerExt, sampler};
use std::f64::consts::{PI, TAU};

#[test]
fn a_hazard_with_a_closed_form_needs_no_table() {
    sampler! {
        struct Bathtub(age: f64, power: f64, wear: f64) {
            support: age..,
            hazard: |t| 0.2 * t.powf(power) + 3e-5 * (wear * t).exp(),
        }
        struct Pieces { support: 0.0.., hazard: |t| if t < 1.0 { 0.5 } else if t >= 3.0 { 0.1 * t } else { 0.0 } }
    }
    for (name, age, wear) in
        [("bathtub", 0.0, 0.094), ("bathtub_at_65", 65.0, 0.094), ("bathtub_without_wear", 0.0, 0.0)]
    {
        let sampler = Bathtub::new(age, -0.5, wear).unwrap();
        assert_proved(name, &sampler, sampler.report());
    }
    let allocations =
        allocation_counter::measure(|| drop(Bathtub::sample_once(&mut generator("once"), 65.0, -0.5, 0.094)));
    assert_eq!(allocations.count_total, 0);
    assert_draws("bathtub_at_65", 3000, &mut |rng| Bathtub::sample_once(rng, 65.0, -0.5, 0.094).unwrap());
    assert_proved("pieces", &Pieces, Pieces.report());

    // e to the −(0.2 + 3e-5 / e).
    assert_says(Bathtub::new(1.0, -2.0, -1.0), &["0.818722", "never fails", "random_bool"]);
    assert_says(Bathtub::sample_once(&mut generator("cured"), 1.0, -2.0, -1.0), &["never fails"]);
    assert_says(Bathtub::new(1e7, -2.0, -1.0), &["random_bool(0.99999998)"]);
    assert_says(Bathtub::new(0.0, -1.0, 0.094), &["integral from t = 0 does not exist"]);
}

#[test]
fn the_slope_of_a_logarithm_is_a_closed_form() {
    sampler! {
        struct LogLogistic(k: f64, scale: f64) {
            support: 0.0..,
            hazard: |t| k / scale * (t / scale).powf(k - 1.0) / (1.0 + (t / scale).powf(k)),
        }
    }
    let allocations =
        allocation_counter::measure(|| drop(LogLogistic::sample_once(&mut generator("once"), 3.0, 2.0)));
    assert_eq!(allocations.count_total, 0);
    let sampler = LogLogistic::new(2.0, 3.0).unwrap();
    assert_relative_eq!(sampler.mean().unwrap(), 1.5 * PI, max_relative = 1e-9);
    assert_eq!(sampler.variance(), None);
}

#[test]
fn a_life_may_last_for_hundreds_of_seasons() {
    sampler! { struct Long(rate: f64) { support: 0.0.., hazard: |t| rate * (TAU * t).sin().exp() } }
    // The mean of e to a sine is I₀(1), and a whole number of seasons leaves nothing else.
    let (sampler, mean) = (Long::new(0.005).unwrap(), 0.005 * 1.266_065_877_752_008_4_f64);
    assert_relative_eq!(sampler.log_density(200.0), 0.005f64.ln() - 200.0 * mean, max_relative = 1e-6);
}

#[test]
fn a_hazard_that_repeats_is_tabulated_for_one_period() {
    sampler! {
        struct Weeks(rate: f64, period: f64) { support: 0.0.., hazard: |d| if d % period < 2.0 { rate } else { 0.0004 } }
        struct Months(rates: &[f64]) { support: 10.0.., hazard: |d| rates[(d / 30.0) as usize % 4] }
        struct Alternate { support: 0.0.., hazard: |d| if (d / 7.0).floor() % 2.0 == 0.0 { 0.03 } else { 0.0 } }
        struct Ageing(rate: f64) { support: 0.0.., hazard: |d| if d % 7.0 < 2.0 { rate * d } else { 0.01 } }
    }
    let weeks = Weeks::new(0.002, 7.0).unwrap();
    assert_draws("weeks", 100_000, &mut |rng| rng.sample(&weeks));
    assert_relative_eq!(weeks.log_density(7001.0), 0.002f64.ln() - 6.002, max_relative = 1e-9);
    let months = Months::new(&[0.003, 0.006, 0.0015, 0.009]).unwrap();
    assert_draws("months", 100_000, &mut |rng| rng.sample(&months));
    assert_proved("alternate", &Alternate, Alternate.report());
    // This one only looks as if it did.
    let ageing = Ageing::new(0.01).unwrap();
    assert_draws("ageing", 100_000, &mut |rng| rng.sample(&ageing));
}

#[test]
fn any_other_hazard_is_tabulated() {
    sampler! {
        struct Seasons { support: 0.0.., hazard: |t| if t % 1.0 < 0.25 { 0.8 } else { 0.1 } * (TAU * t).cos().exp() }
        struct Spike(base: f64) { support: 0.0.., hazard: |t| base + 1e-3 / (1e-6 + (t - 2.0).powi(2)) }
    }
    assert_proved("seasons", &Seasons, Seasons.report());
    let spike = Spike::new(0.1).unwrap();
    assert_proved("narrow_spike", &spike, spike.report());
    // e to the −(π/2 + atan 2000).
    assert_says(Spike::new(0.0), &["0.0432355", "never fails"]);
    assert_says(Spike::new(-0.1), &["`hazard` is negative"]);
}

#[test]
fn a_survival_function_keeps_its_digits_far_out() {
    sampler! { struct Old { support: 100.0.., survival: |t| (-(t / 2.0).powf(1.5)).exp() } }
    assert_proved("weibull_at_100", &Old, Old.report());
}

#[test]
fn a_jump_is_named_wherever_it_is() {
    sampler! {
        struct Censored(end: f64, at: f64) {
            support: 0.0..5.0,
            cdf: |x| if x < at { 0.25 * x.min(end) } else { 1.0 },
        }
    }
    assert_says(Censored::new(2.0, 1.0), &["jump at x = 1,", "atoms: [(1.0, 0.75)]"]);
    assert_says(Censored::new(2.0, 3.0), &["jump at x = 3,", "probability 0.5;"]);
    assert_says(Censored::new(0.0, 3.0), &["jump at x = 3,", "probability 1;"]);
}
