//! How any table is kept: its records, its summary, and the pointer that a draw reaches it by.

pub mod holder;
pub mod record;
pub mod summary;
