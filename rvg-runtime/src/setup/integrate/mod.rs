//! Makes a CDF: panels from a density or from a CDF at points, and the window of a quantile function.

#[cfg(feature = "alloc")]
mod antiderivative;
mod chebyshev;
pub mod fitter;
pub mod integrand;
pub mod moments;
mod pole_mass;
mod power_tail;
#[cfg(feature = "alloc")]
pub mod quadrature;
pub mod summation;
mod window;
