//! The methods: their tables, their published figures, their quantiles, and densities that are hard for them.

#[path = "../common/mod.rs"]
mod common;

mod audit;
#[allow(dead_code, reason = "the differential test uses the rest")]
mod auditor;
mod figures;
mod hard_densities;
mod inversion;
