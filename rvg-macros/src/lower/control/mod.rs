//! Control flow: conditions, branches, statements, patterns and loops.

pub mod conditions;
pub mod counters;
pub mod flow;
pub mod loops;
pub mod patterns;
pub mod statements;
