//! An expression that keeps the rounding of its parameters.

use super::{SourceId, Verbatim};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use std::collections::HashMap;

/// The expression with its arithmetic on parameters done in `Real`s too, so that an enclosure of it holds their
/// rounding and survives their overflow.
pub fn lifted(graph: &mut Graph, root: Id) -> Id {
    let mut rebuilt = HashMap::new();
    for id in graph.open_below(root) {
        let node = graph.map_open_children(id, &mut |child| rebuilt[&child]);
        let new = match (node, graph[id].clone()) {
            _ if graph.is_frozen(id) => id,
            (Node::Binary(op @ (Binary::Pow | Binary::Fused(..)), base, _), Node::Binary(.., exponent)) => {
                let base = lift(graph, base);
                graph.intern(Node::Binary(op, base, exponent))
            }
            (node @ (Node::Binary(Binary::Plain(_), ..) | Node::Unary(Unary::Log2 | Unary::Log10, _)), _) => {
                let node = node.map_children(&mut |child| SourceId(lift(graph, child)));
                Verbatim(graph).plain(node).0
            }
            (Node::Binary(op, a, b), _) => {
                let b = if graph.on_x(a) { b } else { lift(graph, b) };
                graph.intern(Node::Binary(op, a, b))
            }
            (Node::Unary(op, a), _) => {
                let a = lift(graph, a);
                graph.intern(Node::Unary(op, a))
            }
            (Node::Loop { fold, depth, count, body }, _) => {
                let (fold, body) = (if fold == Fold::Total { Fold::Sum } else { fold }, lift(graph, body));
                graph.intern(Node::Loop { fold, depth, count, body })
            }
            (node, _) => graph.intern(node),
        };
        rebuilt.insert(id, new);
    }
    lift(graph, rebuilt[&root])
}

fn lift(graph: &mut Graph, id: Id) -> Id {
    if graph.on_x(id) { id } else { graph.intern(Node::Lift(id)) }
}
