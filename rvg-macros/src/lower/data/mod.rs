//! Data: parameters, the sequences that are made of them, and their sums.

pub mod iterators;
mod nested;
pub mod parameters;
pub mod reductions;
