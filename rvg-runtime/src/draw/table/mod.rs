//! The tables of the method `table`: boxes of equal area, and the steps around them.

pub mod boxes;
pub mod bulk;
pub mod capped;
pub mod segments;
pub mod stairs;
