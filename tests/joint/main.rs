//! Joint densities: their draws against closed forms, their tables against plain Rust, and their refusals.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod auditor;
mod edges;
mod generated;
mod images;
mod interface;
mod programs;
mod refusals;
mod ridges;
mod shapes;
