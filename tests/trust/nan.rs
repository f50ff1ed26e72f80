//! NaN and the sign of zero mean what they do in Rust.

use crate::common::{assert_fits, assert_says, by_quadrature};
use rand::distr::Distribution;
use rvg::sampler;

/// Tests draws, baked and built and one at a time, against the same text as plain Rust.
macro_rules! as_in_rust {
    ($($name:ident: |$x:ident| $density:expr;)*) => {$(
        #[test]
        #[allow(clippy::neg_cmp_op_on_partial_ord, clippy::manual_clamp, clippy::erasing_op, clippy::eq_op)]
        fn $name() {
            sampler! { struct Baked { support: -3.0..3.0, density: |$x| $density } struct Built() { support: -3.0..3.0, density: |$x| $density } }
            let (points, built) = (by_quadrature(-3.0, 3.0, |$x: f64| f64::ln($density)), Built::new().unwrap());
            assert_fits("baked", &points, 30_000, &mut |rng| Baked.sample(rng));
            assert_fits("built", &points, 30_000, &mut |rng| built.sample(rng));
            assert_fits("once", &points, 1000, &mut |rng| Built::sample_once(rng).unwrap());
        }
    )*};
}

as_in_rust! {
    max_of_a_root: |x| (4.0 - x * x).sqrt().max(0.0);
    min_of_a_logarithm: |x| (x * (2.0 - x)).ln().min(-0.5).exp();
    both_operands: |x| (x - 1.0).sqrt().max((-x).powf(1.5)).max(0.2);
    at_least: |x| if x.sqrt() >= 1.0 { 1.0 } else { 0.1 };
    at_most: |x| if (x / 2.0).asin() <= 0.3 { 1.0 } else { 0.1 };
    below: |x| if (x * (x - 1.0)).ln() < 0.0 { 1.0 } else { 0.1 };
    not_below: |x| if !(x.acosh() < 1.0) { 1.0 } else { 0.1 };
    unequal: |x| if 0.0 * x.sqrt() != 0.0 { 1.0 } else { 0.1 };
    equal: |x| if x.ln() - x.ln() == 0.0 { 1.0 } else { 0.1 };
    contains: |x| if (0.5..=9.0).contains(&x.sqrt().powi(2)) || (..=-1.0).contains(&x.ln()) { 1.0 } else { 0.1 };
    clamp_passes_it_on: |x| x.sqrt().clamp(1.0, 1.5).max(0.1);
    signum_passes_it_on: |x| x.ln().signum().min(3.0) + 1.5;
    power_of_zero: |x| x.sqrt().powi(0) + x * x;
    power_of_one: |x| 1f64.powf(x.sqrt()) + x * x;
    power_of_one_on_a_stretch: |x| x.max(1.0).powf(x.ln());
    power_of_zero_on_a_stretch: |x| (x + 1.0).sqrt().powf(x.max(0.0));
    count_from_a_cast: |x| (0..2 + (-4f64).sqrt() as usize).map(|k| (x - k as f64).abs()).sum::<f64>();
    count_from_a_comparison: |x| (0..if (-1f64).ln() + 1.0 <= 0.0 { 1 } else { 3 }).map(|k| (x - k as f64).abs()).sum::<f64>();
    negative_zero: |x| (-x.max(0.0)).signum() + (0.0 * x).signum() + 2.5;
    zero_by_cancelling: |x| (-(x.max(1.0) - 1.0)).signum() + (-(x - x)).signum() + x.max(0.0) + 2.5;
    angle_of_a_cancelled_zero: |x| x.atan2(x - x) + 2.0;
    angle_of_a_zero: |x| (-0.0f64).atan2(x) + x.atan2(-0.0) + 6.0;
}

#[test]
fn a_term_that_cancels_is_still_undefined() {
    sampler! {
        struct Times() { support: -1.0..1.0, log_density: |x| 0.0 * x.ln() }
        struct Minus() { support: -1.0..1.0, log_density: |x| x.sqrt() - x.sqrt() }
        struct Clamped() { support: -1.0..1.0, density: |x| x.sqrt().clamp(0.0, 1.0) }
        struct Branch(a: f64, b: f64) { support: -1.0..1.0, log_density: |x| if x < 0.0 { x * (a / b) } else { x } }
        struct Own() { support: -1.0..1.0, log_density: |x| std::hint::black_box(x) + (x * (x - 0.5)).sqrt().ln() }
    }
    assert_says(Times::new(), &["undefined"]);
    assert_says(Minus::new(), &["undefined"]);
    assert_says(Clamped::new(), &["undefined"]);
    assert_says(Branch::new(0.0, 0.0), &["undefined"]);
    assert_says(Own::new(), &["undefined"]);
}

#[test]
fn require_is_false_of_nan() {
    sampler! {
        struct Root(a: f64) { require: a.sqrt() >= 0.0, support: 0.0..1.0, density: |x| x }
        struct Ratio(a: f64, b: f64) { require: a / b <= 1.0, support: 0.0..1.0, density: |x| x }
        struct Negated(a: f64) { require: !(a.ln() >= 0.0), support: 0.0..1.0, density: |x| x }
    }
    assert_says(Root::new(-1.0), &["`require`"]);
    assert_says(Ratio::new(0.0, 0.0), &["`require`"]);
    assert!(Root::new(1.0).is_ok() && Ratio::new(0.0, 1.0).is_ok() && Negated::new(-1.0).is_ok());
}

#[test]
fn a_parameter_keeps_the_sign_of_its_zero() {
    sampler! { struct S(a: f64) { support: 1.0..2.0, log_density: |x| (a * x).signum() + a.atan2(-x) } }
    for a in [0.0, -0.0f64] {
        assert_eq!(S::new(a).unwrap().log_density(1.5), a.signum() + a.atan2(-1.5));
    }
}

#[test]
fn a_guard_that_the_support_makes_needless_costs_no_proof() {
    sampler! { #[method(ars)] #[proved] struct S(k: f64) { require: k > 0.0, support: 0.0.., log_density: |x| k * x.ln().min(1.0) - x } }
    assert!(!S::new(2.0).unwrap().report().to_string().contains("if x < 0"));
}

#[test]
fn a_baked_loop_may_end_where_a_comparison_with_nan_says() {
    sampler! {
        struct S {
            support: 0.0..1.0,
            density: |x| 1.0 + (0..if (-0.03f64).ln() > 1.5 { 2 } else { 3 }).map(|i| x * i as f64).sum::<f64>(),
        }
    }
    assert!((S.log_density(0.5) - 2.5f64.ln()).abs() < 1e-12);
}
