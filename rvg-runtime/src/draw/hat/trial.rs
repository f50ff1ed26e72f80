//! What every rejection loop shares: its limit, and its checks of a hat that is not proved.

use crate::error::{Fault, Part};
use crate::model::{Density, Formula, Model, Spec};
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
