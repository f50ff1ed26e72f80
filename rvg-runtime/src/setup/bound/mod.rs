//! Bounds a function everywhere. A *cover* is a list of cells with proved lines above and below the density;
//! quadrature, global maxima and `table` all start from one.

pub mod cell;
pub mod cover;
#[cfg(feature = "alloc")]
mod frugal;
pub mod poles;
#[cfg(feature = "alloc")]
pub mod reach;
mod refine;
#[cfg(feature = "alloc")]
pub mod supremum;
pub mod tails;
