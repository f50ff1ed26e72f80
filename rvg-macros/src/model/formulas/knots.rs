//! Finds the tables of knots that h reads, and one that is a factor of the density or all that are its terms.

use super::Derivation;
use crate::algebra::{derivative, line_of, sum_of, terms_of};
use crate::ir::{Function, Id, Jumps, Node, Unary};
use crate::methods::{Entry, Trait};
use crate::model::Derived;
use rvg_runtime::formulas::Rest;

/// A node that reads a table at `slope`·x + `level`. Both are NaN if it is read at anything but a line.
#[derive(Clone, Copy)]
pub struct KnotTable {
    pub node: Id,
    pub slope: Id,
    pub level: Id,
    /// Its weight, if the density is the sum of its tables.
    pub weight: Option<Id>,
}

impl Derived {
    /// Whether the density is the sum of its tables, and has a method that makes use of that.
    pub fn is_blend(&self) -> bool {
        self.knot_tables.iter().any(|table| table.weight.is_some())
    }
}

impl Derivation<'_> {
    pub(super) fn knot_tables(&mut self, method: &Entry) {
        let (graph, h) = (&mut *self.graph, self.out.h);
        let mut found = Vec::new();
        for node in graph.below_while(&[h], |id| graph.on_x(id)) {
            match graph[node] {
                Node::Apply(Function::Integral, ..) => self.layout.integrates |= graph.on_x(node),
                // The knots of a list are few.
                Node::Apply(Function::Table { table, .. }, u, _)
                    if !graph.tables.of_knots[table].is_listed() =>
                {
                    let line = if graph.loops(u) == 0 { line_of(graph, u) } else { None };
                    let [slope, level] = line.unwrap_or_else(|| [graph.constant(f64::NAN); 2]);
                    found.push(KnotTable { node, slope, level, weight: None });
                }
                _ => {}
            }
        }
        // A table of integers has no use for knots.
        found.retain(|_| !self.definition.keys.is_discrete);
        let mut terms = if found.is_empty() || graph.is_opaque(h) { Vec::new() } else { terms_of(graph, h) };
        let factor = terms.iter().enumerate().find_map(|(place, term)| match graph[term.basis] {
            Node::Unary(Unary::Ln | Unary::LnAbs, node) if graph.is(term.weight, 1.0) => {
                let is_value = matches!(graph[node], Node::Apply(Function::Table { order: 0, .. }, ..));
                let is_at_line = |table: &KnotTable| !graph.value(table.slope).is_some_and(f64::is_nan);
                found
                    .iter()
                    .position(|table| table.node == node && is_value && is_at_line(table))
                    .map(|table| (place, table))
            }
            _ => None,
        });
        let blend =
            (method.is(Trait::HasFamilies) || method.is(Trait::Direct)).then(|| self.blend()).flatten();
        let graph = &mut *self.graph;
        if let Some((place, table)) = factor.filter(|_| blend.as_ref().is_none_or(|terms| terms.len() == 1)) {
            terms.remove(place);
            found.swap(0, table);
            let log = sum_of(graph, &terms);
            let slope = derivative(graph, log, Jumps::Marked);
            self.add(Rest { log, slope });
        }
        self.out.knot_tables = blend.unwrap_or(found);
    }

    /// Drops the proofs of shape of a sum of tables that is drawn as one. They would take passes over its knots.
    pub(super) fn without_shapes(&mut self) {
        if self.out.is_blend() {
            (self.out.log_concave, self.out.t_concave) = (None, None);
            self.out.warp.iter_mut().for_each(|warp| warp.concave = None);
        }
    }
}
