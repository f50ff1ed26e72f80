//! Finds points: a counterexample, a local maximum, the mode and its flanks.

pub mod bisection;
pub mod golden;
#[cfg(feature = "alloc")]
pub mod grid;
pub mod half_width;
#[cfg(feature = "alloc")]
pub mod hills;
pub mod landmarks;
pub mod probe;
