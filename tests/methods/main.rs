//! The methods: their tables, their published figures, their quantiles, and densities that are hard for them.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod figures;
mod hard_densities;
mod inversion;
