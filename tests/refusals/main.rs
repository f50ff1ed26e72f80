//! What `new` and `sample_once` refuse. The compiler's refusals are in `ui`.

#[path = "../common/mod.rs"]
mod common;

mod budget;
mod definitions;
mod parameters;
