//! Enclosures over ranges of parameters.

use super::program::Program;
use crate::ir::{Binary, Function, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Interval, Order, Real, ShortArray};

/// An expression whose parameters are intervals too.
pub struct Enclosure(Program);

impl Enclosure {
    pub fn new(graph: &Graph, root: Id) -> Self {
        Self(Program::knowing(graph, &|_| None, &[root]))
    }

    pub fn over(&self, x: Interval, parameters: &[Interval]) -> Interval {
        let values = self.0.values(&[x], &|node, values| match *node {
            Node::Parameter(place) => parameters[place],
            Node::Binary(Binary::Pow, a, b) if values[b].lo == values[b].hi => values[a].pow(values[b].lo),
            Node::Binary(Binary::Pow, a, b) => Binary::Pow.apply(values[a], values[b]),
            Node::Binary(Binary::Fused(function, order), u, c) => {
                fused_over(function, order, values[u], values[c])
            }
            Node::Unary(Unary::Validity, a) if values[a].is_defined() => Interval::point(1.0),
            Node::Apply(Function::Special(function, order), u, ref constants)
                if constants.iter().all(|&c| values[c].lo == values[c].hi) =>
            {
                let constants = [0, 1].mapped(|i| constants.get(i).map_or(0.0, |&c| values[c].lo));
                values[u].apply(&function.with(order, constants))
            }
            _ => unknowable(),
        });
        values[values.len() - 1]
    }
}

/// Not even known to be defined.
fn unknowable() -> Interval {
    Interval::opaque([], |[]| f64::NAN)
}

fn fused_over(function: Fused, order: Order, u: Interval, c: Interval) -> Interval {
    match (function, order) {
        _ if c.lo == c.hi => u.fused(function, order, c.lo),
        // Where ln Γ rises, so does this with c. Its derivatives rise or fall with c throughout.
        (Fused::LnRising, Order::Value) if u.lo + c.lo < 1.5 => (u + c).ln_gamma() - u.ln_gamma(),
        (Fused::LnRising, Order::Value | Order::Slope | Order::Curve | Order::LogSlope)
            if u.lo + c.lo.min(0.0) > 0.0 =>
        {
            // An undecided choice encloses both.
            Interval::new(-1.0, 1.0).select(u.fused(function, order, c.lo), u.fused(function, order, c.hi))
        }
        // u / (u + c) is a function of u / c.
        (Fused::LnShift, Order::LogSlope) => (u / c).fused(function, order, 1.0),
        _ => unknowable(),
    }
}
