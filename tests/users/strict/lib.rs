//! Edition 2021, a renamed dependency, every feature, and the strictest lints.

#![forbid(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations, warnings, clippy::pedantic)]

include!("../definitions.rs");
