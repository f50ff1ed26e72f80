//! What only generated code calls: data, integers, and the user's own code.

pub mod own;
pub mod plain;
pub mod rows;
pub mod whole;

use whole::Primitive;
