//! Truncates a given quantile function to the support.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::{Source, Target};
use crate::number::ShortArray;
use crate::number::floats::{last_where, ulp};
use crate::setup::bound::tails::DROPPED;

/// A window must hold this many floats, so that draws through it are as fine as the default u-error.
const FEWEST_FLOATS: f64 = 1e10;

impl Window {
    /// Whether the user's own function falls, within the support, as `-u.ln()` does. It then stands for Q(1 − u).
    pub fn runs_backwards(target: &dyn Target) -> bool {
        let (spec, quantile) = (target.numbers(), |u: f64| target.quantile(u));
        let is_inside = |u: f64| (spec.range()[0]..=spec.range()[1]).contains(&quantile(u));
        spec.layout.source == Source::Quantile
            && spec.hides_source()
            && quantile(0.75) < quantile(0.25)
            && is_inside(DROPPED)
            && is_inside(1.0 - DROPPED)
    }

    pub fn new(target: &dyn Target) -> Result<Self, Fault> {
        let [lower, upper] = target.numbers().support;
        let quantile = |u: f64| target.quantile(u);
        if Self::runs_backwards(target) {
            return Ok(Self { start: 1.0, length: -1.0 });
        }
        let [first, last] = [1e-300, 1f64.next_down()].mapped(quantile);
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
