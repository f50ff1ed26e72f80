//! Special functions, measured tables, integrals and lifetimes.

mod blends;
mod cancelling;
#[path = "../common/mod.rs"]
mod common;
mod functions;
mod integrals;
mod lifetimes;
mod line_shapes;
mod programs;
mod reference;
mod rows;
mod singles;
mod tables;
