//! Ways to see a sampler: a test of its draws, and a picture.

mod check;
pub(crate) mod histogram;
#[cfg(feature = "plot")]
mod plot;
mod reference;
#[cfg(feature = "plot")]
mod svg;

pub use check::Check;
