//! Evaluates the graph inside the macro: at numbers, over intervals, and for its signs.

mod enclosure;
mod numbers;
mod program;
mod resolved;
mod signs;
mod steps;

pub use enclosure::Enclosure;
pub use numbers::{Constants, folded, folds_to, value_on_constants};
pub use program::Program;
pub use resolved::grid_of;
pub use signs::Signs;
pub use steps::Cost;
