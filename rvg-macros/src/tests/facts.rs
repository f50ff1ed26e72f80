//! Every fact in the table of functions, against the function's values.

use super::{Generator, is_close};
use crate::ir::{Domain, Growth, Logarithm, Pieces, Plain, Poles, Sign, Unary};
use rand::{RngExt, SeedableRng};

/// Half of the width over which a slope is measured.
const STEP: f64 = 1e-6;

/// Seeded points of ordinary size, and those at which functions break.
fn points() -> Vec<f64> {
    let mut rng = Generator::seed_from_u64(1);
    let random = (0..400).map(|i| rng.random_range(-1.0..1.0) * [0.1, 1.0, 4.0][i % 3]);
    random
        .chain((-6..=6).map(|halves| 0.5 * f64::from(halves)))
        .chain([std::f64::consts::FRAC_PI_2])
        .collect()
}

/// How far a point is from where the facts allow a pole or the end of the domain.
fn room(op: Unary, u: f64) -> f64 {
    let between = |least: f64, most: f64| (u - least).min(most - u);
    let by_domain =
        if let Domain::Within(least, most) = op.facts().domain { between(least, most) } else { 1.0 };
    by_domain.min(match op.facts().poles {
        Poles::NoPole => 1.0,
        Poles::AtZero => u.abs(),
        Poles::NotBetween(least, most) => between(least, most),
        Poles::Periodic => u.cos().abs(),
    })
}

/// The names of the facts that do not hold at `u`.
fn broken(op: Unary, u: f64) -> Vec<&'static str> {
    let (facts, f) = (op.facts(), |u: f64| op.apply_to_number(u));
    let (value, is_inside, far) =
        (f(u), room(op, u) > 0.01, [800.0, -800.0, f64::INFINITY, f64::NEG_INFINITY]);
    let domain = far.into_iter().chain([u]).all(|u| match facts.domain {
        Domain::Total => !f(u).is_nan(),
        Domain::Within(least, most) => f(u).is_nan() != (least..=most).contains(&u),
        Domain::Patchy => true,
    });
    let slope = facts.slope.apply(&[u, value]);
    let [before, after] = [(value - f(u - STEP)) / STEP, (f(u + STEP) - value) / STEP];
    let is_smooth_here = match facts.pieces {
        Pieces::Smooth => true,
        Pieces::Cusp | Pieces::Kink => u.abs() > 0.01,
        Pieces::Steps | Pieces::Rounds => (2.0 * u).fract() != 0.0,
    };
    let sign = match facts.sign {
        Sign::Mixed => true,
        Sign::Positive => value > 0.0,
        Sign::OfArgument => value.partial_cmp(&0.0) == u.partial_cmp(&0.0),
        Sign::Size => value >= 0.0 && (value == 0.0) == (u == 0.0),
        Sign::OfZero => f(0.0).is_sign_positive() && f(-0.0).is_sign_negative(),
        Sign::PositiveAboveZero => u <= 0.0 || value > 0.0,
        Sign::NotNegativeFromZero => u < 0.0 || value >= 0.0,
    };
    let stays_in_range =
        |u: f64| room(op, u) <= 0.0 || f(u).is_normal() || (op.name().starts_with("ln") && f(u) == 0.0);
    let logarithm = match &facts.logarithm {
        Logarithm::Taken => value.abs().ln(),
        Logarithm::Is(form) => form.apply(&[u]),
        Logarithm::Times(factor) => factor * u.abs().ln(),
    };
    let (is_number, is_steady) = (!value.is_nan(), is_inside && is_smooth_here);
    let holds = [
        ("domain", domain),
        ("poles", !is_inside || value.abs() < 1e7),
        ("pieces", !is_steady || is_close(before, after, 1e-2) && (!facts.is_stepped() || after == 0.0)),
        ("slope", !is_steady || slope.is_nan() || is_close(slope, 0.5 * (before + after), 1e-6)),
        ("sign", !is_number || sign),
        (
            "growth",
            facts.growth != Growth::Tame || facts.is_stepped() || far[..2].iter().all(|&u| stays_in_range(u)),
        ),
        ("logarithm", !is_inside || value == 0.0 || is_close(logarithm, value.abs().ln(), 1e-12)),
        (
            "inverse",
            !is_inside || facts.inverse.as_ref().is_none_or(|form| is_close(form.apply(&[value]), u, 1e-9)),
        ),
    ];
    holds.into_iter().filter(|(_, holds)| !holds).map(|(fact, _)| fact).collect()
}

#[test]
fn every_fact_of_every_function_holds() {
    // Nothing is known of `Unknown`, not even its value.
    for &op in Unary::ALL.iter().filter(|&&op| op != Unary::Unknown) {
        for u in points() {
            assert_eq!(broken(op, u), [""; 0], "{op:?} at {u}");
        }
    }
    let points = points();
    for &op in Plain::ALL {
        for (&a, &b) in points.iter().flat_map(|a| points.iter().rev().step_by(3).map(move |b| (a, b))) {
            let (facts, value) = (op.facts(), (op.facts().value)(a, b));
            assert!(!facts.is_total || !value.is_nan(), "{op:?} of {a} and {b}");
            assert!(!facts.keeps_plus || a.min(b) < 0.0 || !(value < 0.0), "{op:?} of {a} and {b}");
            // The second argument of `Either` is another form of the first.
            let b = if op == Plain::Either { a } else { b };
            assert!(facts.on_x.as_ref().is_none_or(|form| is_close(
                form.apply(&[a, b]),
                (facts.value)(a, b),
                1e-15
            )));
        }
    }
}
