//! What every rejection loop shares: its limit, and its checks of a hat that is not proved.

use crate::error::{Fault, Part};
use crate::model::{Density, Formula, Model, Spec};
use crate::number::power::Power;
use crate::number::round_to_digits;

/// How many rejections in a row end a draw. Methods accept one trial in 200 or more, or raise the limit, so
/// a working generator gets this far with a chance of e⁻¹⁰⁰.
pub const MOST_TRIALS: usize = 20_000;
/// The same for a hat that learns. Each trial may cost a pass over data, and such a hat soon accepts most.
pub const MOST_ADAPTIVE_TRIALS: usize = 2_000;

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
