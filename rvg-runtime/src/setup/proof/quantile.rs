//! Checks by its values that a quantile function never decreases, where its slope cannot show that.

use crate::draw::inversion::window::Window;
use crate::error::{Fault, Part};
use crate::model::{Evidence, Target};
use crate::number::{Interval, round_to_digits};

/// The steps across (0, 1) that one draw can afford.
pub const FEW_STEPS: u32 = 32;
/// The steps of a set-up.
pub const MANY_STEPS: u32 = 4096;
/// Each tail is followed to this probability. Approximations in common use are not made for less.
const DEEPEST: f64 = 1e-9;
/// A fall of less than this part of the interquartile range may be the noise of a root finder.
const NOISE: f64 = 1e-6;
/// A relative fall under this may be the rounding of constants, where two formulas join.
const ROUNDING: f64 = 1e-9;

/// Whether the second of two values is certainly the lower.
pub fn steps_down(before: Interval, after: Interval) -> bool {
    after.hi < before.lo - ROUNDING * (1.0 + before.lo.abs())
}

/// Evaluates the function in about `steps` even steps, and at probabilities that shrink into each tail.
pub fn check(target: &dyn Target, steps: u32) -> Result<Evidence, Fault> {
    let direction = if Window::runs_backwards(target) { -1.0 } else { 1.0 };
    let quantile = |u: f64| direction * target.quantile(u);
    let (step, noise) = (1.0 / f64::from(steps), NOISE * (quantile(0.75) - quantile(0.25)).abs());
    let growth = 1.0 + 1024.0 * step;
    let (mut u, mut highest) = (DEEPEST, f64::NEG_INFINITY);
    while u < 1.0 - DEEPEST {
        let (x, witness) = (quantile(u), || round_to_digits(u, if u < 0.99 { 4 } else { 12 }));
        if x.is_nan() {
            return Err(Fault::Undefined { part: Part::Quantile, x: witness(), valid: None });
        } else if x < highest - noise - ROUNDING * x.abs().min(highest.abs()) {
            return Err(Fault::Negative { part: Part::Quantile, x: witness(), valid: None });
        }
        highest = highest.max(x);
        u = (u + step).min(u * growth).min(1.0 - (1.0 - u) / growth);
    }
    Ok(Evidence::Checked)
}
