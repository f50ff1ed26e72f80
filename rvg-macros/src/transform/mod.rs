//! Changes of variable, shifts and scales.

mod fused;
mod mixtures;
mod sigmoids;
mod standard;
mod straighten;
mod units;
mod warp;

pub use fused::{for_bounds, sharing_exponentials};
pub use mixtures::as_means;
pub use standard::{LeftOver, Standardiser};
pub use straighten::tidied;
pub use units::{Quantity, Units, quantity_of};
pub use warp::Warping;
#[cfg(test)]
pub use {sigmoids::sigmoids_as_exponentials, straighten::STRAIGHTENING};
