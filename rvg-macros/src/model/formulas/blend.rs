//! Reads a density, as it was written, as a sum of measured tables with weights that are free of x.

use super::{Derivation, KnotTable};
use crate::algebra::line_of;
use crate::ir::{Binary, Function, Node, Unary};
use crate::source::{SourceId, Verbatim};
use crate::syntax::Key;

/// No more nodes than this are read. Shared parts could make them exponentially many.
const MOST_STEPS: usize = 1024;

/// A node that reads a table, and what it is multiplied by.
struct Term {
    table: SourceId,
    weight: SourceId,
}

impl Derivation<'_> {
    /// The terms, if the density is such a sum and each table is read at a line in x.
    pub(super) fn blend(&mut self) -> Option<Vec<KnotTable>> {
        let (written, is_plain) = self.given.either(Key::LogDensity, Key::Density)?;
        let is_table = |node: &Node| matches!(node, Node::Apply(Function::Table { .. }, ..));
        let suits = !self.definition.keys.is_discrete && !self.graph.is_opaque(written);
        (suits && self.graph.has(written, &is_table)).then_some(())?;
        let terms = terms(&mut Verbatim::on(self.graph), written, is_plain)?;
        let mut tables = Vec::new();
        for Term { table, weight } in terms {
            let Node::Apply(Function::Table { table: index, .. }, u, _) = Verbatim::on(self.graph).get(table)
            else {
                return None;
            };
            // Only a sampler that is built at run time has a place for numbers that are worked out.
            (self.definition.parameters.is_some() || !self.graph.tables.of_knots[index].is_listed())
                .then_some(())?;
            let place = self.simplified(u).value;
            let [slope, level] = line_of(self.graph, place)?;
            tables.push(KnotTable { node: table.id(), slope, level, weight: Some(weight.id()) });
        }
        (!tables.is_empty()).then_some(tables)
    }
}

fn terms(verbatim: &mut Verbatim, root: SourceId, is_plain: bool) -> Option<Vec<Term>> {
    let [zero, one] = verbatim.constants([0.0, 1.0]);
    let (mut terms, mut pending) =
        (Vec::<Term>::new(), vec![if is_plain { (root, one) } else { exponential(verbatim, root)? }]);
    for _ in 0..MOST_STEPS {
        let Some((id, weight)) = pending.pop() else { return Some(terms) };
        match verbatim.get(id) {
            _ if verbatim.is(id, 0.0) && verbatim.value(weight).is_some_and(f64::is_finite) => {}
            Node::Apply(Function::Table { order: 0, .. }, ..) if verbatim.on_x(id) => {
                match terms.iter_mut().find(|term| term.table == id) {
                    Some(like) => like.weight = verbatim.add(like.weight, weight),
                    None => terms.push(Term { table: id, weight }),
                }
            }
            Node::Binary(Binary::Add, a, b) => pending.extend([(b, weight), (a, weight)]),
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if verbatim.is_fixed(b) => {
                pending.push((a, verbatim.binary(op, weight, b)));
            }
            Node::Binary(Binary::Mul, a, b) if verbatim.is_fixed(a) => {
                pending.push((b, verbatim.binary(Binary::Mul, weight, a)));
            }
            Node::Select(test, a, b) if verbatim.is_fixed(test) => {
                pending.push((b, verbatim.select(test, zero, weight)));
                pending.push((a, verbatim.select(test, weight, zero)));
            }
            _ => return None,
        }
    }
    None
}

/// The s and the eᶜ of ln(s) + c.
fn exponential(verbatim: &mut Verbatim, mut log: SourceId) -> Option<(SourceId, SourceId)> {
    let mut added = verbatim.constant(0.0);
    loop {
        (log, added) = match verbatim.get(log) {
            Node::Unary(Unary::Ln, sum) => return Some((sum, verbatim.unary(Unary::Exp, added))),
            Node::Binary(Binary::Add, a, b) if verbatim.is_fixed(b) => (a, verbatim.add(added, b)),
            Node::Binary(Binary::Add, a, b) if verbatim.is_fixed(a) => (b, verbatim.add(added, a)),
            _ => return None,
        };
    }
}
