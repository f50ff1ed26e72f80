//! Special functions, measured tables, integrals and lifetimes.

mod cancelling;
#[path = "../common/mod.rs"]
mod common;
mod functions;
mod integrals;
mod lifetimes;
mod programs;
mod reference;
mod rows;
mod tables;
