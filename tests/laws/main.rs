//! The standard laws: their algorithms against scipy, their spellings, and their edges.

mod algorithms;
#[path = "../common/mod.rs"]
mod common;
mod decisive;
mod edges;
mod mixtures;
mod programs;
mod spellings;
mod textbook;
