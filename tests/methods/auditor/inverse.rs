//! A quantile function is right if it passes each point at the point's probability.

use super::{Function, Typed, Verdict};

/// Rounding in h moves a probability by no more than this, since it has both signs.
const EVENED_OUT: f64 = 2e-4;

pub fn audit(typed: Typed, quantile: Function, is_discrete: bool) -> Verdict {
    let slack = typed.accuracy + typed.rounding.min(EVENED_OUT);
    for &(x, below) in typed.points {
        let (x, rounded) = (if is_discrete { x - 0.5 } else { x }, 8.0 * f64::EPSILON * x.abs());
        let is_late = |u: f64| u > 0.0 && !(quantile(u) <= x + rounded);
        let is_early = |u: f64| u < 1.0 && !(quantile(u) >= x - rounded);
        if is_late(below - slack) || is_early(below + slack) {
            let found = quantile(below.clamp(0.0, 1.0));
            return Err(format!("the quantile at {below:?} is {found:?}, and not {x:?}"));
        }
    }
    Ok(())
}
