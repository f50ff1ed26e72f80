//! Logarithms of a sum, whose derivatives are functions of the share that one term has in it.

use super::{Order, between_ends, spanning};
use crate::number::math::{exp_m1, ln, ln_1p, sqrt};
use crate::number::{Interval, Real, ShortArray};

/// Below this share, the slope of `compound` is summed as a series, whose twelve terms reach the last digit.
const SMALL_SHARE: f64 = 0.04;

/// ln(1 + c / u), where c / u may overflow.
#[inline]
fn growth(u: f64, c: f64) -> f64 {
    let ratio = c / u;
    if (-0.5..1e300).contains(&ratio) { ln_1p(ratio) } else { ln(u + c) - ln(u) }
}

#[inline(always)]
pub fn compound(order: Order, u: f64, c: f64) -> f64 {
    let share = c / (u + c);
    let slope = || match share.abs() {
        ..SMALL_SHARE => (2..14).rev().fold(0.0, |sum, k| sum * share + 1.0 / f64::from(k)) * share * share,
        _ => growth(u, c) - share,
    };
    match order {
        Order::Value if share.abs() < f64::EPSILON => c,
        Order::Slope => slope(),
        Order::Curve => -share * share / u.abs(),
        _ if u == 0.0 || u == f64::INFINITY => 0.0,
        Order::Value => u * growth(u, c),
        Order::LogSlope => u * slope(),
        Order::LogCurve => u * (slope() - share * share),
    }
}

#[inline(always)]
pub fn compound_over(order: Order, u: Interval, c: f64) -> Interval {
    let monotone = |order: Order| between_ends(u, 0.0, |u| compound(order, u, c));
    // The slope by ln u rises and falls, and is the difference of two functions that only rise.
    let log_slope = || (monotone(Order::Value) - shift_over(Order::LogSlope, u, c).scale(c)).on_side(1.0);
    match order {
        Order::Value => monotone(order),
        Order::Slope => monotone(order).on_side(1.0),
        Order::Curve => monotone(order).on_side(-1.0),
        Order::LogSlope => log_slope(),
        Order::LogCurve => log_slope() - shift_over(order, u, c).scale(c),
    }
}

/// The derivatives of ln|u + c| by ln u, where u + c is not zero.
#[inline(always)]
pub fn shift_over(order: Order, u: Interval, c: f64) -> Interval {
    let share = |u: f64| if u.is_infinite() { 1.0 } else { u / (u + c) };
    let [first, last] = [u.lo, u.hi].mapped(share);
    if order == Order::LogSlope {
        return spanning(u, [first, last], 0.0);
    }
    let ends = [first * (c / (u.lo + c)), last * (c / (u.hi + c))];
    let passes_top = (first - 0.5) * (last - 0.5) <= 0.0;
    spanning(u, if passes_top { [ends[0].min(ends[1]), 0.25] } else { ends }, 0.0)
}

/// The derivatives of ln(u² + c), for c > 0.
#[inline(always)]
pub fn square_over(order: Order, u: Interval, c: f64) -> Interval {
    if order == Order::Slope {
        let slope = |u: f64| 2.0 / (u + c / u);
        let (turn, [a, b]) = (sqrt(c), [u.lo, u.hi].mapped(slope));
        let least = if u.contains(-turn) { -1.0 / turn } else { a.min(b) };
        return spanning(u, [least, if u.contains(turn) { 1.0 / turn } else { a.max(b) }], 0.0);
    }
    // As a function of r = c / (u² + c), it is the parabola (4r² − 2r) / c, which is least at a quarter.
    let size = u.magnitude();
    let [high, low] = [size.lo, size.hi].mapped(|u| c / (u * u + c));
    let [a, b] = [high, low].mapped(|r| r * (4.0 * r - 2.0));
    let (least, most) = if a < b { (a, b) } else { (b, a) };
    let least = if low <= 0.25 && high >= 0.25 { -0.25 } else { least };
    spanning(u, [least, most], high).scale(1.0 / c)
}

/// The derivatives of ln|eᵘ − 1| by ln u. The slope is u / (1 − e⁻ᵘ), which rises through 1.
#[inline]
pub fn exp_m1_by_log(order: Order, u: f64) -> f64 {
    let slope = |u: f64| match u {
        ..-1e3 => 0.0,
        0.0 => 1.0,
        _ => u / -exp_m1(-u),
    };
    if order == Order::LogSlope { slope(u) } else { slope(u) * (1.0 - slope(-u).min(f64::MAX)) }
}

pub fn exp_m1_over(order: Order, u: Interval) -> Interval {
    /// The least value of the curve is −0.4126, near u = −1.85.
    const LEAST_CURVE: f64 = -0.42;
    let slope = |u: Interval| between_ends(u, 1e-280, |u| exp_m1_by_log(Order::LogSlope, u)).on_side(1.0);
    match order {
        Order::LogSlope => slope(u),
        _ => (slope(u) * (Interval::point(1.0) - slope(-u)))
            .within(LEAST_CURVE, f64::INFINITY)
            .on_side(u.side()),
    }
}
