//! Checks that everything fails in the end, and not at the start.

use crate::error::{Fault, Part};
use crate::model::formulas::Survivors;
use crate::model::{Formula, Target};
use crate::number::math::{exp, sqrt};
use crate::setup::bound::tails::DROPPED;

/// A survival function that changes by less than this from the root of the largest float on has settled.
const SETTLED: f64 = 1e-4;

/// The fault of a `hazard` whose closed form is infinite from the start.
#[inline]
pub fn fails_at_once(target: &dyn Target) -> Option<Fault> {
    let spec = Some(target.numbers()).filter(|spec| spec.part() == Part::Hazard)?;
    let log = target.evaluate::<Survivors<_>>(spec.interior()[0]).log;
    (!log.is_finite()).then_some(Fault::Diverges { x: spec.support[0] })
}

/// Refuses a `hazard` or a `survival` that leaves survivors at the end of an unbounded support.
#[inline]
pub fn all_fail(target: &dyn Target) -> Result<(), Fault> {
    let spec = target.numbers();
    if !spec.has(Formula::Survivors) || spec.support[1] < f64::INFINITY {
        return Ok(());
    }
    let log = |x: f64| target.evaluate::<Survivors<_>>(x).log;
    if target.plain::<Survivors<_>>(f64::MAX).log == f64::NEG_INFINITY {
        return Ok(());
    }
    // A function of the user's may be NaN far out.
    let Some(far) = [f64::MAX, 1e100, 1e30, 1e9].into_iter().find(|&x| !log(x).is_nan()) else {
        return Ok(());
    };
    let (first, last) = (log(spec.interior()[0]), log(far));
    let (share, is_settled) = (exp(last - first), (log(sqrt(far)) - last).abs() < SETTLED);
    if share > DROPPED && share < 1.0 && is_settled { Err(Fault::NeverFails { share }) } else { Ok(()) }
}
