//! Guards the parts that are free of x against overflow and underflow.
//!
//! Intervals take such a part as an exact constant. If it had become 0 or ∞ unnoticed, a density, a slope or a
//! proof would be wrong. So it is made NaN, which is merely unknown. A part with an exponential in it leaves the
//! range at ordinary arguments, and is then computed again in wide numbers.

use super::{Binary, Fold, Graph, Id, Node, Plain, Unary};
use rvg_runtime::ShortArray;
use std::collections::{HashMap, HashSet};

/// A constant power up to this is a product like any other.
const MOST_TAME_POWER: f64 = 16.0;

impl Graph {
    fn is_explosive(&self, node: &Node) -> bool {
        match *node {
            Node::Unary(op, _) => op.saturates(),
            Node::Binary(Binary::Pow, _, power) => {
                self.value(power).is_none_or(|n| n.abs() > MOST_TAME_POWER)
            }
            Node::Loop { fold, .. } => fold == Fold::Product,
            _ => false,
        }
    }

    /// A node that is 1 if `id` has left the range although its operands have not.
    fn loss(&mut self, id: Id) -> Option<Id> {
        let one = self.constant(1.0);
        let [a, b] = match self[id] {
            _ if self.on_x(id) => return None,
            Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, a, b) if !self.is(a, -1.0) => [a, b],
            Node::Unary(op, a) if op.saturates() => [a, a],
            Node::Loop { fold: Fold::Product, .. } => [one, one],
            _ => return None,
        };
        Some(self.intern(Node::Lost(id, a, b)))
    }

    /// The expression with each part outside loops made NaN where it has left the range, and a count of those that
    /// have.
    pub fn guarded(&mut self, root: Id) -> (Id, Id) {
        let mut losses = Vec::new();
        let guarded = self.rewrite(root, |graph, node| {
            let id = graph.intern(node.clone());
            let lost = graph.loss(id).filter(|_| graph.loops(id) == 0);
            losses.extend(lost);
            Some(lost.map_or(id, |lost| graph.unless(lost, id)))
        });
        (guarded, self.balanced(Binary::Add, &losses))
    }

    /// `value`, or NaN if `count` is above zero.
    pub fn unless(&mut self, count: Id, value: Id) -> Id {
        let (test, undefined) = (self.neg(count), self.constant(f64::NAN));
        self.select(test, undefined, value)
    }

    /// The expression with each largest part that is free of x and has an exponential in it made `Ranged`.
    pub fn ranged(&mut self, root: Id) -> Id {
        let (mut explosive, mut rebuilt) = (HashSet::new(), HashMap::new());
        let opaque = self.is_opaque(root);
        for id in self.reached(&[root], &|id| self.open_children(id)) {
            let children = self.open_children(id);
            if !self.on_x(id) {
                if self.is_explosive(&self[id]) || children.iter().any(|child| explosive.contains(child)) {
                    explosive.insert(id);
                }
                continue;
            }
            let exponent = self[id].constant_operand();
            for child in
                children.into_iter().filter(|&child| explosive.contains(&child) && Some(child) != exponent)
            {
                rebuilt.entry(child).or_insert_with(|| {
                    let (value, lifted) = (self.watched(child, opaque), self.lifted(child));
                    self.intern(Node::Ranged(value, lifted))
                });
            }
            let part = |child: Id| rebuilt.get(&child).copied().filter(|_| Some(child) != exponent);
            let node = self.map_open_children(id, |child| part(child).unwrap_or(child));
            rebuilt.insert(id, self.intern(node));
        }
        rebuilt.get(&root).copied().filter(|_| self.on_x(root)).unwrap_or(root)
    }

    /// A part that is NaN if any step of it leaves the range. Beside the user's own functions of x there are no wide
    /// numbers to fall back on, so there a step may underflow, as it does in Rust.
    pub fn watched(&mut self, root: Id, may_underflow: bool) -> Id {
        self.rewrite(root, |graph, node| {
            let id = graph.intern(node.clone());
            let Some(mut lost) = graph.loss(id) else { return Some(id) };
            if may_underflow {
                let (size, kept) = (graph.unary(Unary::Abs, id), graph.constant(0.0));
                let below_one = graph.shift(size, -1.0);
                lost = graph.select(below_one, kept, lost);
            }
            Some(graph.unless(lost, id))
        })
    }

    /// The expression with its arithmetic on parameters done in `Real`s too, so that an enclosure of it holds their
    /// rounding and survives their overflow.
    pub fn lifted(&mut self, root: Id) -> Id {
        let mut rebuilt = HashMap::new();
        for id in self.reached(&[root], &|id| self.open_children(id)) {
            let node = self.map_open_children(id, |child| rebuilt[&child]);
            let new = match (node, self[id].clone()) {
                _ if self.is_frozen(id) => id,
                (
                    Node::Binary(op @ (Binary::Pow | Binary::Fused(..)), base, _),
                    Node::Binary(.., exponent),
                ) => {
                    let base = self.lift(base);
                    self.intern(Node::Binary(op, base, exponent))
                }
                (Node::Binary(Binary::Plain(Plain::Hypot), a, b), _) => {
                    let [a, b] = [a, b].mapped(|side| self.lift(side));
                    self.typed().hypot(a, b)
                }
                (Node::Binary(op, a, b), _) => {
                    let b = if self.on_x(a) { b } else { self.lift(b) };
                    self.intern(Node::Binary(op, a, b))
                }
                (Node::Unary(op @ (Unary::Log2 | Unary::Log10), a), _) => {
                    let a = self.lift(a);
                    self.typed().log_in(op, a)
                }
                (Node::Unary(op, a), _) => {
                    let a = self.lift(a);
                    self.intern(Node::Unary(op, a))
                }
                (Node::Loop { fold, depth, count, body }, _) => {
                    let (fold, body) = (if fold == Fold::Total { Fold::Sum } else { fold }, self.lift(body));
                    self.intern(Node::Loop { fold, depth, count, body })
                }
                (node, _) => self.intern(node),
            };
            rebuilt.insert(id, new);
        }
        self.lift(rebuilt[&root])
    }

    fn lift(&mut self, id: Id) -> Id {
        if self.on_x(id) { id } else { self.intern(Node::Lift(id)) }
    }
}
