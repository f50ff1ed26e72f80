//! What a definition may hold: spellings, sums over data, and calls of the user's own functions.

#[path = "../common/mod.rs"]
mod common;

mod cliffs;
mod data;
mod opaque;
mod spellings;
