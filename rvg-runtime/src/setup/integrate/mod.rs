//! Makes a CDF: panels from a density or from a CDF at points, and the window of a quantile function.

mod chebyshev;
pub mod fitter;
pub mod moments;
#[cfg(feature = "alloc")]
pub mod quadrature;
pub mod summation;
mod window;
