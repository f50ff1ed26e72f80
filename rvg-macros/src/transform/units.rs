//! Splits a number into its units, which are powers of parameters, and a part that the compiler knows.

use crate::algebra::Build;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::BTreeMap;

/// A power that is smaller than this is the rounding of one that cancelled.
const ROUNDING: f64 = 1e-12;
/// Deeper products are one unit. Shared parts could make the work exponential.
const MOST_DEPTH: usize = 8;

/// Positive numbers and their powers.
#[derive(Clone, Default)]
pub struct Units(pub BTreeMap<Id, f64>);

impl Units {
    pub fn of(id: Id) -> Self {
        Self([(id, 1.0)].into())
    }

    /// The product with a power of `other`.
    pub fn times(mut self, other: &Self, power: f64) -> Self {
        for (&id, own) in &other.0 {
            *self.0.entry(id).or_default() += own * power;
        }
        self.0.retain(|_, power| power.abs() > ROUNDING);
        self
    }

    pub fn node(&self, graph: &mut Graph) -> Id {
        let [above, below] = [1.0, -1.0].mapped(|side| {
            let on_side = self.0.iter().filter(|(_, power)| **power * side > 0.0);
            let powers: Vec<Id> = on_side.map(|(&id, power)| graph.powc(id, power.abs())).collect();
            graph.balanced(Binary::Mul, &powers)
        });
        graph.div(above, below)
    }
}

/// `units` times `rest`.
#[derive(Clone)]
pub struct Quantity {
    pub units: Units,
    pub rest: Id,
}

/// A number that is free of x, taken apart. That is right wherever its units are positive, and they are added to
/// `assumed`, even those that cancel.
pub fn quantity_of(graph: &mut Graph, id: Id, known: &[usize], assumed: &mut Vec<Id>) -> Quantity {
    quantity_at(graph, id, known, assumed, 0)
}

fn quantity_at(graph: &mut Graph, id: Id, known: &[usize], assumed: &mut Vec<Id>, depth: usize) -> Quantity {
    let mut part = |graph: &mut Graph, id: Id| quantity_at(graph, id, known, assumed, depth + 1);
    let (unit, power, sign) = match graph[id] {
        _ if graph.is_known(id, known) => return Quantity { units: Units::default(), rest: id },
        _ if depth > MOST_DEPTH => (id, 1.0, 1.0),
        Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
            let (a, b) = (part(graph, a), part(graph, b));
            let units = a.units.times(&b.units, if op == Binary::Mul { 1.0 } else { -1.0 });
            return Quantity { units, rest: graph.binary(op, a.rest, b.rest) };
        }
        Node::Binary(Binary::Pow, base, exponent) => match graph.value(exponent) {
            // The square of a difference is positive whichever is larger.
            Some(power) if power % 2.0 == 0.0 && graph.is_sum(base) => {
                (graph.unary(Unary::Abs, base), power, 1.0)
            }
            Some(power) => {
                let base = part(graph, base);
                return Quantity {
                    units: Units::default().times(&base.units, power),
                    rest: graph.pow(base.rest, exponent),
                };
            }
            None => (id, 1.0, 1.0),
        },
        Node::Unary(Unary::Exp, exponent) => match graph.coefficient(exponent) {
            (rate, Some(rest)) => (graph.unary(Unary::Exp, rest), rate, 1.0),
            _ => (id, 1.0, 1.0),
        },
        _ => {
            let sign = written_sign(graph, id, 0);
            (graph.scale(sign, id), 1.0, sign)
        }
    };
    if !assumed.contains(&unit) {
        assumed.push(unit);
    }
    Quantity { units: Units::default().times(&Units::of(unit), power), rest: graph.constant(sign) }
}

/// A guess at a sign: −1 if it is written with a minus in all of its terms.
fn written_sign(graph: &Graph, id: Id, depth: usize) -> f64 {
    let sign = |id: Id| written_sign(graph, id, depth + 1);
    match graph[id] {
        _ if depth > MOST_DEPTH => 1.0,
        Node::Constant(bits) => f64::from_bits(bits).signum(),
        Node::Binary(Binary::Mul | Binary::Div, a, b) => sign(a) * sign(b),
        Node::Binary(Binary::Add, a, b) => sign(a).max(sign(b)),
        Node::Loop { body, .. } => sign(body),
        _ => 1.0,
    }
}
