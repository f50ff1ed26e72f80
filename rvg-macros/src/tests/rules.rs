//! Every rewrite, against the form that it replaces.

use super::{Generator, is_close, model};
use crate::algebra::{self, Base, Build, Rule, fully_expanded, nested, simplified};
use crate::eval::{Constants, Program, Signs};
use crate::ir::{Form, Function, Graph, Id, Node, form};
use crate::source::SourceId;
use crate::stabilise::{Logarithms, all_factored, cancelled, stable_form, with_both_odds};
use crate::syntax::Key;
use crate::transform::{STRAIGHTENING, sigmoids_as_exponentials};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::{Order, Special};

fn value(graph: &Graph, id: Id, x: f64, parameter: f64) -> f64 {
    Program::new(graph, &Constants::new(graph, &[parameter]), &[id]).run(&[x])(0)
}

/// A form at some numbers, with no graph.
fn plainly(form: &Form, holes: &[f64]) -> f64 {
    Node::of_form(form, holes, &mut |node| match node {
        Node::Constant(bits) => f64::from_bits(bits),
        Node::Unary(op, a) => op.apply_to_number(a),
        Node::Binary(op, a, b) => op.apply_to_numbers(a, b),
        _ => f64::NAN,
    })
}

/// What holes are filled with.
fn operands(graph: &mut Graph) -> Vec<Id> {
    const FORMS: &[Form] = &[
        form!(x),
        form!(-1.0 * x),
        form!((0.7 * x) + u),
        form!(Exp(x)),
        form!(u * Exp(-2.0 * x)),
        form!(Sigmoid(x)),
        form!(Exp(x) * Sigmoid(x) ^ 3.0),
        form!(u),
        form!(2.0),
        form!(3.0),
        form!(-2.0),
        form!(-1.0),
        form!(0.5),
        form!(1.5),
    ];
    let parameter = graph.intern(Node::Parameter(0));
    let mut operands: Vec<Id> = FORMS.iter().map(|form| graph.form(form, &[parameter])).collect();
    let tail =
        |function| Node::Apply(Function::Special(function, Order::Value), operands[3], vec![operands[9]]);
    let tails = [Special::LnGammaP, Special::LnGammaQ].map(tail);
    operands.extend(tails.map(|node| graph.intern(node)));
    operands
}

/// How often a rule applied where its pattern is defined; or an input at which it changed the value.
fn trial(rule: &Rule) -> Result<usize, String> {
    let (mut rng, mut applied) = (Generator::seed_from_u64(1), 0);
    for _ in 0..30 {
        let mut graph = Graph::default();
        let operands = operands(&mut graph);
        for _ in 0..50 {
            let holes = [(); 3].map(|()| *operands.choose(&mut rng).unwrap());
            let from = Node::of_form(&rule.from, &holes, &mut |node| graph.intern(node));
            let node = graph[from].clone();
            let Some(to) = rule.apply(&mut graph, &node) else { continue };
            let [x, p] = [(); 2].map(|()| rng.random_range(-2.0..2.0));
            let (before, after) =
                (plainly(&rule.from, &holes.map(|id| value(&graph, id, x, p))), value(&graph, to, x, p));
            if before.is_finite() && !is_close(before, after, 1e-10) {
                return Err(format!("{before} became {after} at x = {x} and p = {p}"));
            }
            applied += usize::from(before.is_finite());
        }
    }
    Ok(applied)
}

#[test]
fn every_rule_keeps_the_value_of_its_pattern() {
    for rule in [algebra::SUMS, algebra::PRODUCTS, algebra::POWERS, algebra::FUNCTIONS, STRAIGHTENING]
        .into_iter()
        .flatten()
    {
        assert!(matches!(trial(rule), Ok(5..)), "{}: {:?}", rule.name, trial(rule));
    }
}

#[test]
fn a_rule_that_lacks_its_condition_is_caught() {
    assert!(trial(&Rule::new("any power of a size", form!(Abs(u) ^ v), form!(u ^ v))).is_err());
}

type Pass = fn(&mut Graph, &mut Signs, SourceId, Id) -> Option<Id>;

/// The rewrites of whole expressions. Each is given an expression as written and in its simplest form, and has names
/// and inputs for what it does. `#` is a random number from 0.5 to 2.5, and x and p are positive.
const PASSES: &[(Pass, &[(&str, &str)])] = &[
    (
        |graph, _, _, id| Some(all_factored(graph, id)),
        &[
            ("a difference of exponentials", "(# * x).exp() - (p - x).exp()"),
            ("a difference of sigmoids", "sigmoid(x + #) - sigmoid(# * x - p)"),
            ("a difference of tanh", "(x + #).tanh() - (x - p).tanh()"),
            ("a window of erf", "erf(x + #) - erf(x - p)"),
            ("a wide window of erfc", "erfc(x - 9.0 - #) - erfc(x + 9.0)"),
            ("a moving window of erfc", "erfc(x - #) - erfc(p * x * x)"),
            ("a difference of angles", "(x - #).atan() - (p - x).atan()"),
            ("a difference of logarithms", "(x + #).ln() - (x + p).ln()"),
            ("a difference of roots", "(x + #).powf(1.5) - (x + p).powf(1.5)"),
        ],
    ),
    (
        |graph, signs, _, id| Some(Logarithms::stabilise(graph, signs, id, false)),
        &[
            ("ln of a product", "(x * (x - 9.0) / (x - 7.0 - #)).ln()"),
            ("ln of a product of parameters", "x * (p * # / (p + 1.0)).ln()"),
            ("ln of a power", "(x + #).powf(p).ln()"),
            ("ln of a function", "((x - #).cosh() * gamma(x) * erfc(p * x) * x.cbrt()).ln()"),
            ("ln of a number plus an exponential", "(# + (p * x).exp()).ln()"),
            ("ln of a sum of exponentials", "((-x * x).exp() + # * (p * x).exp() + x).ln()"),
            ("ln of 1 plus a small number", "(1.0 + # * x * x).ln()"),
            ("ln_1p of a complement", "(-(1.0 - (-# * x).exp())).ln_1p()"),
            ("ln of the larger", "(# * x).exp().max(x * x).ln()"),
            ("ln of a choice", "(if x < # { x.exp() } else { p * x }).ln()"),
        ],
    ),
    (
        |graph, signs, _, id| Some(cancelled(graph, signs, id)),
        &[
            ("a rising factorial", "ln_gamma(x + p) - # * ln_gamma(x)"),
            ("Stirling's remainder", "p * x * x.ln() - ln_gamma(# * x)"),
            ("balanced factorials", "ln_gamma(3.0 * x + 1.0) - ln_gamma(x + #) - ln_gamma(2.0 * x + p)"),
            (
                "the same in a branch",
                "if x < 9.0 { ln_gamma(2.0 * x + #) - 2.0 * ln_gamma(x + 1.0) } else { x }",
            ),
            ("compound growth", "x * (# / x).ln_1p() + (x + p) * ((x + #).ln() - x.ln())"),
            ("multiples of one denominator", "x * x / (2.0 * (x * x + p)) - # * x.sin() / (x * x + p)"),
            ("a common denominator", "x * x / (x + p) - # * x.sin() / (x + p)"),
        ],
    ),
    (
        |graph, signs, source, _| with_both_odds(graph, source, signs),
        &[("both odds", "p * x - 3.0 * (1.0 + (x + #).exp()).ln()")],
    ),
    (
        |graph, signs, source, _| Some(stable_form(graph, signs, source, true)),
        &[
            ("a series", "# * (x.sin() - x * x.cos()) / x.powi(3)"),
            ("a series by slopes", "# * (x - x.atan()) / x"),
            ("asinh", "(# * x + p).sin() + (x + (x * x + 1.0).sqrt()).ln()"),
            ("asinh, mirrored", "((x * x + #).sqrt() - x).ln()"),
            ("asinh, shifted and scaled", "((x - p) / 2.0 + (x - p).hypot(#) / 2.0).powf(p)"),
            ("asinh, multiplied out", "# * (x + 1.0 + (x * x + 2.0 * x + 3.0).sqrt()).ln()"),
            ("asinh, with a weight", "(p * (x * x + #).sqrt() - p * x).ln()"),
            ("asinh or acosh", "(x + 2.0 + ((x + 2.0).powi(2) + p - #).sqrt()).ln()"),
            ("acosh", "(x + 3.0 - ((x + 3.0).powi(2) - #).sqrt()).ln()"),
            ("acosh by two roots", "# * (x + 2.0 + (x + 1.0).sqrt() * (x + 3.0).sqrt()).ln()"),
            ("acosh below zero", "(p - 9.0 - x + ((p - 9.0 - x).powi(2) - #).sqrt()).powi(-1)"),
            ("a share of a root", "(1.0 + x / (x * x + #).sqrt()).ln()"),
            ("asinh over its root", "(1.0 - x / (p + x * x + #).sqrt()).powf(p)"),
            ("the tail of an angle", "(0.5 + (x - #).atan() / std::f64::consts::PI).ln()"),
            ("its other tail", "(1.0 - (0.5 + (x - #).atan() / std::f64::consts::PI)).ln()"),
            ("a link with a floor", "(1.0 - (p / 8.0 + (1.0 - p / 8.0) * sigmoid(# * x))).ln()"),
            ("a complement twice over", "(1.0 - (1.0 - (x / 9.0).powf(#))).ln()"),
            ("the complement of a share", "(1.0 - x / (x + p)).powf(#)"),
            ("the complement of one share of three", "# * (1.0 - x.powf(p) / (2.0 + x + x.powf(p))).ln()"),
            ("the complement of the other share", "(1.0 - p / (p + x.powf(#))).ln()"),
        ],
    ),
    (
        |graph, _, _, id| sigmoids_as_exponentials(graph, id),
        &[("sigmoids as exponentials", "(p - # * sigmoid(x)) / sigmoid(x) / sigmoid(-x)")],
    ),
    (
        |graph, _, _, id| fully_expanded(graph, id),
        &[("multiplying out", "(x + p).powi(2) - x * x / (x * x + #)")],
    ),
    (
        |graph, _, _, id| Some(nested(graph, id, Base::X)),
        &[("Horner's form", "p * x.powi(3) - # * x * x + x.sin()")],
    ),
    (
        |graph, _, _, id| Some(nested(graph, id, Base::Exponential)),
        &[("Horner's form in exp", "p * (2.0 * x).exp() - # * x.exp() + (-x).exp()")],
    ),
    (
        |_, _, source, _| Some(source.id()),
        &[
            ("a factor under an indicator", "(if x < # { 0.0 } else { x }) * (x + p).ln()"),
            ("like terms and squares", "# * x + # * x - (p * x) * (x * #) / x.powi(3)"),
        ],
    ),
];

#[test]
fn every_pass_changes_the_form_and_keeps_the_value() {
    let mut rng = Generator::seed_from_u64(2);
    for (pass, (name, template)) in
        PASSES.iter().flat_map(|(pass, inputs)| inputs.iter().map(move |input| (pass, input)))
    {
        for _ in 0..5 {
            let number = |part: &str| format!("{:.3}{part}", rng.random_range(0.5..2.5));
            let (first, rest) = template.split_once('#').unwrap();
            let text = first.to_string() + &rest.split('#').map(number).collect::<String>();
            let model = model(&format!("support: 0.0.., log_density: |x| {text}"));
            let (source, mut graph, mut signs) =
                (model.given.get(Key::LogDensity).unwrap(), model.lowered.graph, Signs::default());
            for positive in [Node::X, Node::Parameter(0)].map(|node| graph.intern(node)) {
                signs.assume(&graph, positive, true);
            }
            let simple = simplified(&mut graph, source, &mut signs);
            let rewritten =
                pass(&mut graph, &mut signs, source, simple).filter(|&id| id != simple).expect(name);
            for _ in 0..20 {
                let [x, p] = [(); 2].map(|()| 10f64.powf(rng.random_range(-1.5..0.6)));
                let [written, simple, rewritten] =
                    [source.id(), simple, rewritten].map(|id| value(&graph, id, x, p));
                let agree = is_close(written, simple, 1e-10) && is_close(written, rewritten, 1e-10);
                assert!(agree, "{name}: {text} at {x} and {p} is {written}, {simple} and {rewritten}");
            }
        }
    }
}
