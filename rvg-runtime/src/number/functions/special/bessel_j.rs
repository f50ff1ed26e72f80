//! The Bessel function J of a whole order n.

use super::{around, monotone};
use crate::number::math::{cbrt, ln, sqrt};
use crate::number::{Interval, Order, Real};
use core::f64::consts::LN_2;

/// A value takes about this many steps of a recurrence.
pub const LARGEST_ORDER: f64 = 1e5;

/// More than the rounding in a logarithm of any such order.
const ROUNDING: f64 = 1e-6;

pub fn at(n: f64, u: f64) -> f64 {
    libm::jn(n as i32, u)
}

/// A bound on |Jₙ| from `u` ≥ 0 onwards: Landau's, and past the turning point Watson's on the modulus.
fn amplitude(n: f64, u: f64) -> f64 {
    let past = if u > n { 0.798 / sqrt(sqrt(u - n) * sqrt(u + n)) } else { 1.0 };
    past.min(0.786 / cbrt(u)).min(1.0)
}

pub fn over(n: f64, u: Interval) -> Interval {
    let (order, is_odd) = (n.abs(), n % 2.0 != 0.0);
    let mirrored = |value: Interval, flips: bool| if flips && is_odd { -value } else { value };
    let side = |sign: f64| mirrored(positive(order, u.on_side(sign).magnitude()), sign < 0.0);
    mirrored(if u.side() == 0.0 { side(-1.0).hull(side(1.0)) } else { side(u.side()) }, n < 0.0)
}

/// A bound on ln|Jₙ(u) / uᵖ|, where the `power` p is at most |n|. Near zero, |Jₙ(u)| ≤ |u/2|ⁿ / n!.
pub fn log_most(n: f64, power: f64, u: Interval) -> f64 {
    let (n, size) = (n.abs(), u.magnitude());
    let near = size.ln().scale(n - power).hi - n * LN_2 - libm::lgamma(n + 1.0);
    let far = ln(amplitude(n, size.lo.min(f64::MAX))) - size.ln().scale(power).lo;
    near.min(far) + ROUNDING
}

/// For n ≥ 0 and u ≥ 0.
fn positive(n: f64, u: Interval) -> Interval {
    // Up to n it rises from zero, and the recurrence keeps its relative accuracy.
    if u.hi <= n && n > 0.0 {
        return monotone(u, &|u| around(at(n, u), at(n, u) * 0.01 * n)).on_side(1.0);
    }
    let (most, least) = (amplitude(n, u.lo.min(f64::MAX)), u.lo.min(f64::MAX));
    if !(u.width() < 3.0 && u.hi < f64::INFINITY) {
        return Interval::new(-most, most);
    }
    // J″ is a mean of the orders from n − 2 to n + 2.
    let bulge = 0.126 * u.width() * u.width() * amplitude(n + 2.0, least);
    let by_ends = monotone(u, &|u| around(at(n, u), most * (0.01 + 0.001 * n)));
    (by_ends + Interval::new(-bulge, bulge)).within(-most, most)
}

/// A derivative of Jₙ from the orders beside it.
pub fn derivative<T: Real>(order: Order, n: f64, j: &dyn Fn(f64) -> T) -> T {
    match order {
        Order::Value => j(n),
        Order::Slope => (j(n - 1.0) - j(n + 1.0)).scale(0.5),
        _ => (j(n - 2.0) + j(n + 2.0) - j(n).scale(2.0)).scale(0.25),
    }
}

/// Jₙ(u) / u by the recurrence, which has no quotient but cancels far out.
fn jinc_near<T: Real>(order: Order, n: f64, j: &dyn Fn(f64) -> T) -> T {
    (derivative(order, n - 1.0, j) + derivative(order, n + 1.0, j)) / T::of(2.0 * n)
}

fn jinc_far<T: Real>(order: Order, n: f64, u: T, j: &dyn Fn(f64) -> T) -> T {
    let lower = match order {
        Order::Value => T::of(0.0),
        Order::Slope => jinc_far(Order::Value, n, u, j),
        _ => jinc_far(Order::Slope, n, u, j).scale(2.0),
    };
    (derivative(order, n, j) - lower) / u
}

pub fn jinc_at(order: Order, n: f64, u: f64) -> f64 {
    let j = |n: f64| at(n, u);
    if u.abs() < 1.0 { jinc_near(order, n, &j) } else { jinc_far(order, n, u, &j) }
}

pub fn jinc_over(order: Order, n: f64, u: Interval) -> Interval {
    let j = |n: f64| over(n, u);
    if u.magnitude().lo < 1.0 { jinc_near(order, n, &j) } else { jinc_far(order, n, u, &j) }
}
