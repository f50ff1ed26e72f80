//! Calls of built-ins, of `rvg::math`, of closures and of the items of the invocation.

pub mod callee;
mod grids;
pub mod items;
pub mod math;
