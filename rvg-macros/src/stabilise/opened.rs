//! Spells an expression so that multiplying it out shows more of the terms that cancel.

use crate::algebra::{Build, identical, replaced, rewrite};
use crate::ir::{Binary, Graph, Id, Node, Unary};
use std::collections::HashMap;

/// Exponentials are compared if there are no more than these.
const MOST_EXPONENTIALS: usize = 6;

/// `root` with whole powers of products taken apart, and with one spelling for exponentials that are in a fixed ratio.
pub fn opened_up(graph: &mut Graph, root: Id) -> Id {
    let root = rewrite(graph, root, |graph, node| match *node {
        Node::Binary(Binary::Pow, base, power) if graph.on_x(base) => {
            Some(raised(graph, base, graph.whole(power)?))
        }
        _ => None,
    });
    let exponent = |id: Id| match graph[id] {
        Node::Unary(Unary::Exp, exponent) => Some((id, exponent)),
        _ => None,
    };
    let all: Vec<(Id, Id)> = graph.below(&[root]).into_iter().filter_map(exponent).collect();
    if all.len() > MOST_EXPONENTIALS {
        return root;
    }
    let (varying, fixed): (Vec<_>, Vec<_>) = all.into_iter().partition(|&(id, _)| graph.on_x(id));
    let mut respelt = HashMap::new();
    for (&(id, own), &(factor, log)) in
        varying.iter().flat_map(|one| fixed.iter().map(move |other| (one, other)))
    {
        let sum = graph.add(own, log);
        if let Some(&(product, _)) = varying.iter().find(|other| identical(graph, sum, other.1)) {
            respelt.insert(id, graph.div(product, factor));
        }
    }
    replaced(graph, root, respelt)
}

fn raised(graph: &mut Graph, base: Id, power: f64) -> Id {
    let (first, second) = match graph[base] {
        _ if graph.depth(base) > 16 => return graph.powc(base, power),
        Node::Binary(Binary::Mul, a, b) => ((a, power), (b, power)),
        Node::Binary(Binary::Div, a, b) => ((a, power), (b, -power)),
        Node::Binary(Binary::Pow, inner, half) if graph.is(half, 0.5) && power % 2.0 == 0.0 => {
            return raised(graph, inner, 0.5 * power);
        }
        _ => return graph.powc(base, power),
    };
    let (first, second) = (raised(graph, first.0, first.1), raised(graph, second.0, second.1));
    graph.mul(first, second)
}
