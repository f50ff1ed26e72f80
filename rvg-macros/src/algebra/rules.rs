//! The rules that the constructors apply, in the order in which they are tried.

use super::Build;
use super::rule::{Holes, Rule};
use crate::ir::{Function, Graph, Id, LOG2, LOG10, Node, form};
use rvg_runtime::{Order, Special};

/// A function plus a number as one function, where the sum would lose its digits.
pub const SUMS: &[Rule] = &[
    Rule::by("the other tail of an incomplete gamma function", form!(Exp(u) + -1.0), other_tail),
    Rule::new("exp - 1", form!(Exp(u) + -1.0), form!(ExpM1(u))),
    Rule::new("exp_m1 + 1", form!(ExpM1(u) + 1.0), form!(Exp(u))),
    Rule::new("cos - 1", form!(Cos(u) + -1.0), form!(-2.0 * Sin(0.5 * u) ^ 2.0)),
    Rule::new("cos + 1", form!(Cos(u) + 1.0), form!(2.0 * Cos(0.5 * u) ^ 2.0)),
    Rule::new("cosh - 1", form!(Cosh(u) + -1.0), form!(2.0 * Sinh(0.5 * u) ^ 2.0)),
    Rule::new("erf + 1", form!(Erf(u) + 1.0), form!(Erfc(-1.0 * u))),
    Rule::new("erf - 1", form!(Erf(u) + -1.0), form!(-1.0 * Erfc(u))),
    Rule::new("erfc - 2", form!(Erfc(u) + -2.0), form!(-1.0 * Erfc(-1.0 * u))),
    Rule::new("sigmoid - 1", form!(Sigmoid(u) + -1.0), form!(-1.0 * Sigmoid(-1.0 * u))),
    Rule::new("tanh + 1", form!(Tanh(u) + 1.0), form!(2.0 * Sigmoid(2.0 * u))),
    Rule::new("tanh - 1", form!(Tanh(u) + -1.0), form!(-2.0 * Sigmoid(-2.0 * u))),
];

pub const PRODUCTS: &[Rule] = &[Rule::new("exp over 1 + exp", form!(Exp(u) * Sigmoid(v)), form!(Sigmoid(u)))
    .when(|graph, [u, v, _]| graph.neg(u) == v)];

pub const POWERS: &[Rule] = &[
    Rule::new("an exponent on x", form!(u ^ v), form!(Exp(v * Ln(u)))).when(|graph, [_, v, _]| graph.on_x(v)),
    Rule::new("a power of 0", form!(u ^ 0.0), form!(1.0)),
    Rule::new("a power of 1", form!(u ^ 1.0), form!(u)),
    Rule::new("a power of exp", form!(Exp(u) ^ v), form!(Exp(v * u))),
    Rule::new("an even power of a size", form!(Abs(u) ^ v), form!(u ^ v)).when(is_even),
    Rule::new("an even power of a negative", form!((-1.0 * u) ^ v), form!(u ^ v)).when(is_even),
    Rule::new("an odd power of a negative", form!((-1.0 * u) ^ v), form!(-1.0 * u ^ v))
        .when(|graph, [_, v, _]| graph.whole(v).is_some_and(|n| n % 2.0 != 0.0)),
    Rule::new("a power of a power", form!((u ^ v) ^ w), form!(u ^ v * w)).when(keeps_root),
    Rule::new("1 over exp + 1", form!((Exp(u) + 1.0) ^ -1.0), form!(Sigmoid(-1.0 * u))),
    Rule::new("1 over 1 + exp", form!((1.0 + Exp(u)) ^ -1.0), form!(Sigmoid(-1.0 * u))),
];

pub const FUNCTIONS: &[Rule] = &[
    Rule::new("ln of exp", form!(Ln(Exp(u))), form!(u)),
    Rule::new("ln of the size of exp", form!(LnAbs(Exp(u))), form!(u)),
    Rule::new("ln of 1 + exp", form!(Ln1p(Exp(u))), form!(Softplus(u))),
    Rule::new("the size of a size", form!(Abs(Abs(u))), form!(Abs(u))),
    Rule::new("log2", form!(Log2(u)), LOG2),
    Rule::new("log10", form!(Log10(u)), LOG10),
];

fn is_even(graph: &mut Graph, [_, exponent, _]: Holes) -> bool {
    graph.whole(exponent).is_some_and(|n| n % 2.0 == 0.0)
}

/// A root must stay a root, or the domain would change.
fn keeps_root(graph: &mut Graph, [_, inner, outer]: Holes) -> bool {
    graph
        .value(inner)
        .zip(graph.whole(outer))
        .is_some_and(|(m, n)| (m.fract() == 0.0) == ((m * n).fract() == 0.0))
}

fn other_tail(graph: &mut Graph, [log, ..]: Holes) -> Option<Id> {
    let Node::Apply(Function::Special(function, Order::Value), u, shapes) = graph[log].clone() else {
        return None;
    };
    let function = match function {
        Special::LnGammaP => Special::LnGammaQ,
        Special::LnGammaQ => Special::LnGammaP,
        _ => return None,
    };
    let log = graph.build(Node::Apply(Function::Special(function, Order::Value), u, shapes));
    Some(graph.form(&form!(-1.0 * Exp(u)), &[log]))
}
