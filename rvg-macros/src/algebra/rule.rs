//! A rewrite rule, and how it is applied. `tests/rules.rs` holds each to the form that it replaces.

use super::Build;
use crate::ir::{Form, Graph, Id, Node};

/// What the holes `u`, `v` and `w` of a pattern stand for.
pub type Holes = [Id; 3];

pub struct Rule {
    #[cfg_attr(not(test), expect(dead_code, reason = "it is for readers, and for the tests' messages"))]
    pub name: &'static str,
    pub from: Form,
    condition: fn(&mut Graph, Holes) -> bool,
    to: Replacement,
}

enum Replacement {
    Form(Form),
    /// It may still decline.
    Code(fn(&mut Graph, Holes) -> Option<Id>),
}

impl Rule {
    pub const fn new(name: &'static str, from: Form, to: Form) -> Self {
        Self { name, from, condition: |_, _| true, to: Replacement::Form(to) }
    }

    /// A rule whose result is worked out.
    pub const fn by(name: &'static str, from: Form, to: fn(&mut Graph, Holes) -> Option<Id>) -> Self {
        Self { name, from, condition: |_, _| true, to: Replacement::Code(to) }
    }

    pub const fn when(self, condition: fn(&mut Graph, Holes) -> bool) -> Self {
        Self { condition, ..self }
    }

    /// What replaces a node, if it fits the pattern and meets the condition.
    pub fn apply(&self, graph: &mut Graph, node: &Node) -> Option<Id> {
        let mut holes = [Id(0); 3];
        (fits(graph, &self.from, node, &mut holes) && (self.condition)(graph, holes)).then_some(())?;
        match &self.to {
            Replacement::Form(form) => Some(graph.form(form, &holes)),
            Replacement::Code(code) => code(graph, holes),
        }
    }
}

/// What the first rule that applies makes of a node.
pub fn by_rules(graph: &mut Graph, rules: &[Rule], node: &Node) -> Option<Id> {
    rules.iter().find_map(|rule| rule.apply(graph, node))
}

/// Operands must come in the pattern's order, and each hole stands in it once.
fn fits(graph: &Graph, pattern: &Form, node: &Node, holes: &mut Holes) -> bool {
    let mut part = |pattern: &Form, id: Id| match *pattern {
        Form::Hole(place) => {
            holes[place] = id;
            true
        }
        _ => fits(graph, pattern, &graph[id], holes),
    };
    match (pattern, node) {
        (&Form::Number(value), &Node::Constant(bits)) => f64::from_bits(bits) == value,
        (&Form::Unary(op, a), &Node::Unary(own, id)) => op == own && part(a, id),
        (&Form::Binary(op, a, b), &Node::Binary(own, left, right)) => {
            op == own && part(a, left) && part(b, right)
        }
        _ => false,
    }
}
