//! Keeps 1 − k / n exactly zero at k = n.
//!
//! Algebra takes k / n for k times the inverse of n, which can miss 1 by a float. A density loses a point by that, but a
//! small power of what is left is a large mass.

use crate::ir::{Binary, Graph, Id, Node, Unary};
use std::collections::HashMap;

/// A formula as written, with (n − k) / n for each 1 − k / n that it takes a root or a logarithm of.
pub fn with_exact_shares(graph: &mut Graph, root: Id) -> Id {
    let mut rebuilt = HashMap::new();
    for id in graph.varying(&[root]) {
        let node = match graph[id].map_children(&mut |child| rebuilt.get(&child).copied().unwrap_or(child)) {
            Node::Binary(Binary::Pow, base, power) if graph.whole(power).is_none() => {
                Node::Binary(Binary::Pow, share_left(graph, base).unwrap_or(base), power)
            }
            Node::Unary(Unary::Ln, a) => Node::Unary(Unary::Ln, share_left(graph, a).unwrap_or(a)),
            node => node,
        };
        if node != graph[id] {
            rebuilt.insert(id, graph.intern(node));
        }
    }
    rebuilt.get(&root).copied().unwrap_or(root)
}

fn share_left(graph: &mut Graph, id: Id) -> Option<Id> {
    let Node::Binary(Binary::Add, one, taken) = graph[id] else { return None };
    let Node::Binary(Binary::Mul, minus, share) = graph[taken] else { return None };
    let Node::Binary(Binary::Div, part, whole) = graph[share] else { return None };
    (graph.is(one, 1.0) && graph.is(minus, -1.0) && !graph.on_x(whole)).then_some(())?;
    let less = graph.intern(Node::Binary(Binary::Mul, minus, part));
    let left = graph.intern(Node::Binary(Binary::Add, whole, less));
    Some(graph.intern(Node::Binary(Binary::Div, left, whole)))
}
