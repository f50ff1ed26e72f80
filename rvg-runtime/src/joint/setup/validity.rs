//! Proves that a density is defined and not negative, where the macro's sign rules have not, or finds a point where it
//! is not.

use crate::error::{Fault, Trouble};
use crate::joint::model::{Group, Target, each};
use crate::joint::region::{Region, sizes};
use crate::model::Evidence;
use crate::number::Interval;

/// A density that touches zero along a curve is never decided by boxes, so the search ends here.
const MOST_BOXES: usize = 8192;
/// A side that is this short beside its ends is a few floats, within which only rounding decides a sign.
const RESOLUTION: f64 = 64.0 * f64::EPSILON;

pub fn verify(target: &dyn Target, whole: &Region, allowance: usize) -> Result<Evidence, Fault> {
    let (count, doubtful) = (whole.count, target.numbers().doubtful);
    // The largest boxes come first, each with the axis that was last cut.
    let (mut queue, mut done) = (alloc::vec![(*whole, count - 1)], 0);
    while done < queue.len().min(MOST_BOXES).min(allowance) {
        let (region, last) = queue[done];
        done += 1;
        let [domain, size, ..] = target.enclose(Group::Validity, &region.ranges()[..count]);
        if domain.lo >= 0.0 && size.lo >= 0.0 {
            continue;
        }
        refute(target, &region.centre()[..count])?;
        if doubtful == 0 {
            return Ok(Evidence::Checked);
        }
        // A vast side is cut first, and otherwise they take turns.
        let first = region.vast_axis(doubtful).unwrap_or(last + 1);
        for step in 0..count {
            let axis = (first + step) % count;
            if doubtful >> axis & 1 == 1
                && region.width(axis) > RESOLUTION * sizes(region.sides[axis])[1]
                && let Some(cut) = region.cut(axis, whole)
            {
                let [lower, upper] = region.halves(axis, cut);
                queue.push((lower, axis));
                queue.push((upper, axis));
                break;
            }
        }
    }
    // A sliver along an end of the support is too thin for any centre to have been in it.
    for (region, _) in &queue[done..] {
        let mut point = region.centre();
        for (axis, &[lo, hi]) in region.sides[..count].iter().enumerate() {
            let inset = (RESOLUTION * sizes([lo, hi])[1]).min(0.5 * (hi - lo));
            point[axis] = match [lo == whole.sides[axis][0], hi == whole.sides[axis][1]] {
                [true, false] => lo + inset,
                [false, true] => hi - inset,
                _ => point[axis],
            };
        }
        if point != region.centre() {
            refute(target, &point[..count])?;
        }
    }
    Ok(if done == queue.len() { Evidence::Proved } else { Evidence::Checked })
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
