//! The tables of the inversion methods.

pub mod direct;
pub mod integral;
pub mod lookup;
pub mod panel;
pub mod polynomial;
pub mod segments;
pub mod window;

use crate::model::Spec;

/// The quantile of a `u` that is not strictly between 0 and 1.
#[inline]
pub fn outside(spec: &Spec, u: f64) -> Option<f64> {
    match u {
        _ if u > 0.0 && u < 1.0 => None,
        0.0 => Some(spec.support[0]),
        1.0 => Some(spec.support[1]),
        _ => Some(f64::NAN),
    }
}

/// The side whose tail has at most half of the mass, and that mass. It is exact, as 1 − u is for u ≥ ½.
#[inline]
pub fn nearer_tail(u: f64) -> (usize, f64) {
    let rest = 1.0 - u;
    (usize::from(u > 0.5), if u < rest { u } else { rest })
}
