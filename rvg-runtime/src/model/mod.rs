//! The distribution to sample, as the algorithms see it.

mod budget;
mod cost;
mod definition;
pub mod formulas;
pub(crate) mod knot_table;
pub(crate) mod log_function;
mod proofs;
mod spec;
pub(crate) mod stepped;
mod target;
mod warp;

pub use budget::{Meter, within_budget};
pub use cost::Cost;
pub use definition::{Density, Model};
pub(crate) use definition::{LOG_ZERO, NOISE_LIMIT, rescue_height, rescue_quantile, rounded_to};
pub use formulas::Formula;
pub use knot_table::KnotTable;
pub use proofs::{Evidence, Proofs, Shape};
pub use spec::{Integers, Layout, Options, Settled, Source, Spec};
pub use target::Target;
pub use warp::{Variable, Warp};
