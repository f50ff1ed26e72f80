//! Seeded property tests of the front end and the mathematics.

use crate::check::Interpreted;
use crate::errors::Errors;
use crate::expand::expand;
use crate::model::Model;
use crate::syntax::Definition;
use proc_macro2::{Group, TokenStream, TokenTree};
use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::formulas::{Curve, WarpedCurvature, WarpedCurve, WarpedSlope};
use rvg_runtime::methods::Table;
use rvg_runtime::{About, Bounds, Fault, Interval, Method, Model as _, Plan, Real, Sampler, Variable, Wide};
use std::cell::Cell;
use std::rc::Rc;

thread_local! {
    /// Makes the simplifier take cosh for exp.
    pub static WRONG_REWRITE: Cell<bool> = const { Cell::new(false) };
}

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

fn model(keys: &str) -> Model {
    let (tokens, mut errors) = (format!("struct S(p: f64) {{ {keys} }}").parse().unwrap(), Errors::default());
    Model::new(&Definition::parse(tokens, &mut errors).unwrap(), &mut errors).expect(keys)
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
    static ABOUT: About = About { name: "S", reason: "", formulas: "", family: "" };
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
            let plan = Plan::new::<Table>(&target).unwrap();
            let check = Sampler::<Table, _, _>::new(&ABOUT, target, plan)
                .check(&mut Generator::seed_from_u64(1), 200_000);
            assert_eq!(check.p_value() < 1e-6, wrong, "{keys}: {check}");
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
        let Ok(plan) = Plan::new::<Table>(target) else { return };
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

const SEEDS: [&str; 4] = [
    "#[method(tdr(c = -0.5, points = 3))] pub struct A(k: f64, n: u32) { require: k > 1.0 && n < 3, support: 0.0..k, log_density: |x| (k - 1.0) * x.ln() - x.powi(n as i32), start: [1.0, 2.0] }",
    "struct B(y: &[f64], z: &[f64]) { support: .., density: |x| { let (a, f) = (y[0], |t| t * t); y.iter().zip(&z[1..]).map(|(&y, z)| if x < y || z == a { f(x) } else { own(x, y) }).product::<f64>() } }",
    "#[proved] struct C { support: 0..=1, cdf: |x| 1 - (-x).exp(), quantile: |u| -ln(1 - u), mode: 0.0, area: PI }",
    "struct D() { support: ..1.0, density: |x| (0..3).map(|i| [1.0, x, E][i].abs()).sum(), proposal: |rng| rng.random(), proposal_density: |x| x.exp(), envelope: 2.0 }",
];

fn leaves(tokens: TokenStream, all: &mut Vec<TokenTree>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            leaves(group.stream(), all);
        }
        all.push(token);
    }
}

/// Drops, doubles or replaces each token with this chance.
fn mutate(tokens: TokenStream, chance: f64, pool: &[TokenTree], rng: &mut Generator) -> TokenStream {
    let mut mutated = Vec::new();
    for token in tokens {
        let same_kind = |other: &&TokenTree| std::mem::discriminant(*other) == std::mem::discriminant(&token);
        match (rng.random_bool(chance).then(|| rng.random_range(0..8)), &token) {
            (Some(0), _) => {}
            (Some(1), _) => mutated.extend([token.clone(), token]),
            (Some(2), _) => mutated.extend(pool.choose(rng).cloned()),
            (Some(_), _) => mutated.extend(pool.sample(rng, 30).find(same_kind).cloned()),
            (None, TokenTree::Group(group)) => {
                mutated.push(Group::new(group.delimiter(), mutate(group.stream(), chance, pool, rng)).into())
            }
            (None, _) => mutated.push(token),
        }
    }
    mutated.into_iter().collect()
}

fn expand_after_path(tokens: TokenStream) -> TokenStream {
    expand(quote::quote!(runtime; #tokens))
}

#[test]
fn random_and_mutated_input_gives_valid_code_and_no_panic() {
    let (seeds, mut pool) = (SEEDS.map(|seed| seed.parse::<TokenStream>().unwrap()), Vec::new());
    leaves(
        [SEEDS.join(" "), "1e308 0 5e-324 1e999 r#fn 'a \"s\" f64 self _".into()].concat().parse().unwrap(),
        &mut pool,
    );
    let (mut rng, mut accepted) = (Generator::seed_from_u64(7), 0);
    for round in 0..3000 {
        let input = match round % 6 {
            0 => (0..rng.random_range(0..30)).filter_map(|_| pool.choose(&mut rng).cloned()).collect(),
            _ => mutate(seeds[round % 4].clone(), 0.02, &pool, &mut rng),
        };
        let output =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand_after_path(input.clone())));
        let output = output.unwrap_or_else(|_| panic!("the macro panicked on {input}"));
        assert!(round % 8 > 1 || syn::parse2::<syn::File>(output.clone()).is_ok(), "{input}");
        accepted += usize::from(!output.to_string().contains("compile_error"));
    }
    assert!((250..2750).contains(&accepted), "{accepted}");
}

/// Runs on a stack of the size that the compiler gives a macro.
fn expand_body(body: String) -> (String, usize) {
    let run = move || {
        let output = expand_after_path(
            format!("struct S() {{ support: -1.0..1.0, log_density: |x| {body} }}").parse().unwrap(),
        )
        .to_string();
        (output.split("compile_error").nth(1).unwrap_or_default().chars().take(200).collect(), output.len())
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(run).unwrap().join().unwrap()
}

#[test]
fn input_past_the_limits_is_refused_without_overflowing_the_stack() {
    let runs = [
        "-",
        "&",
        "!",
        "|x| ",
        "x = ",
        "return ",
        "if ",
        "x + ",
        "x * ",
        "x as f64 < ",
        ".. ",
        "x as A<",
        "x.f().",
        "if x < 0.0 { x } else ",
    ];
    let mut bodies = runs.map(|run| run.repeat(5000) + "x").to_vec();
    bodies.extend(["(0)", "[0]", "?", " as f64"].map(|run| format!("x{}", run.repeat(5000))));
    bodies.push(format!("{}x{}", "(".repeat(2000), ")".repeat(2000)));
    bodies.push(format!("{{ let f = |x| x; {} f(x) }}", "let f = |x| f(f(x));".repeat(60)));
    bodies.push("{ let f = |f, x| f(f, x); f(f, x) }".into());
    bodies.push("{ let f = |f, x| match x { _ => if x < 0.0 { [x].iter().map(|x| f(f, x)).sum() } else { x } }; f(f, x) }".into());
    for body in bodies {
        assert!(expand_body(body.clone()).0.contains("the limit is"), "{}", &body[..30]);
    }
}

#[test]
fn input_within_the_limits_is_accepted() {
    let terms = |count: usize| (0..count).map(|i| format!("(x * {i}.5).sin()")).collect::<Vec<_>>();
    let pieces: String = (0..300).map(|i| format!("if x < 0.{i:03} {{ {i}.0 * x }} else ")).collect();
    let horner = format!("{}x{}", "(1.0 + x * ".repeat(80), ")".repeat(80));
    for body in [
        terms(900).join(" + "),
        terms(300).join(" * "),
        pieces + "{ x }",
        horner,
        format!("{{ {} x }}", "let x = x.sin();".repeat(1100)),
    ] {
        assert_eq!(expand_body(body.clone()).0, "", "{}", &body[..30]);
    }
}

#[test]
fn generated_code_grows_linearly() {
    let mixture = |terms: usize| {
        format!(
            "({}).ln()",
            (0..terms).map(|i| format!("(-(x - {i}.5).powi(2)).exp()")).collect::<Vec<_>>().join(" + ")
        )
    };
    let chain = |lets: usize| format!("{{ {} x }}", "let x = x * x.sin() + 0.5;".repeat(lets));
    for (small, large) in [(mixture(20), mixture(200)), (chain(5), chain(50))] {
        assert!(expand_body(large).1 < 12 * expand_body(small).1);
    }
}

/// These tests link the runtime with `std`, whose functions differ from libm's in some last bits.
#[test]
fn tables_are_baked_with_libm_whatever_the_features() {
    use rvg_runtime::math;
    expand("rvg; struct S { support: 0.0..1.0, density: |x| x }".parse().unwrap());
    for x in (1..5000).map(|i| f64::from(i) / 97.0) {
        assert_eq!(
            [math::exp(x), math::ln(x), math::powf(x, 0.3)],
            [libm::exp(x), libm::log(x), libm::pow(x, 0.3)]
        );
    }
}
