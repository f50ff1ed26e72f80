//! What generated types wrap and return.

#[cfg(feature = "alloc")]
mod adaptive;
mod family;
mod report;
mod tables;
mod wrapper;

#[cfg(feature = "alloc")]
pub use adaptive::{Adaptive, adaptive};
pub use family::Relative;
pub use report::{About, Report};
pub use tables::{Aligned, Baked, Built, Tables};
pub use wrapper::{Exposed, Sampler, sample_once};
