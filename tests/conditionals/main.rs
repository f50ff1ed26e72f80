//! The conditionals that Gibbs samplers meet: accepted, and drawn rightly.

#[path = "../common/mod.rs"]
mod common;
mod edges;
mod programs;
