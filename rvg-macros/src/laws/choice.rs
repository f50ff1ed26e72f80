//! Recognises a choice among weights: masses that are picked from data or by a `match`, with only arithmetic on them.

use super::Written;
use crate::algebra::simplified;
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use std::collections::HashMap;

/// The mass as written, at the integer that the parameter `row` stands for. Tests that the support settles are left out.
pub fn choice(graph: &mut Graph, signs: &mut Signs, written: &Written, row: Id) -> Option<Id> {
    let (mass, mut rebuilt) = (written.formula.id(), HashMap::new());
    let picks = |id: &Id| matches!(graph[*id], Node::Element(..) | Node::Select(..));
    let is_arithmetic = |id: &Id| {
        matches!(
            graph[*id],
            Node::X | Node::Unary(Unary::Abs, _) | Node::Binary(Binary::Add | Binary::Mul | Binary::Div, ..)
        )
    };
    let varying = graph.varying(&[mass]);
    let suits = varying.iter().any(picks) && varying.iter().all(|id| picks(id) || is_arithmetic(id));
    (graph.is_discrete && !written.is_logarithm && suits).then_some(())?;
    for id in varying.into_iter().filter(|&id| graph.on_x(id)).collect::<Vec<_>>() {
        let node = graph[id].map_children(&mut |child| rebuilt.get(&child).copied().unwrap_or(child));
        let new = match (graph[id].clone(), node) {
            (Node::X, _) => row,
            (Node::Select(test, ..), node @ Node::Select(_, below, _)) if graph.is_linear(test) => {
                let test = simplified(graph, test, signs);
                if signs.range(graph, test).has(-1.0, true) { below } else { graph.intern(node) }
            }
            (_, node) => graph.intern(node),
        };
        rebuilt.insert(id, new);
    }
    rebuilt.get(&mass).copied()
}
