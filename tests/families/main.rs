//! Families: parameters that shift, scale or cut off one baked shape, and shapes that are baked over a range.

mod audit;
#[path = "../common/mod.rs"]
mod common;
mod margins;
mod programs;
mod ranges;
mod shapes;
mod spellings;
