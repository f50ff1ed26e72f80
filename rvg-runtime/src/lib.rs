//! The algorithms behind `rvg-sampler`. Its macro runs them at compile time, and its generated code at run
//! time. Depend on that crate instead: nothing here is a stable interface, except what it re-exports.

#![no_std]
// The macro's copy has no samplers, and without an allocator nothing is built at run time. Either leaves helpers unused.
#![cfg_attr(not(all(feature = "alloc", feature = "program")), allow(dead_code, unused_imports))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// From the bottom up. A layer imports only from those before it.
mod number;

mod simd;

mod error;

mod model;

mod draw;

#[cfg(feature = "program")]
pub mod laws;

mod setup;

mod gate;

#[cfg(feature = "program")]
mod once;

pub mod methods;

#[cfg(feature = "program")]
mod sampler;

#[cfg(feature = "std")]
mod inspect;

pub mod joint;

pub mod family;

pub use draw::antiderivative::Antiderivative;
pub use draw::atoms;
pub use draw::pick::alias::Alias;
pub use draw::storage::summary::{Listing, Route, Summary};
pub use draw::table::segments::FEW as FEW_KNOTS;
pub use error::{
    Arguments, AtomFault, BadGrid, BadKnots, Burden, Clause, Error, Fault, MassFault, Part, Property,
    SamplerErrorKind,
};
#[cfg(feature = "alloc")]
pub use gate::verify;
#[cfg(feature = "std")]
pub use inspect::Check;
pub use methods::{Inversion, Method};
pub use model::{
    Cost, Density, Formula, Integers, KnotTable, Layout, Meter, Model, Options, Proofs, Settled, Shape,
    Source, Spec, Target, Variable, Warp, formulas, within_budget,
};
pub use number::*;
#[cfg(feature = "program")]
pub use sampler::*;
pub use setup::integrate::integrand::{Integrand, Tabulation};
#[cfg(feature = "baking")]
pub use setup::tables::integers::poisson::poisson_tables;
#[cfg(feature = "alloc")]
pub use setup::tables::{Plan, alias::into_slots};
pub use simd::buffered::Buffered;
