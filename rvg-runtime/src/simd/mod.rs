//! Wider instructions, chosen at run time. This folder has the only `unsafe` code in the project.
//!
//! It is sound for two reasons. A function with a `target_feature` is called only just after that feature has
//! been detected. And the one raw load reads a row that was found by checked indexing, under a mask of the
//! row's length.
//!
//! No path fuses or reorders operations, so every path gives the same bits.

#![allow(unsafe_code)]

pub mod buffered;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod kernels;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod lanes;
pub mod polynomials;
#[cfg(all(feature = "std", target_arch = "x86_64"))]
mod rows;
pub mod streams;

use polynomials::Polynomials;

/// Runs `work`, compiled for the widest instructions there are. It must be inlined to gain anything.
#[inline(always)]
pub fn widened<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    return lanes::Lanes::widest().run(work);
    #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
    work()
}

/// Replaces each probability by its quantile. `scalar` gives one quantile, and serves those that have no row.
#[inline]
pub fn quantiles<const N: usize>(
    #[cfg_attr(not(all(feature = "std", target_arch = "x86_64")), expect(unused_variables))]
    table: Polynomials<N>,
    scalar: impl Fn(f64) -> f64,
    values: &mut [f64],
) {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    let values = lanes::Lanes::widest().quantiles(table, &scalar, values);
    values.iter_mut().for_each(|u| *u = scalar(*u));
}
