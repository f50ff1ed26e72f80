//! What can go wrong, and the words for it.

mod arguments;
mod atoms;
mod fault;
mod knots;
mod mass;
mod property;
mod words;

pub use arguments::{Arguments, Clause, Description, Error};
pub use atoms::AtomFault;
pub use fault::{Burden, Fault, Part};
pub use knots::BadKnots;
pub use mass::MassFault;
pub use property::Property;
