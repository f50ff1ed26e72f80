//! Makes a point NaN where a step on x has left the range of the floats, if a later step could hide that.
//!
//! A value that is not finite is computed again in wide numbers. But (1 + xᵖ)^(−1/p) is 0 once xᵖ overflows, which is a
//! finite number that is wrong. Enclosures know when they saturate, so they pass through these nodes unchanged.

use super::overflow::is_explosive;
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use std::collections::{HashMap, HashSet};

/// What may have happened to a value.
#[derive(Clone, Copy, Default)]
struct Risks {
    /// It leaves the range at ordinary scales, as an exponential does.
    is_wild: bool,
    /// It does so at extreme ones, as a square does.
    has_square: bool,
    /// That may have made it NaN.
    may_be_nan: bool,
}

/// The expression with the operands of roots, inverses, logarithms and choices watched where they need it.
pub fn with_watches(graph: &mut Graph, root: Id) -> Id {
    let (hidden, mut signs) = (under_what_hides_infinity(graph, root), Signs::default());
    let (mut rebuilt, mut known) = (HashMap::new(), HashMap::<Id, Risks>::new());
    for id in graph.open_below(root) {
        let of = |child: Id| known.get(&child).copied().unwrap_or_default();
        let watched = match graph[id] {
            Node::Binary(Binary::Pow, base, power) if graph.value(power).is_none_or(|n| n < 1.0) => {
                let is_root = graph.whole(power).is_none();
                let is_norm =
                    is_root && of(base).has_square && graph.is_sum(base) && signs.is_nonnegative(graph, base);
                (of(base).is_wild || is_norm).then_some(base)
            }
            Node::Binary(Binary::Div, _, a) | Node::Unary(Unary::Cbrt, a) => of(a).is_wild.then_some(a),
            Node::Unary(Unary::Ln | Unary::LnAbs, a) => (of(a).is_wild && hidden.contains(&id)).then_some(a),
            _ => None,
        };
        let watched = watched.filter(|&operand| graph.on_x(operand) && !graph.is_frozen(id));
        let guard = watched.map(|operand| graph.intern(Node::Unary(Unary::Watched, rebuilt[&operand])));
        let node = graph.map_open_children(id, &mut |child| {
            guard.filter(|_| watched == Some(child)).unwrap_or(rebuilt[&child])
        });
        let mut new = graph.intern(node);
        let tested = match graph[id] {
            Node::Binary(Binary::Max | Binary::Min, a, b) => vec![a, b],
            Node::Select(test, ..) => vec![test],
            _ => Vec::new(),
        };
        for operand in tested.into_iter().filter(|&operand| of(operand).may_be_nan) {
            new = graph.intern(Node::Binary(Binary::Heeding, new, rebuilt[&operand]));
        }
        let operands: Vec<Risks> = graph.open_children(id).into_iter().map(of).collect();
        known.insert(id, risks(graph, id, &operands, watched.is_some()));
        rebuilt.insert(id, new);
    }
    rebuilt[&root]
}

fn risks(graph: &Graph, id: Id, operands: &[Risks], is_watched: bool) -> Risks {
    let wild = operands.iter().filter(|operand| operand.is_wild).count();
    let is_square = match graph[id] {
        Node::Binary(Binary::Pow, _, power) => graph.value(power).is_some_and(|n| n.abs() >= 2.0),
        Node::Binary(Binary::Mul, a, b) => graph.on_x(a) && graph.on_x(b),
        _ => false,
    };
    let is_logarithm = matches!(graph[id], Node::Unary(Unary::Ln | Unary::LnAbs, _));
    let is_arithmetic = matches!(graph[id], Node::Binary(Binary::Add | Binary::Mul | Binary::Div, ..));
    Risks {
        is_wild: is_explosive(graph, &graph[id]) || (wild > 0 && !is_logarithm),
        has_square: graph.on_x(id) && (is_square || operands.iter().any(|operand| operand.has_square)),
        may_be_nan: graph.on_x(id)
            && (is_watched
                || (is_arithmetic && wild > 1)
                || operands.iter().any(|operand| operand.may_be_nan)),
    }
}

/// The nodes whose infinity need not reach the root.
fn under_what_hides_infinity(graph: &Graph, root: Id) -> HashSet<Id> {
    let hides = |id: Id| match graph[id] {
        Node::Binary(Binary::Add | Binary::Mul | Binary::Meet | Binary::LnAddExp, ..)
        | Node::Loop { fold: Fold::Sum, .. } => Vec::new(),
        Node::Select(a, ..) | Node::Binary(Binary::Div, _, a) => vec![a],
        ref node => node.children(),
    };
    graph
        .varying(&graph.varying(&[root]).into_iter().flat_map(hides).collect::<Vec<_>>())
        .into_iter()
        .collect()
}
