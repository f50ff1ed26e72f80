//! Fuses the quotients (e^(c·x) − 1) / x and ln(1 + c·x) / x in the rows of a likelihood. Their parts are not bounded
//! near zero, which is where the power of a Box–Cox transform or the shape of a Pareto tail often lies.

use crate::algebra::{Build, line_of, sum_of, terms_of};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order, ShortArray};

/// How deep in a row they are looked for.
const DEEPEST: usize = 8;

/// `h` with those quotients fused.
pub fn with_fused_quotients(graph: &mut Graph, h: Id) -> Id {
    let x = graph.x();
    let inverse = graph.powc(x, -1.0);
    let has_rows = graph.has(h, &|node| matches!(node, Node::Loop { .. }));
    if has_rows && graph.below(&[h]).contains(&inverse) { within(graph, h, inverse, DEEPEST) } else { h }
}

/// It stops at a logarithm, under which a quotient may overflow.
fn within(graph: &mut Graph, id: Id, inverse: Id, depth: usize) -> Id {
    if depth == 0 || !graph.on_x(id) {
        return id;
    }
    let inner = |graph: &mut Graph, id: Id| within(graph, id, inverse, depth - 1);
    let node = match graph[id] {
        Node::Binary(Binary::Add, ..) => {
            let old = terms_of(graph, id);
            let mut terms = old.clone();
            terms
                .iter_mut()
                .filter(|term| term.basis != id)
                .for_each(|term| term.basis = inner(graph, term.basis));
            return if terms == old { id } else { sum_of(graph, &terms) };
        }
        Node::Binary(Binary::Mul, a, b) => match fused(graph, id, inverse) {
            Some(product) => return product,
            None => Node::Binary(Binary::Mul, inner(graph, a), inner(graph, b)),
        },
        Node::Binary(Binary::Pow, base, power) if graph.whole(power).is_some_and(|n| n > 0.0) => {
            Node::Binary(Binary::Pow, inner(graph, base), power)
        }
        Node::Unary(Unary::Exp, exponent) => Node::Unary(Unary::Exp, inner(graph, exponent)),
        Node::Select(test, a, b) if !graph.on_x(test) => {
            let [a, b] = [a, b].mapped(|branch| inner(graph, branch));
            Node::Select(test, a, b)
        }
        Node::Loop { fold: fold @ Fold::Sum, depth, count, body } => {
            Node::Loop { fold, depth, count, body: inner(graph, body) }
        }
        _ => return id,
    };
    if node == graph[id] { id } else { graph.build(node) }
}

/// A product, if one of its factors has a term in 1 / x and another has a quotient by x.
fn fused(graph: &mut Graph, product: Id, inverse: Id) -> Option<Id> {
    let mut factors = graph.factors(product);
    let (place, weight, others) = (0..factors.len()).find_map(|place| {
        let mut terms = terms_of(graph, factors[place]);
        let found = terms.iter().position(|term| term.basis == inverse)?;
        Some((place, terms.remove(found).weight, terms))
    })?;
    factors.remove(place);
    let (place, quotient) =
        (0..factors.len()).find_map(|place| Some((place, over_x(graph, factors[place])?)))?;
    let (numerator, others) = (factors.remove(place), sum_of(graph, &others));
    let parts = [graph.mul(weight, quotient), graph.mul(others, numerator)];
    factors.push(graph.add(parts[0], parts[1]));
    Some(graph.balanced(Binary::Mul, &factors))
}

/// The quotient of one of those functions, or of its sum over rows, by x.
fn over_x(graph: &mut Graph, id: Id) -> Option<Id> {
    let (function, line) = match graph[id] {
        Node::Loop { fold: fold @ Fold::Sum, depth, count, body } => {
            let body = over_x(graph, body)?;
            return Some(graph.fold(fold, depth, count, body));
        }
        Node::Unary(Unary::ExpM1, line) => (Fused::ExpOver, line),
        Node::Unary(Unary::Ln1p, line) => (Fused::LnOver, line),
        _ => return None,
    };
    let ([c, _], x) = (line_of(graph, line).filter(|&[_, shift]| graph.is(shift, 0.0))?, graph.x());
    (graph.loops(c) != 0).then(|| graph.binary(Binary::Fused(function, Order::Value), x, c))
}
