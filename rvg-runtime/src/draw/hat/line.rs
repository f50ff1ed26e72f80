//! Points under a straight line, or under a power of the distance from a pole.

use crate::number::math::{exp, ln};

/// The height of a line at the fraction `t` of its length.
#[inline]
pub fn along(line: [f64; 2], t: f64) -> f64 {
    line[0] + (line[1] - line[0]) * t
}

/// Folds a point of the rectangle under a line's mean height into the trapezium under the line.
#[inline]
pub fn fold(line: [f64; 2], t: f64, y: f64) -> (f64, f64) {
    let above = y > along(line, t);
    (if above { 1.0 - t } else { t }, if above { line[0] + line[1] - y } else { y })
}

/// In a pole's cell, the point with this fraction of the mass between it and the pole. The pole is at
/// the left end if `power` is positive.
pub fn near_pole(left: f64, right: f64, power: f64, fraction: f64) -> f64 {
    let distance = exp(ln(right - left) + ln(fraction) / power.abs());
    if power > 0.0 {
        (left + distance).max(left.next_up())
    } else {
        (right - distance).min(right.next_down())
    }
}
