//! Solves a CDF for x, where x occurs once under invertible steps.

use super::Build;
use crate::ir::{Binary, Fact, Function, Graph, Id, Node, Table, Unary, form};
use rvg_runtime::{Join, math};
use std::f64::consts::FRAC_PI_2;

/// The value `base + delta`, kept in two parts so that a tiny `delta` keeps its digits.
#[derive(Clone, Copy)]
struct Split {
    base: f64,
    delta: Id,
}

/// x in terms of the probability below it, and of the probability above it. Both are written as x.
pub fn solve(graph: &mut Graph, cdf: Id) -> Option<[Id; 2]> {
    let mass = graph.x();
    let above = Split { base: 1.0, delta: graph.neg(mass) };
    Some([unwind(graph, cdf, Split { base: 0.0, delta: mass })?, unwind(graph, cdf, above)?])
}

fn unwind(graph: &mut Graph, mut node: Id, mut value: Split) -> Option<Id> {
    // Once the parts have been added up, only steps that keep relative accuracy may follow.
    let (mut rounded, mut is_past_table) = (false, false);
    loop {
        let (op, inner, other) = match graph[node].clone() {
            Node::Apply(Function::Table { table, order: 0, .. }, u, constants) => {
                let height = graph.shift(value.delta, value.base);
                rounded |= value.base != 0.0;
                is_past_table = true;
                (node, value) =
                    (u, Split { base: 0.0, delta: inverse_of_table(graph, table, &constants, height)? });
                continue;
            }
            Node::X => return Some(graph.shift(value.delta, value.base)),
            // Tables are often of ln x. Their places may be far from zero, where 1 + exp_m1 has no digits.
            Node::Unary(op @ (Unary::Ln | Unary::Ln1p), a) if is_past_table => {
                let log = graph.shift(value.delta, value.base);
                (node, value) =
                    (a, Split { base: 0.0, delta: graph.form(op.facts().inverse.as_ref()?, &[log]) });
                continue;
            }
            Node::Unary(op, a) if !rounded => {
                (node, value) = (a, undo_function(graph, op, value)?);
                continue;
            }
            Node::Binary(op, a, b) if !graph.on_x(b) => (op, a, b),
            Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) if !graph.on_x(a) => (op, b, a),
            _ => return None,
        };
        let Split { base, delta } = value;
        value = match (op, graph.value(other)) {
            (Binary::Add, _) if rounded && graph[inner] != Node::X => return None,
            (Binary::Add, Some(constant)) => Split { base: base - constant, delta },
            (Binary::Mul, Some(constant)) => Split { base: base / constant, delta: graph.div(delta, other) },
            (Binary::Add | Binary::Mul, None) => {
                let whole = graph.shift(delta, base);
                rounded |= base != 0.0;
                Split {
                    base: 0.0,
                    delta: if op == Binary::Add { graph.sub(whole, other) } else { graph.div(whole, other) },
                }
            }
            (Binary::Pow, exponent) => undo_power(graph, other, exponent, value)?,
            _ => return None,
        };
        node = inner;
    }
}

fn undo_power(
    graph: &mut Graph,
    exponent: Id,
    constant: Option<f64>,
    Split { base, delta }: Split,
) -> Option<Split> {
    let one = graph.constant(1.0);
    let inverse = graph.div(one, exponent);
    // Below zero the parts have no powers of their own, and only the tail that is far from the base comes this way.
    if base <= 0.0 && (base == 0.0 || constant.is_none()) {
        let whole = graph.shift(delta, base);
        return Some(Split { base: 0.0, delta: graph.pow(whole, inverse) });
    }
    let root = if base == 1.0 { 1.0 } else { math::powf(base, 1.0 / constant?) };
    let relative = graph.scale(1.0 / base, delta);
    let log = graph.unary(Unary::Ln1p, relative);
    let log = graph.mul(log, inverse);
    let change = graph.unary(Unary::ExpM1, log);
    Some(Split { base: root, delta: graph.scale(root, change) })
}

fn undo_function(graph: &mut Graph, op: Unary, Split { base, delta }: Split) -> Option<Split> {
    let mut scaled = |factor: f64, op: Unary| {
        let argument = graph.scale(factor, delta);
        graph.unary(op, argument)
    };
    let (base, delta) = match (op, base) {
        (Unary::Exp, 0.0) | (Unary::ExpM1, -1.0) => (0.0, scaled(1.0, Unary::Ln)),
        (Unary::Exp, _) => (math::ln(base), scaled(1.0 / base, Unary::Ln1p)),
        (Unary::ExpM1, _) => (math::ln_1p(base), scaled(1.0 / (1.0 + base), Unary::Ln1p)),
        (Unary::Ln | Unary::Ln1p, _) => {
            let (change, level) = (scaled(1.0, Unary::ExpM1), math::exp(base));
            (if op == Unary::Ln { level } else { math::exp_m1(base) }, graph.scale(level, change))
        }
        (Unary::Sigmoid, 0.0 | 1.0) => {
            let sign = 1.0 - 2.0 * base;
            // One logarithm is as accurate as the difference of two.
            let near = graph.scale(sign, delta);
            let far = graph.form(&form!(1.0 + -1.0 * u), &[near]);
            let ratio = graph.div(near, far);
            let odds = graph.intern(Node::Unary(Unary::Ln, ratio));
            (0.0, graph.scale(sign, odds))
        }
        (Unary::Tanh, _) => {
            let half = Split { base: 0.5 + 0.5 * base, delta: graph.scale(0.5, delta) };
            let doubled = undo_function(graph, Unary::Sigmoid, half)?;
            (0.0, graph.scale(0.5, doubled.delta))
        }
        (Unary::Atan, _) if (base.abs() - FRAC_PI_2).abs() < 1e-15 => {
            let tangent = scaled(-1.0, Unary::Tan);
            (0.0, graph.powc(tangent, -1.0))
        }
        (Unary::Atan, 0.0) => (0.0, scaled(1.0, Unary::Tan)),
        (Unary::Cbrt, _) => {
            let third = graph.constant(1.0 / 3.0);
            return undo_power(graph, third, Some(1.0 / 3.0), Split { base, delta });
        }
        _ => return None,
    };
    base.is_finite().then_some(Split { base, delta })
}

/// Where a table has the height `value`; NaN unless it is straight between its knots and never falls.
fn inverse_of_table(graph: &mut Graph, table: usize, constants: &[Id], value: Id) -> Option<Id> {
    let own = Some(graph.tables.of_knots[table]).filter(|own| own.join == Join::Line)?;
    let [(places, first), (heights, second)] = own.with(constants);
    let function = graph.tables.function(Table { columns: [heights, places], ..own });
    let inverse = graph.build(Node::Apply(function, value, [second, first].concat()));
    let rise = graph.build(Node::Fact(Fact::Table(table, rvg_runtime::Fact::LeastRise), constants.to_vec()));
    let undefined = graph.constant(f64::NAN);
    Some(graph.select(rise, undefined, inverse))
}
