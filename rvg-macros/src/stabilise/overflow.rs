//! Guards the parts that are free of x against overflow and underflow.
//!
//! Intervals take such a part as an exact constant. If it had become 0 or ∞ unnoticed, a density, a slope or a
//! proof would be wrong. So it is made NaN, which is merely unknown. A part with an exponential in it leaves the
//! range at ordinary arguments, and is then computed again in wide numbers.

use crate::algebra::{Build, rewrite};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use crate::source::lifted;
use std::collections::{HashMap, HashSet};

/// A constant power up to this is a product like any other.
const MOST_TAME_POWER: f64 = 16.0;

pub(super) fn is_explosive(graph: &Graph, node: &Node) -> bool {
    match *node {
        Node::Unary(op, _) => op.facts().saturates(),
        Node::Binary(Binary::Pow, _, power) => graph.value(power).is_none_or(|n| n.abs() > MOST_TAME_POWER),
        Node::Loop { fold, .. } => fold == Fold::Product,
        _ => false,
    }
}

/// A node that is 1 if `id` has left the range although its operands have not.
fn loss(graph: &mut Graph, id: Id) -> Option<Id> {
    let one = graph.constant(1.0);
    let [a, b] = match graph[id] {
        _ if graph.on_x(id) => return None,
        Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, a, b) if !graph.is(a, -1.0) => [a, b],
        Node::Unary(op, a) if op.facts().saturates() => [a, a],
        Node::Loop { fold: Fold::Product, .. } => [one, one],
        _ => return None,
    };
    Some(graph.intern(Node::Lost(id, a, b)))
}

/// The expression with each part outside loops made NaN where it has left the range, and a count of those that
/// have.
pub fn guarded(graph: &mut Graph, root: Id) -> (Id, Id) {
    let mut losses = Vec::new();
    let guarded = rewrite(graph, root, |graph, node| {
        let id = graph.intern(node.clone());
        let lost = loss(graph, id).filter(|_| graph.loops(id) == 0);
        losses.extend(lost);
        Some(lost.map_or(id, |lost| undefined_if(graph, lost, id)))
    });
    (guarded, graph.balanced(Binary::Add, &losses))
}

/// `value`, or NaN if `count` is above zero.
pub fn undefined_if(graph: &mut Graph, count: Id, value: Id) -> Id {
    let (test, undefined) = (graph.neg(count), graph.constant(f64::NAN));
    graph.select(test, undefined, value)
}

/// The expression with each largest part that is free of x and has an exponential in it made `Ranged`.
pub fn ranged(graph: &mut Graph, root: Id) -> Id {
    let (mut explosive, mut rebuilt) = (HashSet::new(), HashMap::new());
    let opaque = graph.is_opaque(root);
    for id in graph.open_below(root) {
        let children = graph.open_children(id);
        if !graph.on_x(id) {
            if is_explosive(graph, &graph[id]) || children.iter().any(|child| explosive.contains(child)) {
                explosive.insert(id);
            }
            continue;
        }
        let exponent = graph[id].constant_operand();
        for child in
            children.into_iter().filter(|&child| explosive.contains(&child) && Some(child) != exponent)
        {
            rebuilt.entry(child).or_insert_with(|| {
                let (value, lifted) = (watched(graph, child, opaque), lifted(graph, child));
                graph.intern(Node::Ranged(value, lifted))
            });
        }
        let part = |child: Id| rebuilt.get(&child).copied().filter(|_| Some(child) != exponent);
        let node = graph.map_open_children(id, &mut |child| part(child).unwrap_or(child));
        rebuilt.insert(id, graph.intern(node));
    }
    rebuilt.get(&root).copied().filter(|_| graph.on_x(root)).unwrap_or(root)
}

/// A part that is NaN if any step of it leaves the range. Beside the user's own functions of x there are no wide
/// numbers to fall back on, so there a step may underflow, as it does in Rust.
pub fn watched(graph: &mut Graph, root: Id, may_underflow: bool) -> Id {
    rewrite(graph, root, |graph, node| {
        let id = graph.intern(node.clone());
        let Some(mut lost) = loss(graph, id) else { return Some(id) };
        if may_underflow {
            let (size, kept) = (graph.unary(Unary::Abs, id), graph.constant(0.0));
            let below_one = graph.shift(size, -1.0);
            lost = graph.select(below_one, kept, lost);
        }
        Some(undefined_if(graph, lost, id))
    })
}

/// Whether h has the logarithm of one sum over data, as a mixture has. Its terms then count however small they all are.
pub fn has_log_of_rows(graph: &Graph, h: Id) -> bool {
    let is_loop = |id: &Id| matches!(graph[*id], Node::Loop { .. });
    graph.varying(&[h]).into_iter().any(|id| match graph[id] {
        Node::Unary(Unary::Ln | Unary::LnAbs, sum) => {
            graph.loops(sum) == 0 && graph.varying(&[sum]).iter().any(is_loop)
        }
        _ => false,
    })
}

/// The expression with each product of a row's numbers made NaN where it has left the range. That costs a test for each.
pub fn guarded_in_rows(graph: &mut Graph, root: Id) -> Id {
    rewrite(graph, root, |graph, node| {
        let id = graph.intern(node.clone());
        let is_product = matches!(node, Node::Binary(..)) && graph.loops(id) != 0;
        let lost = is_product.then(|| loss(graph, id)).flatten();
        Some(lost.map_or(id, |lost| undefined_if(graph, lost, id)))
    })
}

/// The expression `ranged` and then `guarded`, as a bound needs it.
pub fn in_range(graph: &mut Graph, root: Id) -> Id {
    let ranged = ranged(graph, root);
    guarded(graph, ranged).0
}
