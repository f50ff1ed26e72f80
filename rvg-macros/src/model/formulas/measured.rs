//! Finds the measured tables that h reads, and one that is a factor of the density.

use super::Derivation;
use crate::graph::{Function, Id, Jumps, Node, Unary};
use rvg_runtime::formulas::Rest;

/// A node that reads a table at `slope`·x + `level`. Both are NaN if it is read at anything but a line.
#[derive(Clone, Copy)]
pub struct Measured {
    pub node: Id,
    pub slope: Id,
    pub level: Id,
}

impl Derivation<'_> {
    pub(super) fn measured(&mut self) {
        let (graph, h) = (&mut *self.graph, self.out.h);
        let mut found = Vec::new();
        for node in graph.below_while(&[h], |id| graph.on_x(id)) {
            match graph[node] {
                Node::Through(Function::Integral, ..) => self.layout.integrates |= graph.on_x(node),
                // The knots of a list are few.
                Node::Through(Function::Table { table, .. }, u, _) if !graph.table(table).is_listed() => {
                    let line = if graph.loops(u) == 0 { graph.line(u) } else { None };
                    let [slope, level] = line.unwrap_or_else(|| [graph.constant(f64::NAN); 2]);
                    found.push(Measured { node, slope, level });
                }
                _ => {}
            }
        }
        // A table of integers has no use for knots.
        found.retain(|_| !self.definition.keys.is_discrete);
        let mut terms = if found.is_empty() || graph.is_opaque(h) { Vec::new() } else { graph.terms(h) };
        let factor = terms.iter().enumerate().find_map(|(place, term)| match graph[term.kernel] {
            Node::Unary(Unary::Ln | Unary::LnAbs, node) if graph.is(term.weight, 1.0) => {
                let is_value = matches!(graph[node], Node::Through(Function::Table { order: 0, .. }, ..));
                let is_at_line = |table: &Measured| !graph.value(table.slope).is_some_and(f64::is_nan);
                found
                    .iter()
                    .position(|table| table.node == node && is_value && is_at_line(table))
                    .map(|table| (place, table))
            }
            _ => None,
        });
        if let Some((place, table)) = factor {
            terms.remove(place);
            found.swap(0, table);
            let log = graph.sum_of(&terms);
            let slope = graph.derive(log, Jumps::Marked);
            self.add(Rest { log, slope });
        }
        self.out.measured = found;
    }
}
