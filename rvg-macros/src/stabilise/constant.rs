//! Keeps the constant of a log-density apart.

use crate::algebra::Build;
use crate::ir::{Binary, Graph, Id, Node};
use std::collections::HashMap;

/// Splits a log-density into the part that varies with x and a constant, whose size then costs no digits.
/// A bare multiple of x is measured from `anchor`, the point of the support that is nearest to zero.
pub fn split_constant(graph: &mut Graph, h: Id, anchor: Id) -> (Id, Id) {
    let mut uses: HashMap<Id, usize> = HashMap::new();
    for child in graph.below(&[h]).into_iter().flat_map(|id| graph[id].children()) {
        *uses.entry(child).or_default() += 1;
    }
    let is_shared_line =
        |graph: &Graph, id: Id| graph.is_linear(id) && uses.get(&id).is_some_and(|&count| count > 1);
    let descends = |graph: &Graph, id: Id| match graph[id] {
        _ if !graph.on_x(id) => false,
        Node::Binary(Binary::Add, ..) => !is_shared_line(graph, id),
        Node::Binary(Binary::Mul, ..) => {
            matches!(graph.parts(id), (Some(_), Some(rest)) if !graph.is_shift(rest))
        }
        _ => false,
    };
    let (zero, mut split) = (graph.constant(0.0), HashMap::<Id, (Id, Id)>::new());
    for id in graph.below_while(&[h], |id| descends(graph, id)) {
        let pair = match (graph[id].clone(), graph.parts(id)) {
            _ if !graph.on_x(id) => (zero, id),
            (Node::X, _) => (graph.sub(id, anchor), anchor),
            _ if !descends(graph, id) => (id, zero),
            (Node::Binary(Binary::Add, a, b), _) => {
                (graph.add(split[&a].0, split[&b].0), graph.add(split[&a].1, split[&b].1))
            }
            (_, (Some(factor), Some(rest))) => {
                (graph.mul(factor, split[&rest].0), graph.mul(factor, split[&rest].1))
            }
            _ => (id, zero),
        };
        split.insert(id, pair);
    }
    split[&h]
}
