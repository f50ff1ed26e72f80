//! Forms of a log-density that are quicker to evaluate, or tighter to enclose.

use crate::algebra::{Build, apart, growth_rate, sum_of, terms_of};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order, ShortArray};
use std::collections::HashMap;

/// An expression with the same derivatives as `g`, in which the logarithms of a constant plus an exponential or a
/// square are fused functions. The enclosures of those are as tight as can be.
pub fn for_bounds(graph: &mut Graph, g: Id) -> Id {
    let mut terms = terms_of(graph, g);
    for term in &mut terms {
        term.basis = match graph[term.basis].clone() {
            Node::Loop { fold: fold @ Fold::Sum, depth, count, body } => {
                let body = for_bounds(graph, body);
                graph.fold(fold, depth, count, body)
            }
            Node::Unary(Unary::Ln | Unary::LnAbs, sum) => fused_logarithm(graph, sum).unwrap_or(term.basis),
            Node::Unary(Unary::Ln1p, small) => {
                let sum = graph.shift(small, 1.0);
                fused_logarithm(graph, sum).unwrap_or(term.basis)
            }
            Node::Select(test, a, b) if !graph.on_x(test) && graph.depth(term.basis) < 24 => {
                let [a, b] = [a, b].mapped(|branch| for_bounds(graph, branch));
                graph.select(test, a, b)
            }
            Node::Unary(Unary::LnAbsExpM1, u) if growth_rate(graph, u).is_some() => {
                let unused = graph.constant(0.0);
                graph.binary(Binary::Fused(Fused::LnExpM1, Order::Value), u, unused)
            }
            Node::Unary(Unary::Softplus, line) if graph.is_linear(line) => {
                let (growth, one) = (graph.unary(Unary::Exp, line), graph.constant(1.0));
                graph.binary(Binary::Fused(Fused::LnShift, Order::Value), growth, one)
            }
            _ => term.basis,
        };
    }
    sum_of(graph, &terms)
}

/// ln|sum| as a fused function, up to a constant.
fn fused_logarithm(graph: &mut Graph, sum: Id) -> Option<Id> {
    let terms = terms_of(graph, sum);
    let (varying, constant) = apart(graph, terms);
    let [term] = varying[..] else { return None };
    let (function, u, c) = match graph[term.basis].clone() {
        _ if growth_rate(graph, term.basis).is_some() => {
            (Fused::LnShift, graph.mul(term.weight, term.basis), constant)
        }
        Node::Binary(Binary::Pow, line, power) if graph.is(power, 2.0) && graph.is_linear(line) => {
            (Fused::LnSquare, line, graph.div(constant, term.weight))
        }
        _ => return None,
    };
    Some(graph.binary(Binary::Fused(function, Order::Value), u, c))
}

/// An expression in which e^(2u) is the square of an eᵘ that it has anyway, which saves a call for each row of data.
pub fn sharing_exponentials(graph: &mut Graph, root: Id, beside: Id) -> Id {
    let (present, mut rebuilt) = (graph.below(&[root, beside]), HashMap::new());
    for id in graph.below(&[root]) {
        let half = match graph[id] {
            Node::Unary(Unary::Exp, exponent) if graph.on_x(id) => {
                let half = graph.scale(0.5, exponent);
                Some(graph.unary(Unary::Exp, half)).filter(|half| present.binary_search(half).is_ok())
            }
            _ => None,
        };
        let node = match half {
            Some(half) => Node::Binary(Binary::Pow, half, graph.constant(2.0)),
            None => graph[id].map_children(&mut |child| rebuilt[&child]),
        };
        rebuilt.insert(id, graph.intern(node));
    }
    rebuilt[&root]
}
