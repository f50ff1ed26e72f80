//! Derivatives by a parameter, and enclosures over ranges of parameters.

use super::{Binary, Function, Graph, Id, Node, Plain, Unary};
use rvg_runtime::{Fused, Interval, Order, Real, ShortArray};
use std::collections::HashMap;

impl Graph {
    /// The same with the slope of each hazard written out, so that it has a derivative: H′ is H·(H − 2u).
    pub fn with_plain_hazards(&mut self, root: Id) -> Id {
        let mut written = HashMap::new();
        for id in self.below(&[root]) {
            if let Node::Unary(Unary::HazardSlope, u) = self[id] {
                let (hazard, twice) = (self.unary(Unary::Hazard, u), self.scale(2.0, u));
                let excess = self.sub(hazard, twice);
                written.insert(id, self.mul(hazard, excess));
            }
        }
        if written.is_empty() { root } else { self.rebound(root, written) }
    }

    /// An expression with some leaves replaced, even under parts that are free of x. A part that cannot vary with x,
    /// and now would, becomes unknown.
    pub fn rebound(&mut self, root: Id, mut rebuilt: HashMap<Id, Id>) -> Id {
        for id in self.below(&[root]) {
            if !rebuilt.contains_key(&id) {
                let node = self[id].map_children(&mut |child| rebuilt[&child]);
                let varies = node.children().into_iter().any(|child| self.on_x(child));
                let new = match node {
                    Node::Binary(Binary::Plain(Plain::Either), a, _) => a,
                    Node::Binary(Binary::Fused(Fused::LnRising, Order::Slope), u, c) if self.on_x(c) => {
                        let sum = self.add(u, c);
                        let [after, before] = [sum, u].mapped(|id| self.unary(Unary::Digamma, id));
                        self.sub(after, before)
                    }
                    Node::Binary(Binary::Fused(..), _, c) if self.on_x(c) => self.unknown(),
                    Node::Through(_, _, ref constants) if constants.iter().any(|&c| self.on_x(c)) => {
                        self.unknown()
                    }
                    Node::Binary(Binary::Plain(_), ..) | Node::Lost(..) if varies => self.unknown(),
                    node => self.build(node),
                };
                rebuilt.insert(id, new);
            }
        }
        rebuilt[&root]
    }
}

/// An expression whose parameters are intervals too.
pub struct Enclosure {
    /// Children are the places of earlier steps.
    steps: Vec<Node>,
}

impl Enclosure {
    pub fn new(graph: &Graph, root: Id) -> Self {
        let nodes = graph.below(&[root]);
        Self {
            steps: nodes
                .iter()
                .map(|&id| graph[id].map_children(&mut |child| nodes.partition_point(|&other| other < child)))
                .collect(),
        }
    }

    pub fn over(&self, x: Interval, parameters: &[Interval]) -> Interval {
        let mut storage = vec![x; self.steps.len()];
        let (values, steps, mut i) = (storage.as_mut_slice(), self.steps.as_slice(), 0);
        // Macros run unoptimised, where a plain loop over a slice is much faster than iterators are.
        while i < steps.len() {
            values[i] = match steps[i] {
                Node::Constant(bits) => Interval::point(f64::from_bits(bits)),
                Node::X => x,
                Node::Parameter(place) => parameters[place],
                Node::Binary(Binary::Add, a, b) => values[a] + values[b],
                Node::Binary(Binary::Mul, a, b) => values[a] * values[b],
                Node::Binary(Binary::Pow, a, b) if values[b].lo == values[b].hi => {
                    values[a].pow(values[b].lo)
                }
                Node::Binary(Binary::Fused(kernel, order), u, c) => {
                    kernel_over(kernel, order, values[u], values[c])
                }
                Node::Binary(op, a, b) if !matches!(op, Binary::Plain(plain) if plain != Plain::Either) => {
                    op.apply(values[a], values[b])
                }
                Node::Unary(op, a) if !op.is_plain() => op.apply(values[a]),
                Node::Unary(Unary::Validity, a) if values[a].is_defined() => Interval::point(1.0),
                Node::Select(test, a, b) => values[test].select(values[a], values[b]),
                Node::Through(Function::Special(function, order), u, ref constants)
                    if constants.iter().all(|&c| values[c].lo == values[c].hi) =>
                {
                    let constants = [0, 1].mapped(|i| constants.get(i).map_or(0.0, |&c| values[c].lo));
                    values[u].apply(&function.with(order, constants))
                }
                _ => unknowable(),
            };
            i += 1;
        }
        values[i - 1]
    }
}

/// Not even known to be defined.
fn unknowable() -> Interval {
    Interval::opaque([], |[]| f64::NAN)
}

fn kernel_over(kernel: Fused, order: Order, u: Interval, c: Interval) -> Interval {
    match (kernel, order) {
        _ if c.lo == c.hi => u.fused(kernel, order, c.lo),
        // Where ln Γ rises, so does this with c. Its derivatives rise or fall with c throughout.
        (Fused::LnRising, Order::Value) if u.lo + c.lo < 1.5 => (u + c).ln_gamma() - u.ln_gamma(),
        (Fused::LnRising, Order::Value | Order::Slope | Order::Curve | Order::LogSlope)
            if u.lo + c.lo.min(0.0) > 0.0 =>
        {
            // An undecided choice encloses both.
            Interval::new(-1.0, 1.0).select(u.fused(kernel, order, c.lo), u.fused(kernel, order, c.hi))
        }
        // u / (u + c) is a function of u / c.
        (Fused::LnShift, Order::LogSlope) => (u / c).fused(kernel, order, 1.0),
        _ => unknowable(),
    }
}
