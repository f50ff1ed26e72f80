//! Functions that have constants or a table: their values and their enclosures.

pub mod areas;
pub mod fused;
pub mod grid;
pub mod knots;
pub mod numbers;
pub mod special;
