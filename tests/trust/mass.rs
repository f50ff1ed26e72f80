//! Infinite mass is refused, and mass that is not proved finite is said to be so.

use crate::common::{assert_says, generator};
use rvg::sampler;

#[test]
fn a_pole_with_infinite_mass_is_refused_however_strong_or_remote() {
    macro_rules! refused {
        ($($support:expr, |$x:ident| $h:expr => $at:literal;)*) => {$({
            sampler! { struct Table() { support: $support, log_density: |$x| $h } }
            sampler! { #[method(pinv)] struct Inverted() { support: $support, log_density: |$x| $h } }
            let says = ["not integrable", $at];
            assert_says(Table::new(), &says);
            assert_says(Inverted::new(), &says);
            assert_says(Table::sample_once(&mut generator("infinite")), &says);
        })*};
    }
    refused! {
        0.0.., |x| -1.5 * x.ln() + 0.5 / x => "x = 0 ";
        0.0.., |x| -1.5 * x.ln() + 1e-300 / x - x => "x = 0 ";
        0.0.., |x| x.ln().powi(2) - x => "x = 0 ";
        -1.0..1.0, |x| 1.0 / (x * x) => "x = 0 ";
        0.0..1.0, |x| 1.0 / (1.0 - x).sqrt() => "x = 1 ";
        0.0.., |x| -(x - 100.0).powi(2) - x.ln() => "x = 0 ";
    }
}

#[test]
fn a_steep_slope_does_not_hide_a_pole() {
    sampler! { struct Beta(a: f64, b: f64) { support: 0.0..1.0, log_density: |x| (a - 1.0) * x.ln() + (b - 1.0) * (1.0 - x).ln() } }
    for a in [1e4, 1e12, 1e14, 1e15, 1e16] {
        for b in [-1.0, 0.0] {
            assert_says(Beta::new(a, b), &["not integrable", "x = 1 "]);
            assert_says(Beta::sample_once(&mut generator("steep"), a, b), &["not integrable", "x = 1 "]);
        }
    }
    // These have finite mass, or may have, but all of it within a few floats.
    assert_says(Beta::new(1e16, 0.5), &["precision"]);
    assert!(Beta::new(1e20, -1.0).is_err() && Beta::new(1e300, -1.0).is_err());
}

#[test]
fn one_draw_honours_a_demand_for_proof() {
    // Far out even the logarithms of both terms overflow, so the tail is dropped on the strength of what leads up to it.
    sampler! {
        struct Lax() { support: 0.0.., log_density: |x| x.exp().exp() - (1.1 * x).exp().exp() }
        #[proved] struct Strict() { support: 0.0.., log_density: |x| x.exp().exp() - (1.1 * x).exp().exp() }
    }
    assert!(Lax::new().unwrap().report().to_string().contains("integrable (at points only)"));
    assert!(Lax::sample_once(&mut generator("lax")).is_ok());
    assert_says(Strict::new(), &["`#[proved]`", "integrable"]);
    assert_says(Strict::sample_once(&mut generator("strict")), &["`#[proved]`", "integrable"]);
}

#[test]
fn a_tail_is_judged_however_low_the_whole_density_is() {
    sampler! { struct Dagum(a: f64, b: f64) { support: 0.0.., cdf: |x| (1.0 + x.powf(-a)).powf(-b) } }
    assert!(
        Dagum::new(1e-11, 1e11).is_err() && Dagum::sample_once(&mut generator("low"), 1e-11, 1e11).is_err()
    );
    assert!(Dagum::new(2.0, 1e11).is_ok());
}

#[test]
fn a_line_between_two_floats_is_neither_weighed_nor_dropped() {
    sampler! {
        struct Line(from: f64, at: f64, s: f64) {
            support: from..,
            density: |x| (from - x).exp() + (-((x - at) / s).powi(2) / 2.0).exp() / s,
        }
    }
    let rng = &mut generator("line");
    for (at, width) in [(10.0, 3e-16), (10.0, 1e-17), (1.0, 1e-17), (1.0, 1e-200)] {
        assert_says(Line::new(1.0, at, width), &["precision"]);
        assert_says(
            (0..20).try_for_each(|_| Line::sample_once(rng, 1.0, at, width).map(drop)),
            &["precision"],
        );
    }
    assert!((0..20).all(|_| Line::sample_once(rng, 1.0, 10.0, 1e-12).is_ok()));
}
