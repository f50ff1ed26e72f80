//! Write a log-density or a CDF as a Rust expression inside [`sampler!`], and get a random sampler for it.
//! The compiler differentiates the expression, proves what the method assumes, and builds the tables.
//!
//! ```
//! use rvg::rand::{SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
//! use rvg::sampler;
//!
//! sampler! {
//!     /// No parentheses: checked and built by the compiler.
//!     pub struct DoubleWell {
//!         support: ..,
//!         log_density: |x| -(x * x - 4.0).powi(2) / 8.0,
//!     }
//!
//!     /// Parentheses: built at run time by `new`.
//!     pub struct Gamma(shape: f64, scale: f64) {
//!         require: shape > 0.0 && scale > 0.0,
//!         support: 0.0..,
//!         log_density: |x| (shape - 1.0) * x.ln() - x / scale,
//!     }
//! }
//!
//! let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
//! assert!(DoubleWell.sample(&mut rng).abs() < 5.0);
//! assert!(Gamma::new(2.5, 1.0)?.sample(&mut rng) > 0.0);
//! assert!(Gamma::sample_once(&mut rng, 0.5, 2.0)? > 0.0);
//! # Ok::<(), rvg::Error>(())
//! ```
//!
//! [`sampler!`] documents the language and the methods that each type gets. The [`manual`] has a [guide](manual::guide),
//! [recipes](manual::recipes), the reference pages, and some [generated types](manual::generated).
//!
//! | Feature | Gives |
//! |---|---|
//! | none | Baked samplers, families, standard laws and `sample_once`, with no `std` and no allocator |
//! | `alloc` | `new` and `adaptive` |
//! | `std` (default) | `check`, SIMD that is chosen at run time, and the platform's faster `exp` and `ln` |
//! | `plot` | `plot` |
//!
//! Without an allocator, use Cargo's resolver 2 or later, the default since edition 2021. Resolver 1 would give
//! your program the features that the macro needs on the host.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
mod macros;
#[cfg(doc)]
pub mod manual;
pub mod math;
mod shapes;

pub use rand;
#[cfg(feature = "alloc")]
pub use rvg_runtime::Adaptive;
#[cfg(feature = "std")]
pub use rvg_runtime::Check;
pub use rvg_runtime::{Error, Report, SamplerErrorKind, SamplerExt};
