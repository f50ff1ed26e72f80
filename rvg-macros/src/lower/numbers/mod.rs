//! Arithmetic on reals and on Rust's integers.

pub mod integer_methods;
pub mod integers;
pub mod operators;
pub mod rounding;
pub mod variable;
