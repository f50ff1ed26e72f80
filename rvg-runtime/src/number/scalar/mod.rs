//! Functions of a plain `f64`.

pub mod floats;
pub mod gauss;
pub mod interpolation;
pub mod log_gamma;
pub mod logistic;
pub mod math;
pub mod power;
pub mod quick_exp;
pub mod stable;
