//! Truncates a given quantile function to the support.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::Target;
use crate::model::formulas::Quantile;
use crate::number::floats::{last_where, ulp};

/// A window must hold this many floats, so that draws through it are as fine as the default u-error.
const FEWEST_FLOATS: f64 = 1e10;
/// The largest share of the mass that may lie beyond the floats, as for a density.
const DROPPED: f64 = 1e-12;

impl Window {
    pub fn new(target: &dyn Target) -> Result<Self, Fault> {
        let [lower, upper] = target.numbers().support;
        let quantile = |u: f64| target.plain::<Quantile<_>>(u).x;
        let [first, last] = [1e-300, 1f64.next_down()].map(quantile);
        let overflows =
            |extreme: f64, end: f64, u: f64| end.is_infinite() && extreme == end && quantile(u) == end;
        if overflows(first, lower, DROPPED) || overflows(last, upper, 1.0 - DROPPED) {
            return Err(Fault::BeyondFloats);
        }
        let start = if first < lower { last_where(0.0, 1.0, |u| quantile(u) < lower) } else { 0.0 };
        let end = if last > upper { last_where(0.0, 1.0, |u| !(quantile(u) > upper)) } else { 1.0 };
        match end - start {
            length if length > FEWEST_FLOATS * ulp(end) => Ok(Self { start, length }),
            _ => Err(Fault::Precision { x: if start > 0.0 { lower } else { upper } }),
        }
    }
}
