//! The types that a draw can have.

pub mod float;
pub mod integer;
