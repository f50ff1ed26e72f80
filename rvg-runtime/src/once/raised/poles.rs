//! Finds a pole from a point on its flank.

use super::curve::Warped;
use crate::setup::search::probe::Point;

/// Newton's method converges in a few steps or not at all.
const MOST_STEPS: usize = 10;

/// Whether g bends upwards as −p·ln|t − pole| does, for a p that leaves a finite mass.
fn is_on_flank(point: Point) -> bool {
    point.slope != 0.0 && point.slope * point.slope < 1.5 * point.curve
}

/// The float ahead of `point` at which g is infinite or undefined, if Newton's method on 1 / g′ leads to one.
#[inline]
pub fn ahead(curve: &dyn Warped, point: Point, range: [f64; 2]) -> Option<f64> {
    if is_on_flank(point) { search(curve, point, range) } else { None }
}

fn search(curve: &dyn Warped, mut point: Point, [left, right]: [f64; 2]) -> Option<f64> {
    let mut last = f64::INFINITY;
    for _ in 0..MOST_STEPS {
        let step = point.slope / point.curve;
        // Floats crowd towards zero, so no step would land on it.
        let x = if (point.x + step) / point.x < 0.2 && step.abs() < 4.0 * point.x.abs() {
            0.0
        } else {
            point.x + step
        };
        (is_on_flank(point) && step.abs() < 0.5 * last && x > left && x < right).then_some(())?;
        (point, last) = (curve.point(x), step.abs());
        if !(point.h < f64::INFINITY) {
            return Some(x);
        }
    }
    None
}
