//! Finds a top of g, which need not be the highest one. Only the cost of a draw depends on it.

use super::curve::Warped;
use super::poles;
use crate::number::floats::split;
use crate::number::math::ln;
use crate::setup::search::probe::Point;

/// The climb ends when Newton's step would gain less than this in g, which is within 0.7 deviations of the top.
const NEAR_ENOUGH: f64 = 0.25;
/// Enough to reach any float by steps that grow, and to bisect back.
const MOST_STEPS: usize = 80;

pub fn is_usable(point: Point) -> bool {
    (point.h + point.slope).is_finite()
}

/// Climbs from `start`. In a `logarithmic` variable, slopes change by orders of magnitude within a few units.
pub fn climb(curve: &dyn Warped, range: [f64; 2], start: Point, logarithmic: bool) -> Point {
    // The longest step that Newton's method is trusted with.
    let mut stride = if logarithmic { 2.0 } else { f64::INFINITY };
    let (mut top, mut bracket) = (start, range);
    let (mut last, mut blind) = (0.0f64, start.x.abs().max(1.0).min(stride));
    for _ in 0..MOST_STEPS {
        let ahead = usize::from(top.slope > 0.0);
        bracket[1 - ahead] = top.x;
        let (room, steepness) = ((bracket[ahead] - top.x).abs(), top.slope.abs());
        if steepness * steepness <= -2.0 * NEAR_ENOUGH * top.curve
            || !(steepness * room > 2.0 * NEAR_ENOUGH)
            || (!logarithmic && poles::ahead(curve, top, range).is_some())
        {
            break;
        }
        let newton = if top.curve < 0.0 { steepness / -top.curve } else { f64::INFINITY };
        let mut step = if newton > stride || newton == f64::INFINITY {
            // Where the curvature says nothing, the steps grow ever faster.
            let taken = blind;
            blind *= if blind < 64.0 { 3.0 } else { blind.min(1e30) };
            stride = stride.max(blind);
            taken
        } else if logarithmic && newton > 0.9 && newton < 1.0 {
            // That is the mark of a·t − b·eᵗ far above its top, which is this far away.
            -ln(1.0 - newton)
        } else if newton > 0.8 * last * top.slope.signum() && last * top.slope > 0.0 {
            // Down an exponential wall, each of Newton's steps is as long as the last.
            newton.max(2.0 * last.abs())
        } else {
            newton
        };
        if !(step < 0.9 * room) {
            let is_end = bracket[ahead] == range[ahead];
            let middle = || {
                split(top.x.min(bracket[ahead]), top.x.max(bracket[ahead])).map_or(0.0, |x| (x - top.x).abs())
            };
            step = match () {
                () if is_end && step < f64::INFINITY && newton > room => {
                    (room - NEAR_ENOUGH / steepness).min(0.97 * room).max(0.5 * room)
                }
                () if room > 1e3 => middle(),
                () => 0.5 * room,
            };
        }
        last = step.copysign(top.slope);
        // A step from far away is rounded by more than the room that it was to leave.
        let (x, [left, right]) = (top.x + last, bracket);
        let next = curve.point(if x < left || x > right { split(left, right).unwrap_or(top.x) } else { x });
        if next.x == top.x {
            break;
        } else if is_usable(next) && next.h >= top.h {
            top = next;
        } else {
            (bracket[ahead], last) = (next.x, 0.0);
            // The parabola through the two points and the slope gives a better step than halving would.
            let fitted = 0.5 * steepness * step / (steepness + (top.h - next.h) / step);
            blind = if fitted > 0.2 * step { fitted } else { 0.3 * step };
            stride = blind;
        }
    }
    top
}
