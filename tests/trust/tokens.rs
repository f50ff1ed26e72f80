//! Tokens from `macro_rules!` keep their meaning, and a report keeps the user's.

#![deny(warnings)]

use crate::common::{assert_says, generator};
use rand::RngExt;
use rvg::sampler;

fn own(value: f64) -> f64 {
    value
}

#[test]
fn a_fragment_keeps_its_grouping() {
    macro_rules! scaled {
        ($e:expr, $negative:literal) => {
            sampler! {
                struct Opaque(y: &[f64]) {
                    require: y.iter().all(|&y| y < $e * 2.0),
                    support: 0.0..1.0,
                    log_density: |x| x * own($e * 2.0) + own(1.0 - $e) + own($negative.abs()) + own($e),
                }
                struct Proposed { support: 0.0..2.0, density: |_| 1.0, proposal: |rng| $e * rng.random::<f64>(), proposal_density: |_| 1.0 }
            }
        };
    }
    scaled!(1.0 + 1.0, -3f64);
    assert_eq!(Opaque::new(&[3.5]).unwrap().log_density(0.5), 2.0 - 1.0 + 3.0 + 2.0);
    assert_says(Opaque::new(&[4.5]), &["y < (1.0 + 1.0) * 2.0"]);
    assert!(Proposed.check(&mut generator("grouping"), 10_000).p_value() > 1e-4);
}

#[test]
fn names_that_are_spelt_alike_stay_apart() {
    macro_rules! line {
        ($p:ident, $v:ident, $f:ident) => {
            sampler! {
                struct Line($p: f64, x: f64) {
                    support: 0.0..1.0,
                    log_density: |$v| { let (s, own) = (2.0, |v: f64| -v); let $v = 3.0 * $v; $v * s + $p + own(x) + $f($p) },
                }
            }
        };
    }
    line!(s, x, exp);
    assert_eq!(Line::new(0.0, 100.0).unwrap().log_density(0.5), 3.0 + 0.0 - 100.0 + 1.0);
}

#[test]
fn a_body_in_x_can_be_given_to_a_macro() {
    macro_rules! density {
        ($body:expr) => {
            sampler! { struct Given(k: f64) { support: 0.0..1.0, log_density: |x| $body } }
        };
    }
    density!(k * x);
    assert_eq!(Given::new(3.0).unwrap().log_density(0.5), 1.5);
}

#[test]
fn a_report_shows_an_absolute_value() {
    sampler! { struct S { support: -2.0..-1.0, density: |s| s * s } }
    assert!(S.report().to_string().contains("2 * ln|s|"), "{}", S.report());
}
