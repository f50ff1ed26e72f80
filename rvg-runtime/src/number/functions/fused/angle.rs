//! The logarithm of the angle π/2 + atan u, which is π times the Cauchy CDF.

use super::{Order, spanning};
use crate::number::math::{atan, ln};
use crate::number::{Interval, Real};
use core::f64::consts::FRAC_PI_2;

/// Where the slope turns, and where the curvature does. Between these each is monotone.
const SLOPE_TURNS: [f64; 1] = [-0.428_977_908_964_179_3];
const CURVE_TURNS: [f64; 2] = [-1.102_776_009_495_334, 0.285_388_927_304_379_6];

#[inline(always)]
pub fn at(order: Order, u: f64) -> f64 {
    // Far below zero the sum would cancel, and a square would overflow.
    let (is_far, v) = if u < -1.0 { (true, -1.0 / u) } else { (false, u) };
    let (turned, inverse) = (atan(v), 1.0 / (1.0 + v * v));
    let angle = if is_far { turned } else { FRAC_PI_2 + turned };
    let slope =
        || if is_far { v * inverse * if v > 1e-9 { v / angle } else { 1.0 } } else { inverse / angle };
    match order {
        Order::Value => ln(angle),
        Order::Slope => slope(),
        Order::Curve if is_far => slope() * (2.0 * v * inverse - slope()),
        Order::Curve => -slope() * (slope() + 2.0 * (v.min(f64::MAX) * inverse)),
        Order::LogSlope | Order::LogCurve => f64::NAN,
    }
}

#[inline]
pub fn over(order: Order, u: Interval) -> Interval {
    let turns: &[f64] = match order {
        Order::Value => {
            // It may be a CDF, which is inverted only if it is known to nearly the last digit.
            let (lo, error) = (at(order, u.lo), 8.0 * f64::EPSILON);
            let hi = if u.hi > u.lo { at(order, u.hi) } else { lo };
            return Interval::rounded(lo, hi, 4.0, u, u) + Interval::new(-error, error);
        }
        Order::Slope => &SLOPE_TURNS,
        Order::Curve => &CURVE_TURNS,
        Order::LogSlope | Order::LogCurve => return u.unknown(),
    };
    let first = at(order, u.lo);
    let places = turns.iter().copied().filter(|&turn| u.contains(turn)).chain((u.hi > u.lo).then_some(u.hi));
    let ends =
        places.map(|u| at(order, u)).fold([first; 2], |[lo, hi], value| [value.min(lo), value.max(hi)]);
    // The curvature has a zero, where its error is not relative.
    let floor = if u.magnitude().lo < 2.0 { 1.0 } else { 0.0 };
    spanning(u, ends, floor).on_side(if order == Order::Slope { 1.0 } else { 0.0 })
}
