//! The values of the nodes that are free of x.

use super::resolved::{fact_value, resolved};
use crate::ir::{Binary, Graph, Id, Node};
use rvg_runtime::{Real, plain};

/// The value of a node, given those of its children. Data and the user's own code are not known here, and count as NaN.
fn value_of(graph: &Graph, node: &Node, value: &dyn Fn(Id) -> f64) -> f64 {
    match *node {
        Node::Constant(bits) => f64::from_bits(bits),
        Node::Unary(op, a) => op.apply_to_number(value(a)),
        Node::Binary(op, a, b) => op.apply_to_numbers(value(a), value(b)),
        Node::Lost(result, a, b) => plain::lost(value(result), value(a), value(b)),
        Node::Select(test, a, b) => Real::select(value(test), value(a), value(b)),
        Node::Apply(function, u, ref constants) => {
            value(u).apply(&resolved(graph, function, constants, value))
        }
        Node::Fact(fact, ref operands) => fact_value(graph, fact, operands, value),
        _ => f64::NAN,
    }
}

/// The value of a node whose children are taken for NaN unless they are constants.
pub fn value_on_constants(graph: &Graph, node: &Node) -> f64 {
    value_of(graph, node, &|id| graph.value(id).unwrap_or(f64::NAN))
}

/// The value of an operation on constants, unless it overflows or underflows, since its logarithm may still be
/// wanted. An undefined function stays a node too, so that the error can point at it.
pub fn folds_to(graph: &Graph, node: &Node) -> Option<f64> {
    match *node {
        Node::Unary(op, a) => {
            let (x, value) = (graph.value(a)?, value_on_constants(graph, node));
            ((value.is_normal() || !op.facts().saturates() || !x.is_normal()) && !value.is_nan())
                .then_some(value)
        }
        Node::Binary(op, a, b) => {
            let (left, right, value) = (graph.value(a)?, graph.value(b)?, value_on_constants(graph, node));
            let grows = matches!(op, Binary::Mul | Binary::Div | Binary::Pow);
            (!(grows && left.is_normal() && right.is_normal()) || value.is_normal()).then_some(value)
        }
        Node::Apply(..) | Node::Fact(..) => {
            let is_constant = |id: Id| graph.value(id).is_some() || graph.integral(id).is_some();
            node.children().into_iter().all(is_constant).then_some(())?;
            Some(value_on_constants(graph, node)).filter(|value| !value.is_nan())
        }
        _ => None,
    }
}

/// Adds a node, or the constant that it folds to.
pub fn folded(graph: &mut Graph, node: Node) -> Id {
    match folds_to(graph, &node) {
        Some(value) => graph.constant(value),
        None => graph.intern(node),
    }
}

/// The values of all such nodes, for one choice of the parameters.
pub struct Constants(Vec<f64>);

impl Constants {
    pub fn new(graph: &Graph, parameters: &[f64]) -> Self {
        let mut values: Vec<f64> = Vec::new();
        for id in graph.ids() {
            values.push(match graph[id] {
                _ if graph.on_x(id) => f64::NAN,
                Node::Parameter(place) => parameters.get(place).copied().unwrap_or(f64::NAN),
                ref node => value_of(graph, node, &|id| values[id.0]),
            });
        }
        Self(values)
    }

    pub fn get(&self, id: impl Into<Id>) -> f64 {
        self.0[id.into().0]
    }
}
