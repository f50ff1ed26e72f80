//! Finds the jump in a CDF that its slope does not account for.

use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Source, Target};
use crate::number::ShortArray;
use crate::number::floats::{split, ulp};
use crate::number::math::exp;
use crate::setup::integrate::quadrature::{Quadrature, usable_range};
use crate::setup::search::bisection::{TINY, inside, shortest};

/// A smaller share of the mass is within the tolerance of agreement.
const LEAST_SHARE: f64 = 1e-8;

/// The fault of a jump, given the integral of the slope, if that is not zero.
#[inline]
pub fn find(target: &dyn Target, table: Option<&Quadrature>) -> Option<Fault> {
    let area = table.map_or(0.0, |table| exp(table.log_area + target.numbers().offset));
    let unexplained = |x: f64| level(target, x) - table.map_or(0.0, |table| area * table.view().cdf(x));
    let mut ends = inside(usable_range(target).ok()?).mapped(|x| (x, unexplained(x)));
    while let Some(x) = split(ends[0].0, ends[1].0) {
        let middle = unexplained(x);
        ends[usize::from((middle - ends[0].1).abs() > (ends[1].1 - middle).abs())] = (x, middle);
    }
    at(target, ends[1].0)
}

/// The fault of a jump at `x`, if the CDF has one there.
#[inline]
pub fn at(target: &dyn Target, x: f64) -> Option<Fault> {
    let spec = Some(target.numbers()).filter(|spec| spec.layout.source == Source::Cdf)?;
    let ([first, last], step) = (inside(usable_range(target).ok()?), (64.0 * ulp(x)).max(TINY));
    let rise = |reach: f64| level(target, (x + reach).min(last)) - level(target, (x - reach).max(first));
    let (share, part) = (rise(step) / (level(target, last) - level(target, first)), spec.part());
    // Beside a pole of the density the rise grows with the reach.
    let is_step = (rise(1e3 * step) - rise(step)).abs() < 1e-3 * rise(step).abs();
    let is_rounding = rise(step).abs() < 1e3 * ulp(level(target, x));
    if !(share.abs() > LEAST_SHARE && is_step && x - step > first && x + step < last) || is_rounding {
        return None;
    }
    let x = if x.abs() < TINY { 0.0 } else { shortest(x, |short| (short - x).abs() <= step) };
    Some(if rise(step) > 0.0 {
        Fault::Jump { part, x, share }
    } else {
        Fault::Negative { part, x, valid: None }
    })
}

#[inline]
fn level(target: &dyn Target, x: f64) -> f64 {
    target.evaluate::<Cdf<_>>(x).level
}

/// A clearer fault, where the one that was found comes from a jump.
#[inline]
pub fn explain(target: &dyn Target, fault: Fault) -> Fault {
    match fault {
        Fault::ZeroDensity if target.numbers().layout.source == Source::Cdf => find(target, None),
        Fault::Precision { x } => at(target, x),
        _ => None,
    }
    .unwrap_or(fault)
}
