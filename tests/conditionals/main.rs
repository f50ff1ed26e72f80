//! The conditionals that Gibbs samplers meet: accepted, drawn rightly, and by a quick route.

#[path = "../common/mod.rs"]
mod common;
mod edges;
mod fits;
mod models;
mod programs;
