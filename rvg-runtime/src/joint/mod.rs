//! Densities in two to four variables.
//!
//! The support is cut into boxes, each with a proved floor and cap. An alias table picks the part of a box under its
//! floor, which needs no evaluation, or the part between the two, which is tried against the density.

// From the bottom up.
mod region;

mod image;

mod model;

mod axes;

mod cells;

#[cfg(feature = "alloc")]
mod setup;

#[cfg(feature = "program")]
mod cubature;

#[cfg(feature = "program")]
mod mass;

#[cfg(feature = "program")]
mod sampler;

#[cfg(feature = "std")]
mod inspect;

#[cfg(feature = "plot")]
mod map;

pub use crate::error::{JointFault, MOST_VARIABLES, Trouble};
pub use image::ImageKind;
pub use model::{Group, JointModel, Outline, Outputs, SHEAR};
#[cfg(feature = "program")]
pub use sampler::{Audited, Joint};
#[cfg(feature = "alloc")]
pub use setup::{Purpose, build, build_image};
