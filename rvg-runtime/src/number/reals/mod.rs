//! The types that a formula is evaluated over, and what it may ask of them.

mod asymptote;
mod bounds;
mod centred;
mod elementary;
pub mod function;
mod fused;
pub mod interval;
mod real;
mod wide;

pub use asymptote::{Asymptote, Slant};
pub use bounds::Bounds;
pub use centred::Centred;
pub use function::Function;
pub use fused::{Fused, Order};
pub use interval::Interval;
pub use real::Real;
pub use wide::Wide;
