//! The manual. The language itself is under [`sampler!`](crate::sampler).
//!
//! This module exists only in the documentation.

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[doc = rvg_macros::page!($name)]
        pub mod $name {}
    )*};
}

pages!(errors families guide integers joint laws math methods migrating performance recipes rust);

/// What `sampler!` generates, for one definition of each kind.
pub mod generated {
    crate::sampler! {
        /// A baked sampler: `struct DoubleWell { … }`.
        pub struct DoubleWell { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }

        /// One with parameters: `struct Gamma(shape: f64, scale: f64) { … }`.
        pub struct Gamma(shape: f64, scale: f64) {
            require: shape > 0.0 && scale > 0.0,
            support: 0.0..,
            log_density: |x| (shape - 1.0) * x.ln() - x / scale,
        }

        /// One on the integers, under `#[method(inverse)]`.
        #[method(inverse)]
        pub struct Pick(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
