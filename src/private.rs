//! What generated code uses. None of it is a stable interface.

pub use crate::shapes::Shapes;
#[cfg(feature = "plot")]
pub use alloc::string::String;
pub use rand::{Rng, distr::Distribution};
pub use rvg_macros::{expand, resolve};
pub use rvg_runtime::*;

// A `cfg` in generated code would test the user's features, so each of ours gets a macro that keeps or drops
// its items.
#[doc(hidden)]
#[macro_export]
macro_rules! __keep {
    ($($items:tt)*) => { $($items)* };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __drop {
    ($($items:tt)*) => {};
}

#[cfg(not(feature = "alloc"))]
pub use __drop as if_alloc;
#[cfg(not(feature = "std"))]
pub use __drop as if_std;
#[cfg(not(feature = "plot"))]
pub use __drop as if_plot;
#[cfg(feature = "alloc")]
pub use __keep as if_alloc;
#[cfg(feature = "std")]
pub use __keep as if_std;
#[cfg(feature = "plot")]
pub use __keep as if_plot;
