//! What builds and proves. The macro runs it for a baked sampler, and `new` and `sample_once` at run time.

pub mod bound;
pub mod hull;
pub mod integrate;
pub mod list;
pub mod proof;
pub mod search;
pub mod tables;
