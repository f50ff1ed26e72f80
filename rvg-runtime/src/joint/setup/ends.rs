//! Follows a density from a typical point out to the ends of the floats. Infinite mass may be too faint to show in the
//! rim's share, but it shows in that each power of ten holds no less than the one before.

use crate::error::{Fault, JointFault, MOST_VARIABLES, Trouble};
use crate::joint::model::{Target, copied, each};
use crate::model::LOG_ZERO;
use crate::number::math::ln;
use crate::number::{Interval, ShortArray};

/// The last step towards zero or infinity, and the ratio of the steps before it.
const DEEPEST: f64 = 1e-299;
const STRIDE: f64 = 1e20;
/// A fall in the logarithm of the mass that is no more than rounding.
const LEVEL: f64 = 1e-6;

/// A coordinate that is some steps short of an end, and the length that it stands for.
fn short_of(end: f64, inwards: f64, steps: usize, shift: f64) -> [f64; 2] {
    let near = DEEPEST * shift * [1.0, STRIDE, STRIDE * STRIDE][steps];
    if end.is_infinite() {
        return [-inwards / near, 1.0 / near];
    }
    let x = end + inwards * near.max(f64::EPSILON * end.abs() * [1.0, 4.0, 16.0][steps]);
    [x, (x - end).abs()]
}

/// A fault if the mass does not fall as some of the variables go to their ends or to zero, and the others stay.
pub fn require_falling(target: &dyn Target, typical: &[f64]) -> Result<(), Fault> {
    let (count, support) = (typical.len(), target.numbers().support);
    // Two bits for each variable say where it goes.
    'ways: for way in 1..1usize << (2 * count) {
        let (mut deepest, mut deeper) = ([0.0; MOST_VARIABLES], f64::INFINITY);
        for steps in 0..3 {
            let (mut point, mut log_volume) = (copied(typical), 0.0);
            for (axis, &[lower, upper]) in support[..count].iter().enumerate() {
                let (end, inwards) = match way >> (2 * axis) & 3 {
                    0 => continue,
                    1 => (lower, 1.0),
                    2 => (upper, -1.0),
                    _ if lower < 0.0 && upper > 0.0 => (0.0, typical[axis].signum()),
                    _ => continue 'ways,
                };
                // A ridge along a diagonal may be endless and yet hold little, so the path keeps off those.
                let [x, length] = short_of(end, inwards, steps, [1.0, 1.37, 2.19, 3.53][axis]);
                if !(x > lower && x < upper) {
                    continue 'ways;
                }
                (point[axis], log_volume) = (x, log_volume + ln(length));
            }
            let h = target.h_over(&each(&point[..count], Interval::point)[..count]);
            let h = if h.lost_digits() { target.enclose_written(&point[..count]) } else { h };
            if !(h.is_defined() && h.lo > LOG_ZERO && h.hi + log_volume < deeper + LEVEL) {
                continue 'ways;
            }
            (deepest, deeper) = (if steps == 0 { point } else { deepest }, h.lo + log_volume);
        }
        let trouble = if deepest.iter().any(|x| x.abs() > 1e290) { Trouble::Endless } else { Trouble::Pole };
        return Err(trouble.at(&deepest.mapped(|x| if x.abs() < 1e-290 { 0.0 } else { x })[..count]).into());
    }
    Ok(())
}

/// A table that has come to nothing is blamed on a pole, if h rises without end as a variable goes from that point to zero.
pub fn pole_behind(target: &dyn Target, fault: Fault) -> Fault {
    let Fault::Joint(found @ JointFault { trouble: Trouble::Thin | Trouble::TooIntricate, .. }) = fault
    else {
        return fault;
    };
    let (count, support) = (found.point().len(), target.numbers().support);
    for (axis, &[lower, upper]) in support[..count].iter().enumerate() {
        let point = &mut copied(found.point())[..count];
        let mut at = |x: f64| {
            point[axis] = if upper > 0.0 { x } else { -x };
            target.h(point)
        };
        if lower <= 0.0 && upper >= 0.0 && at(DEEPEST) > at(DEEPEST * STRIDE) + LEVEL {
            point[axis] = 0.0;
            return Trouble::Pole.at(point).into();
        }
    }
    fault
}
