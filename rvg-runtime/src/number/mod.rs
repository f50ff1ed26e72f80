//! The number types that an expression is evaluated over, and float utilities.

mod bounds;
mod elementary;
pub(crate) mod float;
pub(crate) mod floats;
pub(crate) mod integer;
mod interval;
mod kernel;
mod kernels;
mod logistic;
pub mod math;
pub(crate) mod mixer;
mod own;
pub mod plain;
pub(crate) mod power;
pub(crate) mod quick_exp;
mod real;
pub mod rows;
mod short;
pub(crate) mod special;
mod whole;
mod wide;

pub use bounds::Bounds;
pub use float::Float;
pub use interval::Interval;
pub use kernel::{Kernel, Order};
pub use own::{Own, within_support};
pub use real::Real;
pub use short::Short;
pub(crate) use short::round_to_digits;
pub use whole::{Operation, Primitive, Whole};
pub use wide::Wide;
