//! Proofs by sign rules, which hold for every x in the support and for data of any length.
//!
//! A certificate is an expression in the parameters alone that is zero when the property is proved. It is the
//! constant 0 if `require` is enough, and otherwise `new` evaluates it: a few comparisons in the place of a
//! search. `None` means that the rules cannot help.

mod prover;
mod slopes;
mod smoothness;

pub use prover::{Certificate, Prover};
pub use slopes::nonnegative_by_slopes;
pub use smoothness::{has_finite_factors, regular, smooth, with_lost_breaks};
