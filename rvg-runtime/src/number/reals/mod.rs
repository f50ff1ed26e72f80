//! The types that a formula is evaluated over, and what it may ask of them.

mod bounds;
mod centred;
mod elementary;
mod function;
mod fused;
pub mod interval;
mod leading;
mod real;
mod wide;

pub use bounds::Bounds;
pub use centred::Centred;
pub use function::Function;
pub use fused::{Fused, Order};
pub use interval::Interval;
pub use leading::Leading;
pub use real::Real;
pub use wide::Wide;
