//! What every rejection loop shares: its limit, and its checks of the hat and the squeeze.

use crate::error::{Fault, Part};
use crate::model::{Density, Formula, Model, Spec};
use crate::number::floats::bit_ln;
use crate::number::power::Power;
use crate::number::round_to_digits;
use rand_core::Rng;

/// How many rejections in a row end a draw. Methods accept one trial in 200 or more, or raise the limit, so
/// a working generator gets this far with a chance of e⁻¹⁰⁰.
pub const MOST_TRIALS: usize = 20_000;
/// The same for a hat that learns. Each trial may cost a pass over data, and such a hat soon accepts most.
pub const MOST_ADAPTIVE_TRIALS: usize = 2_000;

/// Finishes a draw from boxes whose first `word` picked a cold portion. A `cold` trial takes that word and one more. Its
/// rejection starts the whole draw again, with a word that may be `hot`.
#[inline(always)]
pub fn until_accepted<R: Rng + ?Sized>(
    most_trials: usize,
    rng: &mut R,
    mut word: u64,
    hot: impl Fn(u64) -> Option<f64>,
    cold: impl Fn(u64, u64) -> Result<Option<f64>, Fault>,
) -> Result<f64, Fault> {
    for _ in 0..most_trials {
        if let Some(x) = cold(word, rng.next_u64())? {
            return Ok(x);
        }
        word = rng.next_u64();
        if let Some(x) = hot(word) {
            return Ok(x);
        }
    }
    Err(Fault::Stuck)
}

/// h at `x`, less `level`. NaN is a fault unless the hat is proved, which a `slack` of ∞ stands for; then it can
/// only be rounding at the edge of a domain.
#[inline(always)]
pub fn h_above<M: Model>(model: &M, x: f64, level: f64, slack: f64) -> Result<f64, Fault> {
    let h = model.h(x) - level;
    if slack < f64::INFINITY && h.is_nan() {
        Err(Fault::Undefined { part: Part::Density, x, valid: None })
    } else {
        Ok(h)
    }
}

/// How far h may pass a bound. A hat that is laid through rounded values of h can be off by about this.
const SLACK: f64 = 1e-3;

/// Refuses an h at `x` that is not between the logarithms of the squeeze and the hat. All three are less `level`.
///
/// No proof is trusted so far as to skip this. One that is false then ends in an error, and not in wrong draws.
#[inline(always)]
pub fn compare(
    density: &dyn Density,
    x: f64,
    level: f64,
    h: f64,
    [squeeze, hat]: [f64; 2],
) -> Result<(), Fault> {
    if (h > hat + SLACK || h < squeeze - SLACK) && is_outside(density, x, level + squeeze, level + hat) {
        return Err(Fault::OutOfBounds { x });
    }
    Ok(())
}

/// Whether rounding, of x or in h, cannot explain what was seen.
#[cold]
#[inline(never)]
fn is_outside(density: &dyn Density, x: f64, squeeze: f64, hat: f64) -> bool {
    let h = density.h_around(x);
    let slack = |bound: f64| SLACK + h.width() + 1e-12 * bound.abs();
    h.is_defined() && (h.lo > hat + slack(hat) || h.hi < squeeze - slack(squeeze))
}

/// Logarithms of a squeeze and a hat that are moved apart by up to 0.06 each, where exact ones would slow every draw.
#[inline(always)]
pub fn rough_logs([squeeze, hat]: [f64; 2]) -> [f64; 2] {
    [if squeeze > f64::MIN_POSITIVE { bit_ln(squeeze) } else { f64::NEG_INFINITY }, bit_ln(hat) + 0.06]
}

/// The fault to report for a violation of concavity that was met at `x`.
#[cold]
pub fn violation(spec: &Spec, power: Power, x: f64) -> Fault {
    let (c, x) = (power.0, round_to_digits(x, 7));
    if spec.is_opaque() && spec.has(Formula::Derivative) {
        Fault::NotConcaveOrWrongDerivative { c, x }
    } else {
        Fault::NotConcave { c, x }
    }
}
