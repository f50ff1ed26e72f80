//! Proves that a density is defined and not negative, where the macro's sign rules have not, or finds a point where it
//! is not.

use crate::error::{Fault, Trouble};
use crate::joint::model::{Group, Target, each};
use crate::joint::region::{Region, sizes};
use crate::model::Evidence;
use crate::number::Interval;
use alloc::collections::VecDeque;

/// A density that touches zero along a curve is never decided by boxes, so the search ends here.
const MOST_BOXES: usize = 8192;
/// A side that is this short beside its ends is a few floats, within which only rounding decides a sign.
const RESOLUTION: f64 = 64.0 * f64::EPSILON;

pub fn verify(target: &dyn Target, whole: &Region, allowance: usize) -> Result<Evidence, Fault> {
    let (count, doubtful) = (whole.count, target.numbers().doubtful);
    // The largest boxes come first, each with the axis that was last cut.
    let mut queue = VecDeque::from([(*whole, count - 1)]);
    for _ in 0..MOST_BOXES.min(allowance) {
        let Some((region, last)) = queue.pop_front() else { break };
        let [domain, size, ..] = target.enclose(Group::Validity, &region.ranges()[..count]);
        if domain.lo >= 0.0 && size.lo >= 0.0 {
            continue;
        }
        refute(target, &region.centre()[..count])?;
        let is_open = |&axis: &usize| {
            doubtful >> axis & 1 == 1 && region.width(axis) > RESOLUTION * sizes(region.sides[axis])[1]
        };
        let in_turn = (1..=count).map(|step| (last + step) % count).filter(is_open);
        let mut axes = region.vast_axis(doubtful).into_iter().chain(in_turn);
        match axes.find_map(|axis| Some((axis, region.cut(axis, whole)?))) {
            Some((axis, cut)) => queue.extend(region.halves(axis, cut).map(|half| (half, axis))),
            None if doubtful == 0 => return Ok(Evidence::Checked),
            None => {}
        }
    }
    // A sliver along an end of the support is too thin for any centre to have been in it.
    for (region, _) in &queue {
        let mut point = region.centre();
        for (axis, x) in point[..count].iter_mut().enumerate() {
            let [lo, hi] = region.sides[axis];
            let inset = (RESOLUTION * sizes([lo, hi])[1]).min(0.5 * (hi - lo));
            match [lo == whole.sides[axis][0], hi == whole.sides[axis][1]] {
                [true, false] => *x = lo + inset,
                [false, true] => *x = hi - inset,
                _ => {}
            }
        }
        if point != region.centre() {
            refute(target, &point[..count])?;
        }
    }
    Ok(if queue.is_empty() { Evidence::Proved } else { Evidence::Checked })
}

/// A fault if the density as written is certainly NaN or negative at a point.
fn refute(target: &dyn Target, point: &[f64]) -> Result<(), Fault> {
    let [domain, size, ..] = target.enclose(Group::Validity, &each(point, Interval::point)[..point.len()]);
    let is_doubtful = domain.hi < 0.0 || size.hi < 0.0 || size.is_empty();
    if (domain.hi < 0.0 && target.is_nan_as_written(point))
        || (is_doubtful && target.enclose_written(point).is_empty())
    {
        // A constant factor below zero has no logarithm, which fails the first test everywhere.
        let anywhere = target.enclose(Group::Validity, &each(point, |_| Interval::ENTIRE)[..point.len()])[0];
        let is_negative = size.hi < 0.0 && (!(domain.hi < 0.0) || anywhere.hi < 0.0);
        return Err(if is_negative { Trouble::Negative } else { Trouble::Undefined }.at(point).into());
    }
    Ok(())
}
