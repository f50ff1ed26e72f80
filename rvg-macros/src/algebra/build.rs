//! The simplest form of each operation.
//!
//! Sums keep the order they were written in, and nothing is multiplied out, so `x - 1e12` stays exact.
//! Products are kept as constant × (factors free of x) × (rest), which exposes squares and hoists work.

use super::Build;
use super::rule::by_rules;
use super::rules::{FUNCTIONS, POWERS, PRODUCTS, SUMS};
use super::sums::over_rows;
use crate::eval::{folded, folds_to};
use crate::ir::{Binary, Graph, Id, Node, form};

impl Build for Graph {
    fn build(&mut self, node: Node) -> Id {
        match node {
            Node::Constant(bits) => self.constant(f64::from_bits(bits)),
            Node::Unary(..) => match folds_to(self, &node) {
                Some(value) => self.constant(value),
                None => by_rules(self, FUNCTIONS, &node).unwrap_or_else(|| self.intern(node)),
            },
            Node::Binary(Binary::Add, a, b) => self.add(a, b),
            Node::Binary(Binary::Mul, a, b) => self.mul(a, b),
            Node::Binary(Binary::Div, a, b) => quotient(self, a, b),
            Node::Binary(Binary::Pow, ..) => {
                by_rules(self, POWERS, &node).unwrap_or_else(|| folded(self, node))
            }
            Node::Binary(Binary::Max | Binary::Min | Binary::Meet, a, b) if a == b => a,
            Node::Select(test, below, otherwise) => self.select(test, below, otherwise),
            Node::Loop { fold, depth, count, body } => over_rows(self, fold, depth, count, body),
            _ => folded(self, node),
        }
    }

    fn add(&mut self, a: Id, b: Id) -> Id {
        match (self.coefficient(a), self.coefficient(b)) {
            ((0.0, None), _) => b,
            (_, (0.0, None)) => a,
            ((p, Some(u)), (q, Some(v))) if u == v && (p + q).is_finite() => self.scale(p + q, u),
            ((c, None), (k, Some(u))) | ((k, Some(u)), (c, None)) if matches!(self[u], Node::Unary(..)) => {
                let ratio = self.constant(c / k);
                match by_rules(self, SUMS, &Node::Binary(Binary::Add, u, ratio)) {
                    Some(sum) => self.scale(k, sum),
                    None => self.intern(Node::Binary(Binary::Add, a, b)),
                }
            }
            _ => folded(self, Node::Binary(Binary::Add, a, b)),
        }
    }

    fn scale(&mut self, c: f64, a: Id) -> Id {
        let (own, rest) = self.coefficient(a);
        let (factor, product) = (self.constant(c), c * own);
        match rest {
            _ if c == 0.0 || own == 0.0 => self.constant(0.0),
            _ if c == 1.0 => a,
            Some(rest) if product == 1.0 => rest,
            Some(rest) if product.is_normal() || own == 1.0 => {
                let product = self.constant(product);
                self.intern(Node::Binary(Binary::Mul, product, rest))
            }
            _ => folded(self, Node::Binary(Binary::Mul, factor, a)),
        }
    }

    fn mul(&mut self, a: Id, b: Id) -> Id {
        match (self.coefficient(a), self.coefficient(b)) {
            ((c, None), _) => self.scale(c, b),
            (_, (c, None)) => self.scale(c, a),
            _ if a == b => self.powc(a, 2.0),
            // `-z * z`: the square keeps z's own factor inside, where it cannot overflow.
            ((p, u), (q, v)) if u == v && p == -q => {
                let square = self.powc(if p > 0.0 { a } else { b }, 2.0);
                self.neg(square)
            }
            ((p, Some(u)), (q, Some(v))) if (p * q).is_normal() => {
                let product = mul_parts(self, u, v, 4);
                self.scale(p * q, product)
            }
            _ => self.intern(Node::Binary(Binary::Mul, a, b)),
        }
    }
}

/// Moves up to `levels` factors that are free of x to the outside. They stay apart, since their product could
/// overflow where the whole does not.
fn mul_parts(graph: &mut Graph, a: Id, b: Id, levels: usize) -> Id {
    let (free, inner) = match (graph.parts(a), graph.parts(b)) {
        _ if a == b => return graph.powc(a, 2.0),
        ((Some(p), None), (_, Some(_))) => (p, b),
        ((_, Some(_)), (Some(q), None)) => (q, a),
        ((Some(p), Some(u)), (_, Some(_))) if levels > 0 => (p, mul_parts(graph, u, b, levels - 1)),
        ((_, Some(_)), (Some(q), Some(v))) if levels > 0 => (q, mul_parts(graph, a, v, levels - 1)),
        _ => return mul_powers(graph, a, b),
    };
    if graph.on_x(inner) {
        graph.intern(Node::Binary(Binary::Mul, free, inner))
    } else {
        graph.mul(free, inner)
    }
}

/// Joins whole powers of one base.
fn mul_powers(graph: &mut Graph, a: Id, b: Id) -> Id {
    let power = |id: Id| match graph[id] {
        Node::Binary(Binary::Pow, base, exponent) => graph.whole(exponent).map_or((id, 1.0), |n| (base, n)),
        _ => (id, 1.0),
    };
    let ((u, m), (v, n), product) = (power(a), power(b), Node::Binary(Binary::Mul, a, b));
    by_rules(graph, PRODUCTS, &product)
        .unwrap_or_else(|| if u == v { graph.powc(u, m + n) } else { graph.intern(product) })
}

fn quotient(graph: &mut Graph, a: Id, b: Id) -> Id {
    let inverse_is_poor = graph.value(b).is_some_and(|value| !(1.0 / value).is_normal());
    if graph.is(b, 1.0) {
        a
    } else if inverse_is_poor || !(graph.on_x(a) || graph.on_x(b)) {
        folded(graph, Node::Binary(Binary::Div, a, b))
    } else {
        graph.form(&form!(u * v ^ -1.0), &[a, b])
    }
}
