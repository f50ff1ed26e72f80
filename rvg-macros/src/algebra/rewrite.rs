//! Rebuilds expressions, leaving alone the parts in which the last bit matters.

use super::Build;
use crate::ir::{Binary, Graph, Id, Node, Plain, Unary};
use rvg_runtime::{Fused, Order, ShortArray};
use std::collections::HashMap;

/// Rebuilds an expression from the bottom. `change` sees each node that is not frozen, with its children
/// already rebuilt, and may replace it.
pub fn rewrite(graph: &mut Graph, root: Id, mut change: impl FnMut(&mut Graph, &Node) -> Option<Id>) -> Id {
    let mut rebuilt = HashMap::new();
    for id in graph.open_below(root) {
        let node = graph.map_open_children(id, &mut |child| rebuilt[&child]);
        let changed = if graph.is_frozen(id) { Some(id) } else { change(graph, &node) };
        let new = changed.unwrap_or_else(|| if node == graph[id] { id } else { graph.build(node) });
        rebuilt.insert(id, new);
    }
    rebuilt[&root]
}

/// An expression with `value` in the place of x.
pub fn substitute(graph: &mut Graph, root: Id, value: Id) -> Id {
    let x = graph.x();
    replaced(graph, root, HashMap::from([(x, value)]))
}

/// An expression with some of its nodes on x replaced.
pub fn replaced(graph: &mut Graph, root: Id, mut rebuilt: HashMap<Id, Id>) -> Id {
    for id in graph.below_while(&[root], |id| graph.on_x(id) && !rebuilt.contains_key(&id)) {
        if !rebuilt.contains_key(&id) {
            let node = graph.on_x(id).then(|| graph[id].map_children(&mut |child| rebuilt[&child]));
            rebuilt.insert(id, node.map_or(id, |node| graph.build(node)));
        }
    }
    rebuilt[&root]
}

/// An expression with some leaves replaced, even under parts that are free of x. A part that cannot vary with x,
/// and now would, becomes unknown.
pub fn rebound(graph: &mut Graph, root: Id, mut rebuilt: HashMap<Id, Id>) -> Id {
    for id in graph.below(&[root]) {
        if !rebuilt.contains_key(&id) {
            let node = graph[id].map_children(&mut |child| rebuilt[&child]);
            let varies = node.children().into_iter().any(|child| graph.on_x(child));
            let new = match node {
                Node::Binary(Binary::Plain(Plain::Either), a, _) => a,
                Node::Binary(Binary::Fused(Fused::LnRising, Order::Slope), u, c) if graph.on_x(c) => {
                    let sum = graph.add(u, c);
                    let [after, before] = [sum, u].mapped(|id| graph.unary(Unary::Digamma, id));
                    graph.sub(after, before)
                }
                Node::Binary(Binary::Fused(..), _, c) if graph.on_x(c) => graph.unknown(),
                Node::Apply(_, _, ref constants) if constants.iter().any(|&c| graph.on_x(c)) => {
                    graph.unknown()
                }
                Node::Binary(Binary::Plain(_), ..) | Node::Lost(..) if varies => graph.unknown(),
                node => graph.build(node),
            };
            rebuilt.insert(id, new);
        }
    }
    rebuilt[&root]
}
