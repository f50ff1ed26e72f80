//! Recognises the standard laws, by algebra on the form as written.
//!
//! After a change of variable, the log-density is read as a sum of terms. Their basis functions and the support name the
//! law, and their weights give its parameters. Each step that needs a number to be positive, or finite, notes that as a
//! condition for generated code to test. So where the conditions hold, the law is the formula as it was typed.

mod amounts;
mod choice;
mod entries;
mod law;
mod mixture;
mod reading;

pub use amounts::{Condition, Test, is_explosive};
pub use choice::choice;
pub use law::{Algorithm, Field, Law};
pub use mixture::{Height, Mixture, Part, mixture};
pub use reading::Written;

use crate::eval::Signs;
use crate::ir::Graph;

/// A longer formula is not read. Its constants count, so this is generous.
const MOST_NODES: usize = 600;
/// No law takes so many operations on x, and to read a long mixture is slow.
const MOST_VARYING: usize = 90;

/// The law that a density or a `pmf` is, if it is one.
pub fn recognise(graph: &mut Graph, signs: &mut Signs, written: &Written) -> Option<Law> {
    let formula = written.formula.id();
    (!graph.is_opaque(formula) && graph.below(&[formula]).len() <= MOST_NODES).then_some(())?;
    (graph.varying(&[formula]).len() <= MOST_VARYING).then_some(())?;
    let written = reading::narrowed(graph, written);
    let mut amounts = amounts::Amounts::new(graph, signs);
    let found = entries::find(&mut amounts, &written)?;
    found.finished(amounts)
}
