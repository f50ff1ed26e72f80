//! A table together with its model, behind one pointer.

use super::summary::Summary;
use crate::error::Fault;
use crate::model::Model;

/// All that a draw reads. A cold path takes this alone, since each further argument makes a draw less likely to be
/// inlined through `RngExt::sample`.
pub trait Holder {
    /// Whether the optimiser knows the summary.
    const IS_CONSTANT: bool = false;
    /// The type of the definition.
    type Model: Model;
    /// The table.
    fn words(&self) -> &[f64];
    /// The figures that were kept with it.
    fn summary(&self) -> &Summary;
    /// The definition.
    fn model(&self) -> &Self::Model;
    /// Panics with the fault's words.
    fn fail(&self, fault: Fault) -> ! {
        panic!("{fault}")
    }
}
