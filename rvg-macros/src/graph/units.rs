//! Splits a number into its units, which are powers of parameters, and a part that the compiler knows.

use super::{Binary, Graph, Id, Node, Unary};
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
pub struct Measured {
    pub units: Units,
    pub rest: Id,
}

impl Graph {
    /// Whether an expression depends on nothing but x and the parameters at the places `known`.
    pub fn is_known(&self, id: Id, known: &[usize]) -> bool {
        self.are_known(&[id], known)
    }

    pub fn are_known(&self, roots: &[Id], known: &[usize]) -> bool {
        self.below(roots).into_iter().all(|id| match self[id] {
            Node::Parameter(place) => known.contains(&place),
            Node::Length(_) | Node::Element(..) | Node::Index(_) | Node::Loop { .. } | Node::Call(..) => {
                false
            }
            ref node => !self.reads_data(node),
        })
    }

    /// A number that is free of x, taken apart. That is right wherever its units are positive, and they are added to
    /// `assumed`, even those that cancel.
    pub fn measured(&mut self, id: Id, known: &[usize], assumed: &mut Vec<Id>) -> Measured {
        self.measured_at(id, known, assumed, 0)
    }

    fn measured_at(&mut self, id: Id, known: &[usize], assumed: &mut Vec<Id>, depth: usize) -> Measured {
        let mut part = |graph: &mut Self, id: Id| graph.measured_at(id, known, assumed, depth + 1);
        let (unit, power, sign) = match self[id] {
            _ if self.is_known(id, known) => return Measured { units: Units::default(), rest: id },
            _ if depth > MOST_DEPTH => (id, 1.0, 1.0),
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let (a, b) = (part(self, a), part(self, b));
                let units = a.units.times(&b.units, if op == Binary::Mul { 1.0 } else { -1.0 });
                return Measured { units, rest: self.binary(op, a.rest, b.rest) };
            }
            Node::Binary(Binary::Pow, base, exponent) => match self.value(exponent) {
                // The square of a difference is positive whichever is larger.
                Some(power) if power % 2.0 == 0.0 && matches!(self[base], Node::Binary(Binary::Add, ..)) => {
                    (self.unary(Unary::Abs, base), power, 1.0)
                }
                Some(power) => {
                    let base = part(self, base);
                    return Measured {
                        units: Units::default().times(&base.units, power),
                        rest: self.pow(base.rest, exponent),
                    };
                }
                None => (id, 1.0, 1.0),
            },
            Node::Unary(Unary::Exp, exponent) => match self.coefficient(exponent) {
                (rate, Some(rest)) => (self.unary(Unary::Exp, rest), rate, 1.0),
                _ => (id, 1.0, 1.0),
            },
            _ => {
                let sign = self.written_sign(id, 0);
                (self.scale(sign, id), 1.0, sign)
            }
        };
        if !assumed.contains(&unit) {
            assumed.push(unit);
        }
        Measured { units: Units::default().times(&Units::of(unit), power), rest: self.constant(sign) }
    }

    /// A guess at a sign: −1 if it is written with a minus in all of its terms.
    fn written_sign(&self, id: Id, depth: usize) -> f64 {
        let sign = |id: Id| self.written_sign(id, depth + 1);
        match self[id] {
            _ if depth > MOST_DEPTH => 1.0,
            Node::Constant(bits) => f64::from_bits(bits).signum(),
            Node::Binary(Binary::Mul | Binary::Div, a, b) => sign(a) * sign(b),
            Node::Binary(Binary::Add, a, b) => sign(a).max(sign(b)),
            Node::Loop { body, .. } => sign(body),
            _ => 1.0,
        }
    }
}
