//! The formulas that are derived from random definitions, against numbers.

use super::{Generator, WRONG_REWRITE, is_close, model};
use crate::algebra::{Build, partial};
use crate::check::Interpreted;
use crate::eval::{Constants, Program};
use crate::ir::{Graph, Jumps, Node, form};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::formulas::{Curve, WarpedCurvature, WarpedCurve, WarpedSlope};
use rvg_runtime::methods::Table;
use rvg_runtime::{About, Bounds, Fault, Interval, Method, Model as _, Plan, Real, Sampler, Variable, Wide};
use std::rc::Rc;

/// A value and its first two derivatives, by the chain rule on numbers: nothing that the graph does.
type Jet = [f64; 3];
type Function = Rc<dyn Fn(f64) -> Jet>;
type Rule = fn(f64) -> Jet;

const FUNCTIONS: &[(&str, Rule)] = &[
    ("exp(#.sin())", |a| [1.0, a.cos(), a.cos().powi(2) - a.sin()].map(|factor| factor * a.sin().exp())),
    ("#.cos()", |a| [a.cos(), -a.sin(), -a.cos()]),
    ("#.atan()", |a| [a.atan(), 1.0 / (1.0 + a * a), -2.0 * a / (1.0 + a * a).powi(2)]),
    ("#.tanh()", |a| [a.tanh(), a.cosh().powi(-2), -2.0 * a.tanh() / a.cosh().powi(2)]),
    ("#.powi(3)", |a| [a.powi(3), 3.0 * a * a, 6.0 * a]),
    ("#.abs()", |a| [a.abs(), a.signum(), 0.0]),
    ("#.max(0.3)", |a| [a.max(0.3), f64::from(a > 0.3), 0.0]),
    ("#.hypot(1.0)", |a| [a.hypot(1.0), a / a.hypot(1.0), a.hypot(1.0).powi(-3)]),
    ("#.asinh()", |a| [a.asinh(), 1.0 / a.hypot(1.0), -a * a.hypot(1.0).powi(-3)]),
    ("#.cosh().ln()", |a| [a.cosh().ln(), a.tanh(), a.cosh().powi(-2)]),
    ("(1.0 + #.exp()).ln()", |a| {
        [a.exp().ln_1p(), 1.0 / (1.0 + (-a).exp()), 0.25 / (0.5 * a).cosh().powi(2)]
    }),
    ("(1.0 - #.cos())", |a| [1.0 - a.cos(), a.sin(), a.cos()]),
    ("(2.0 / (2.0 + #.sin()))", |a| {
        let inverse = 1.0 / (2.0 + a.sin());
        [1.0, -a.cos() * inverse, inverse * (a.sin() + 2.0 * a.cos().powi(2) * inverse)]
            .map(|factor| 2.0 * factor * inverse)
    }),
    ("{ let t = #; if t < 0.2 { t * t } else { 1.0 - t } }", |a| {
        if a < 0.2 { [a * a, 2.0 * a, 2.0] } else { [1.0 - a, -1.0, 0.0] }
    }),
    ("{ let t = #; (t.exp() + 2.0 * (-t).exp()).ln() }", |a| {
        let shifted = a - 0.5 * 2f64.ln();
        [(a.exp() + 2.0 * (-a).exp()).ln(), shifted.tanh(), shifted.cosh().powi(-2)]
    }),
];

/// The value of the parameter `p`.
const PARAMETER: f64 = -0.7;

fn random_expression(rng: &mut Generator, depth: u32) -> (String, Function) {
    let constant = f64::from(rng.random_range(1..40)) / 16.0;
    match rng.random_range(if depth == 0 { 0..4 } else { 3..12 }) {
        0 => (format!("{constant:?}"), Rc::new(move |_| [constant, 0.0, 0.0])),
        1 => ("p".into(), Rc::new(|_| [PARAMETER, 0.0, 0.0])),
        2 | 3 => ("x".into(), Rc::new(|x| [x, 1.0, 0.0])),
        4..8 => {
            let ((text, inner), &(pattern, rule)) =
                (random_expression(rng, depth - 1), FUNCTIONS.choose(rng).unwrap());
            let chain = move |x| {
                let ([_, slope, curve], outer) = (inner(x), rule(inner(x)[0]));
                [outer[0], outer[1] * slope, outer[2] * slope * slope + outer[1] * curve]
            };
            (pattern.replace('#', &format!("({text})")), Rc::new(chain))
        }
        choice => {
            let ((left, f), (right, g)) =
                (random_expression(rng, depth - 1), random_expression(rng, depth - 1));
            let combine = move |x| match (choice, f(x), g(x)) {
                (8, a, b) => [0, 1, 2].map(|k| a[k] + b[k]),
                (9, a, b) => [0, 1, 2].map(|k| a[k] - b[k]),
                (_, a, b) => {
                    [a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + 2.0 * a[1] * b[1] + a[0] * b[2]]
                }
            };
            (format!("({left}) {} ({right})", ["+", "-", "*", "*"][choice - 8]), Rc::new(combine))
        }
    }
}

fn jet<T: Real>(target: &Interpreted, x: T) -> [T; 3] {
    let Curve { h, slope, curve } = target.fields(x);
    [h, slope, curve]
}

/// Calls `test` with random log-densities on −2..2.
fn for_random_densities(count: u64, mut test: impl FnMut(&mut Generator, &str, &Interpreted, &Function)) {
    for seed in 0..count {
        let mut rng = Generator::seed_from_u64(seed);
        let (text, function) = random_expression(&mut rng, 4);
        let model = model(&format!("support: -2.0..2.0, log_density: |x| {text}"));
        test(&mut rng, &text, &Interpreted::new(&model, &[PARAMETER]), &function);
    }
}

#[test]
fn symbolic_derivatives_match_the_chain_rule_on_numbers() {
    for_random_densities(1500, |rng, text, target, function| {
        let x = rng.random_range(-2.0..2.0);
        let mut found = jet(target, x);
        found[0] += target.spec().offset;
        for (found, expected) in
            found.into_iter().zip(function(x)).filter(|(_, expected)| expected.abs() < 1e6)
        {
            assert!(
                (found - expected).abs() < 1e-8 * (1.0 + expected.abs()),
                "{text} at {x}: {found} for {expected}"
            );
        }
    });
}

#[test]
fn a_change_of_variable_keeps_the_density_and_encloses_its_derivatives() {
    type Map = fn(f64) -> f64;
    // Each has a term that asks for it, x(t), and ln|x′| up to a constant.
    let warps: [(Variable, &str, &str, Map, Map); 4] = [
        (Variable::Log, "0.0..", "x.powi(3).ln() / x", f64::exp, |t| t),
        (Variable::LogAbove, "p..", "(2.0 * (x - p)).ln()", |t| PARAMETER + t.exp(), |t| t),
        (Variable::LogBelow, "..1.0", "(-x).ln_1p()", |t| 1.0 - t.exp(), |t| t),
        (
            Variable::Logit,
            "-1.0..1.0",
            "(p - x * x) / (1.0 - x * x)",
            |t| (0.5 * t).tanh(),
            |t| -2.0 * (2.0 * (0.5 * t).cosh()).ln(),
        ),
    ];
    for seed in 0..400 {
        let (mut rng, (variable, support, singular, place, stretch)) =
            (Generator::seed_from_u64(seed), warps[seed as usize % 4]);
        let text = format!(
            "support: {support}, log_density: |x| {singular} + (x * x).sin() + {}",
            random_expression(&mut rng, 3).0
        );
        let model = model(&text);
        assert_eq!(model.derived.warp.map(|warp| warp.variable), Some(variable), "{text}");
        let (target, t, width) = (
            Interpreted::new(&model, &[PARAMETER]),
            rng.random_range(-2.0..1.0),
            rng.random_range(0.01..0.5),
        );
        let [first, last]: [WarpedCurve<f64>; 2] = [t, t + width].map(|t| target.fields(t));
        let expected = target.value(place(t)) + stretch(t);
        assert!(
            (first.h - expected).abs() < 1e-9 * (1.0 + expected.abs()),
            "{text} at {t}: {} for {expected}",
            first.h
        );
        let over = Bounds(Interval::new(t, t + width));
        let (WarpedSlope { slope }, WarpedCurvature { curve }) = (target.fields(over), target.fields(over));
        for (Bounds(enclosure), secant) in
            [(slope, (last.h - first.h) / width), (curve, (last.slope - first.slope) / width)]
        {
            let slack = 1e-8 * (1.0 + secant.abs());
            assert!(
                enclosure.lo - slack <= secant && secant <= enclosure.hi + slack,
                "{text} from {t}: {secant} in {enclosure:?}"
            );
        }
    }
}

#[test]
fn a_wrong_rewrite_is_caught_by_set_up_and_by_check() {
    static ABOUT: About = About { name: "S", reason: "", formulas: "", family: "", law: "" };
    for keys in [
        "support: 0.5..3.0, log_density: |x| p * x.cosh()",
        "support: 1.5..3.0, density: |x| x.cosh() + p",
        "support: 0.1..2.0, cdf: |x| x.cosh()",
    ] {
        for wrong in [false, true] {
            WRONG_REWRITE.set(wrong);
            let target = Interpreted::new(&model(keys), &[PARAMETER]);
            assert_eq!(
                matches!(Plan::tried::<Table, _>(&target), Err(Fault::NotAsWritten { .. })),
                wrong,
                "{keys}"
            );
            let plan = Plan::new::<Table, _>(&target).unwrap();
            let (sampler, rng) =
                (Sampler::<Table, _, _>::new(&ABOUT, target, plan), &mut Generator::seed_from_u64(1));
            let check = sampler
                .check(rvg_runtime::atoms::Atoms::new(&[]), rng, 200_000, |rng| sampler.try_sample(rng));
            assert_eq!(check.p_value() < 1e-6, wrong, "{keys}: {check}");
        }
    }
}

#[test]
fn a_wrong_standard_shape_is_caught_at_a_member() {
    for text in [
        "struct S(m: f64, s: f64) { support: .., log_density: |x| -((x - m) / s).cosh() - ((x - m) / s).powi(2) }",
        "#[bake(k = 1.0..=1.5)] struct S(k: f64) { support: .., log_density: |x| -k * x.cosh() - x * x }",
    ] {
        for wrong in [false, true] {
            WRONG_REWRITE.set(wrong);
            let code = crate::expand::expand(format!("rt; {text}").parse().unwrap()).to_string();
            assert_eq!(code.contains("does not agree with the expression as typed"), wrong, "{text}");
        }
    }
}

#[test]
fn enclosures_of_whole_expressions_hold_their_values_and_secants() {
    for_random_densities(1500, |rng, text, target, function| {
        let (a, width) = (rng.random_range(-2.0..1.0), 10f64.powf(rng.random_range(-4.0..0.0)));
        let (over, x) = (Interval::new(a, a + width), a + width * rng.random::<f64>());
        // By the mean value theorem, which the Dirac terms extend to jumps and kinks.
        let secant = |k: usize| (function(a + width)[k] - function(a)[k]) / width;
        let expected = [function(x)[0] - target.spec().offset, secant(0), secant(1)];
        for enclosures in [jet(target, over), jet(target, Wide::from(over)).map(Interval::from)] {
            for (enclosure, value) in
                enclosures.into_iter().zip(expected).filter(|(_, value)| value.abs() < 1e6)
            {
                let slack = 1e-8 * (1.0 + value.abs());
                assert!(
                    enclosure.lo - slack <= value && value <= enclosure.hi + slack,
                    "{text} from {a}: {value} in {enclosure:?}"
                );
            }
        }
        assert!(!target.spec().log_concave || secant(1) < 1e-8, "{text} is not concave");
    });
}

#[test]
fn a_random_density_lies_between_the_boxes_and_the_hat() {
    let mut built = 0;
    for_random_densities(120, |rng, text, target, function| {
        let Ok(plan) = Plan::new::<Table, _>(target) else { return };
        built += 1;
        for step in Table::steps(&plan.words).filter(|step| step.left < step.right).step_by(7) {
            let x = step.left + (step.right - step.left) * rng.random_range(0.01..0.99);
            let (f, [hat, squeeze]) =
                ((function(x)[0] - target.spec().offset - step.peak).exp(), step.lines_at(x));
            assert!(
                step.floor <= squeeze && squeeze <= f + 1e-11 && f <= hat + 1e-11
                    || x == step.left
                    || x == step.right
                    || !f.is_normal(),
                "{text} at {x}"
            );
        }
        assert!(Table::outline(&plan.words, target, 3.0).is_none());
    });
    assert!(built > 110, "{built}");
}

#[test]
fn each_variable_has_its_own_derivative() {
    let mut graph = Graph::default();
    let variables = [0, 1].map(|n| graph.intern(Node::Var(n)));
    let f = graph.form(&form!((Exp(2.0 * u) * Sin(u * v)) + v ^ 3.0), &variables);
    let slopes = [0, 1, 2].map(|by| partial(&mut graph, f, by, Jumps::Marked));
    let program = Program::new(&graph, &Constants::new(&graph, &[]), &slopes);
    let (x, y) = (0.3f64, -1.7f64);
    let (growth, (sin, cos)) = ((2.0 * x).exp(), (x * y).sin_cos());
    let expected = [growth * (2.0 * sin + y * cos), growth * x * cos + 3.0 * y * y, 0.0];
    assert!((0..3).all(|by| is_close(program.run(&[x, y])(by), expected[by], 1e-14)));
}
