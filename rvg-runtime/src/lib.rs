//! The algorithms behind `rvg-sampler`. Its macro runs them at compile time, and its generated code at run
//! time. Depend on that crate instead: nothing here is a stable interface, except what it re-exports.

#![no_std]
// Without an allocator nothing is built at run time, which leaves the builders' helpers unused.
#![cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod adaptive;
mod analysis;
mod error;
mod fault;
mod guide;
mod hull;
mod inspect;
mod inversion;
mod method;
pub mod methods;
mod number;
mod once;
mod proof;
mod property;
mod sampler;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod simd;
mod simple;
mod store;
mod target;

#[cfg(feature = "alloc")]
pub use adaptive::{Adaptive, adaptive};
pub use error::{Arguments, Clause, Error};
pub use fault::{Fault, Part};
#[cfg(feature = "std")]
pub use inspect::Check;
pub use inspect::Report;
#[cfg(feature = "alloc")]
pub use method::Plan;
pub use method::{Inversion, Method, Route, Summary};
pub use number::{Interval, Real, Short, Wide, math};
#[cfg(feature = "alloc")]
pub use proof::verify;
pub use proof::{Proofs, Property, Shape};
pub use sampler::{About, Aligned, Baked, Built, Exposed, Sampler, Tables, sample_once};
pub use target::{Density, Formula, Layout, Model, Options, Source, Spec, Target, formulas};
