//! The standard laws: one algorithm a file, for parameters that change at every draw.
//!
//! The macro recognises a law and writes it as a value of these types. They spend baked draws, which cost little more
//! than a uniform one, and avoid logarithms. Whatever a law does not serve is left to the general routes.

mod changes;
mod decay;
mod decisive;
mod gamma;
mod integers;
mod law;
pub mod mixture;
mod placed;
mod reals;
mod shape;
mod source;

pub use crate::error::Description;
pub use changes::{Exponentiated, Folded, Log, Power};
pub use gamma::Gamma;
pub use integers::{
    Binomial, Geometric, Hypergeometric, NegativeBinomial, Poisson, Skellam, Zipf, as_index, choose, extent,
};
pub use law::{is_bounded, is_moderate, is_size, is_whole};
pub use placed::{Counted, Placed};
pub use reals::*;
pub use source::{Shapes, Tableless};
