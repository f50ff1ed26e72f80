//! Ways to see a sampler: its report, a test of its draws, and a picture.

#[cfg(feature = "std")]
mod check;
#[cfg(feature = "std")]
mod histogram;
#[cfg(feature = "plot")]
mod plot;
#[cfg(feature = "std")]
mod reference;
mod report;
#[cfg(feature = "plot")]
mod svg;

#[cfg(feature = "std")]
pub use check::Check;
pub use report::Report;
