//! Special functions, measured tables, integrals and lifetimes.

#[path = "../common/mod.rs"]
mod common;
mod functions;
mod integrals;
mod lifetimes;
mod programs;
mod reference;
mod tables;
