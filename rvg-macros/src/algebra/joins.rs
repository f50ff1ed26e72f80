//! Whether the two branches of an `if` meet where it switches, as those of Huber's loss do.

use super::Build;
use super::polynomial::identical;
use super::rewrite::replaced;
use super::terms::{all_terms_of, apart, line_of};
use crate::ir::{Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

/// Whether algebra shows that `below` and `otherwise` are equal wherever `test` is zero.
pub fn joins(graph: &mut Graph, test: Id, below: Id, otherwise: Id) -> bool {
    // A branch that switches there too, as at the edge of a domain, has no one value there.
    let switches_too = |node: &Node| matches!(*node, Node::Select(inner, ..) if inner == test);
    let is_plain = !graph.has(below, &switches_too) && !graph.has(otherwise, &switches_too);
    matches!(graph[test], Node::Unary(Unary::Seam, _))
        || switches_of(graph, test).filter(|_| is_plain).is_some_and(|switches| {
            switches.into_iter().all(|values| {
                let [a, b] = [below, otherwise].mapped(|branch| replaced(graph, branch, values.clone()));
                let finite = |id: Id| graph.value(id).is_none_or(f64::is_finite);
                finite(a) && finite(b) && identical(graph, a, b)
            })
        })
}

/// For each place where `test` is zero, the values that some nodes have there.
fn switches_of(graph: &mut Graph, test: Id) -> Option<Vec<HashMap<Id, Id>>> {
    let terms = all_terms_of(graph, test);
    let (varying, rest) = apart(graph, terms);
    let [varying] = varying[..] else { return None };
    let level = graph.div(rest, varying.weight);
    let level = graph.neg(level);
    let Node::Unary(Unary::Abs, inner) = graph[varying.basis] else {
        return Some(vec![HashMap::from([(varying.basis, level)])]);
    };
    let sides = [1.0, -1.0].mapped(|side| {
        let (value, sign) = (graph.scale(side, level), graph.unary(Unary::Sign, inner));
        let mut values =
            HashMap::from([(varying.basis, level), (inner, value), (sign, graph.constant(side))]);
        if let Some([slope, constant]) = line_of(graph, inner) {
            let rise = graph.sub(value, constant);
            values.insert(graph.x(), graph.div(rise, slope));
        }
        values
    });
    Some(sides.into())
}
