//! What the runtime needs to know of a definition on the integers.

use super::Derivation;
use crate::ir::{Graph, Id, Node};
use crate::syntax::IntegerType;
use rvg_runtime::formulas::Digits;
use rvg_runtime::{Formula, Integers};

const TYPES: [&str; 10] = ["i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize"];

/// Whether it is a number of the data, or NaN where the index misses.
fn is_element(graph: &Graph, id: Id) -> bool {
    match graph[id] {
        Node::Element(..) => true,
        Node::Select(_, a, b) => [[a, b], [b, a]]
            .into_iter()
            .any(|[kept, other]| graph.value(other).is_some_and(f64::is_nan) && is_element(graph, kept)),
        _ => false,
    }
}

impl Derivation<'_> {
    pub(super) fn integers(&mut self) {
        let (graph, definition) = (&*self.graph, self.definition);
        let typed = |name: &syn::Ident| {
            let bounds = IntegerType::named(&name.to_string())?.bounds();
            // The largest integer of 64 bits rounds up, out of its type.
            let most = if bounds.hi > 1e18 { bounds.hi.next_down() } else { bounds.hi };
            Some((*TYPES.iter().find(|known| name == known)?, [bounds.lo, most]))
        };
        let Some((mut name, mut range)) = typed(&definition.output) else { return };
        if let Some((own, [least, most])) = typed(&definition.variable_type()) {
            (name, range) =
                (if most < range[1] { own } else { name }, [range[0].max(least), range[1].min(most)]);
        }
        let is_row = |id: Id| matches!(graph[id], Node::Element(..)) && graph.on_x(id);
        let written = self.out.formulas.iter().find(|(formula, _)| *formula == Formula::Validity);
        let is_weights =
            written.is_some_and(|(_, roots)| graph.on_x(roots[0]) && is_element(graph, roots[0]));
        let reads_data = graph.below(&[self.out.written]).into_iter().any(is_row);
        let size = ["isize", "usize"]
            .into_iter()
            .find(|size| definition.output == size || definition.variable_type() == size);
        self.layout.integers = Some(Integers { name, range, size, reads_data, is_weights });
        let [lost, blurred] = self.given.roundings.map(Id::from);
        if !graph.is(lost, 0.0) || !graph.is(blurred, 0.0) {
            self.add(Digits { lost, blurred });
        }
        self.out.shown.retain(|(name, ..)| *name == "h");
    }
}
