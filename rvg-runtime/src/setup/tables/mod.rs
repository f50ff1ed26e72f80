//! One builder for each kind of table in `draw`. Those that need no heap also serve `sample_once`.

#[cfg(feature = "alloc")]
pub mod alias;
#[cfg(feature = "alloc")]
pub mod blend;
#[cfg(feature = "alloc")]
pub mod boxes;
#[cfg(feature = "alloc")]
pub mod capped;
mod direct;
#[cfg(feature = "alloc")]
pub mod envelope;
#[cfg(feature = "alloc")]
mod fit;
#[cfg(feature = "alloc")]
mod flats;
#[cfg(feature = "alloc")]
pub mod hull;
#[cfg(feature = "alloc")]
pub mod integers;
#[cfg(feature = "alloc")]
pub mod lookup;
pub mod mode_and_area;
#[cfg(feature = "alloc")]
mod plan;
#[cfg(feature = "alloc")]
pub mod pole_hat;
#[cfg(feature = "alloc")]
pub mod polygon;
#[cfg(feature = "alloc")]
pub mod rectangle;
#[cfg(feature = "alloc")]
pub mod segments;
#[cfg(feature = "baking")]
pub mod shapes;
pub mod three_pieces;

#[cfg(feature = "alloc")]
pub use plan::Plan;
