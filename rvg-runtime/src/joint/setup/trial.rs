//! Tries a finished table with a private generator: how often it accepts, and whether the density that it is drawn
//! against has its digits and is the one that was typed.

use super::bound::Bounder;
use super::{Purpose, ends};
use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::joint::axes::to_variables;
use crate::joint::cells::{Cells, Trial};
use crate::joint::model::copied;
use crate::number::Interval;
use crate::number::math::exp;
use crate::number::mixer::SplitMix;

/// The least share of trials that must be accepted, and how many are made to tell.
const LEAST_ACCEPTED: f64 = 1e-3;
const MOST_TRIALS: usize = 30_000;
/// Where the density is further under its cap than this, a point is not typical.
const LOG_FAINT: f64 = -5.0;
/// How far rounding may move h at a typical draw.
const MOST_BLUR: f64 = 2e-3;
/// How far h may be from the form as written, beyond what rounding explains.
const MOST_GAP: f64 = 1e-6;

/// The share of trials that are accepted.
pub fn acceptance(
    &Bounder { target, axes, .. }: &Bounder,
    cells: Cells,
    purpose: Purpose,
    allowance: usize,
) -> Result<f64, Fault> {
    let (wanted, examined) = if purpose == Purpose::Table { (1000.0, 32) } else { (8.0, 4) };
    let (count, mut rng) = (target.numbers().count, SplitMix::default());
    let (mut trials, mut accepted, mut seen, mut blurred, mut with_mass) = (0, 0.0, 0, 0, None);
    let (mut point, mut tiny) = ([0.0; MOST_VARIABLES], 0);
    while accepted < wanted && trials < MOST_TRIALS.min(allowance.max(100)) {
        let point = &mut point[..count];
        let Trial { cell, plane, is_floor } = cells.trial(&mut rng, point);
        let share = cell.share(axes, point, plane)?;
        let chance =
            if is_floor { 1.0 } else { ((share - cell.floor()) / (1.0 - cell.floor())).clamp(0.0, 1.0) };
        (trials, accepted) = (trials + 1, accepted + chance);
        if share > exp(LOG_FAINT) || (with_mass.is_none() && axes.h(point) > f64::NEG_INFINITY) {
            with_mass = Some(copied(point));
        }
        let h = (seen < examined && (is_floor || share > exp(LOG_FAINT))).then(|| axes.h_around(point));
        to_variables(axes.shear, point);
        if let Some(h) = h {
            seen += 1;
            blurred += usize::from(is_blurred(h, target.enclose_written(point), point)?);
            if 4 * blurred > examined {
                return Err(Trouble::Precision.at(point).into());
            }
            tiny += usize::from(point.iter().any(|x| x.abs() < f32::MIN_POSITIVE.into()));
            if target.numbers().single && 4 * tiny > 3 * examined {
                return Err(Trouble::BelowSingles.at(point).into());
            } else if 4 * seen <= examined {
                ends::require_falling(target, point)?;
            }
        }
    }
    if accepted < LEAST_ACCEPTED * trials as f64 {
        let Some(point) = with_mass else { return Err(Trouble::NoMass.at(&point[..count]).into()) };
        // Caps that hold nothing, so far out, are a tail that is still to be bounded.
        let is_tail =
            accepted < exp(LOG_FAINT) && point.iter().any(|x| x.abs() > 1e20) && target.numbers().kib == 0;
        return Err(axes.blame(if is_tail { Trouble::TooIntricate } else { Trouble::Thin }, &point[..count]));
    }
    Ok(accepted / trials as f64)
}

/// Whether h has lost its digits at a point. It is a fault if it is not as written.
fn is_blurred(h: Interval, written: Interval, point: &[f64]) -> Result<bool, Fault> {
    let gap = MOST_GAP + 1e-12 * h.magnitude().lo;
    if written.is_empty() {
        Err(Trouble::Undefined.at(point).into())
    } else if h.lo > written.hi + gap + h.width() || h.hi < written.lo - gap - h.width() {
        Err(Trouble::NotAsWritten.at(point).into())
    } else {
        Ok(h.width() > MOST_BLUR)
    }
}
