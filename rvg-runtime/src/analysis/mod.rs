//! What set-up learns of a density: where its mass is, its mode, its extremes and its integral.

pub mod cell;
pub mod cover;
pub mod fitter;
mod golden;
#[cfg(feature = "alloc")]
pub mod grid;
pub mod integral;
pub mod mode;
pub mod panel;
mod poles;
mod polynomial;
#[cfg(feature = "alloc")]
pub mod quadrature;
pub mod rectangle;
pub mod search;
#[cfg(feature = "alloc")]
pub mod supremum;
mod tails;
pub mod window;
