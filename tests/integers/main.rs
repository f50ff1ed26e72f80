//! Distributions on the integers.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod extremes;
mod families;
mod laws;
mod programs;
mod refusals;
mod shapes;
mod special;
mod written;
