//! Truncates a given quantile function to the support.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::Target;
use crate::model::formulas::Quantile;
use crate::number::floats::{last_where, ulp};

/// A window must hold this many floats, so that draws through it are as fine as the default u-error.
const FEWEST_FLOATS: f64 = 1e10;

impl Window {
    pub fn new(target: &dyn Target) -> Result<Self, Fault> {
        let [lower, upper] = target.numbers().support;
        let quantile = |u: f64| target.plain::<Quantile<_>>(u).x;
        let start =
            if quantile(1e-300) < lower { last_where(0.0, 1.0, |u| quantile(u) < lower) } else { 0.0 };
        let cut = quantile(1f64.next_down()) > upper;
        let end = if cut { last_where(0.0, 1.0, |u| !(quantile(u) > upper)) } else { 1.0 };
        match end - start {
            length if length > FEWEST_FLOATS * ulp(end) => Ok(Self { start, length }),
            _ => Err(Fault::Precision { x: if start > 0.0 { lower } else { upper } }),
        }
    }
}
