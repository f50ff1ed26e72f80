//! Puts a whole expression in its simplest form.

use super::Build;
use super::rewrite::rewrite;
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node};
use rvg_runtime::ShortArray;

/// How many tests deep an indicator is looked into. The work doubles with each.
const MOST_NESTED_TESTS: usize = 4;

/// An expression in its simplest form, without the branches that `signs` rule out.
pub fn simplified(graph: &mut Graph, root: impl Into<Id>, signs: &mut Signs) -> Id {
    rewrite(graph, root.into(), |graph, node| Some(simplest(graph, node, signs)))
}

/// One step of `simplified`.
pub fn simplest(graph: &mut Graph, node: &Node, signs: &mut Signs) -> Id {
    match *node {
        Node::Select(test, _, otherwise) if signs.is_nonnegative(graph, test) => otherwise,
        Node::Select(test, below, otherwise) if graph.on_x(test) => {
            let test = without_x(graph, signs, test, MOST_NESTED_TESTS).unwrap_or(test);
            graph.select(test, below, otherwise)
        }
        Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if is_indicator(graph, a, 0) => {
            under_indicator(graph, a, op, b)
        }
        Node::Binary(Binary::Mul, a, b) if is_indicator(graph, b, 0) => {
            under_indicator(graph, b, Binary::Mul, a)
        }
        #[cfg(test)]
        Node::Unary(crate::ir::Unary::Cosh, a) if crate::tests::WRONG_REWRITE.get() => {
            graph.unary(crate::ir::Unary::Exp, a)
        }
        _ => graph.build(node.clone()),
    }
}

/// A test that is free of x and is below zero just where this one is. A test for NaN in data often has one.
fn without_x(graph: &mut Graph, signs: &mut Signs, test: Id, depth: usize) -> Option<Id> {
    match graph[test] {
        _ if !graph.on_x(test) => Some(test),
        _ if signs.is_nonnegative(graph, test) => Some(graph.constant(1.0)),
        Node::Select(inner, a, b) if depth > 0 && !graph.on_x(inner) => {
            let (a, b) = (without_x(graph, signs, a, depth - 1)?, without_x(graph, signs, b, depth - 1)?);
            Some(graph.select(inner, a, b))
        }
        _ => None,
    }
}

/// Whether a node is zero on one branch of a test of x.
fn is_indicator(graph: &Graph, id: Id, depth: usize) -> bool {
    let Node::Select(test, a, b) = graph[id] else { return false };
    let vanishes = |branch: Id| {
        graph.is(branch, 0.0) || (depth < MOST_NESTED_TESTS && is_indicator(graph, branch, depth + 1))
    };
    graph.on_x(test) && (vanishes(a) || vanishes(b))
}

/// Moves a factor into the branches of an indicator, so that nothing is asked of it where that is zero.
fn under_indicator(graph: &mut Graph, indicator: Id, op: Binary, factor: Id) -> Id {
    fn inside(graph: &mut Graph, id: Id, op: Binary, factor: Id, depth: usize) -> Id {
        match graph[id] {
            Node::Select(test, a, b) if depth <= MOST_NESTED_TESTS => {
                let [a, b] = [a, b].mapped(|branch| inside(graph, branch, op, factor, depth + 1));
                graph.select(test, a, b)
            }
            _ if graph.is(id, 0.0) => id,
            _ => graph.binary(op, id, factor),
        }
    }
    inside(graph, indicator, op, factor, 0)
}
