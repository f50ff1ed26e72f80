//! What can go wrong, and the words for it.

mod arguments;
mod atoms;
mod fault;
mod grid;
mod joint;
mod kind;
mod knots;
mod mass;
mod property;
mod words;

pub use arguments::{Arguments, Clause, Description, Error};
pub use atoms::AtomFault;
pub use fault::{Burden, Fault, Part};
pub use grid::BadGrid;
pub use joint::{JointFault, MOST_VARIABLES, Trouble};
pub use kind::SamplerErrorKind;
pub use knots::BadKnots;
pub use mass::MassFault;
pub use property::Property;
