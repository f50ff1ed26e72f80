//! The modified Bessel functions of order ν, as logarithms less their exponential and their power at zero.
//!
//! Then their slopes are I_{ν+1}/I_ν − 1 and 1 − K_{ν−1}/K_ν. Both ratios are monotone and stay on one side of 1, and
//! the first is concave. Each has a Riccati equation, which gives the second derivative.

use super::{Special, around, ln_gamma_1p, monotone};
use crate::number::math::{exp, exp_m1, floor, hypot, ln, ln_1p, sqrt};
use crate::number::{Interval, Order, Real, ShortArray};
use core::f64::consts::{FRAC_PI_2, LN_2, TAU};

pub const LARGEST_ORDER: f64 = 1e15;
/// Under this, K is its leading terms.
const TINY: f64 = 1e-20;
/// Up to this order, a recurrence is the quicker way to K near zero.
const FEW_ORDERS: f64 = 40.0;
/// Up to this, the power series of I is the quicker way.
const SHORT_SERIES: f64 = 15.0;

/// A function at a point.
#[derive(Clone, Copy)]
pub struct Local {
    value: f64,
    slope: f64,
    curve: f64,
    /// The size of the terms that cancel in `curve`.
    cancelled: f64,
}

impl Local {
    pub fn get(self, order: Order) -> f64 {
        match order {
            Order::Value => self.value,
            Order::Slope => self.slope,
            _ => self.curve,
        }
    }

    fn enclose(self, order: Order, nu: f64, u: f64) -> Interval {
        match order {
            Order::Value => around(self.value, 10.0 + nu),
            Order::Slope => around(self.slope, 1.0 / (1.0 + u)),
            _ => around(self.curve, self.cancelled),
        }
    }
}

fn is_far(nu: f64, u: f64) -> bool {
    u >= 30.0 + nu * nu
}

/// Hankel's expansion: of K if `sign` is 1, and of I if it is −1.
fn far(nu: f64, u: f64, sign: f64) -> Local {
    let (mut term, mut sums, mut k) = (1.0f64, [0.0; 3], 1.0);
    while term.abs() * k * k > 1e-17 && k < 60.0 {
        term *= sign * (nu - k + 0.5) * (nu + k - 0.5) / (2.0 * k) / u;
        sums = [sums[0] + term, sums[1] - k * term, sums[2] + k * (k + 1.0) * term];
        k += 1.0;
    }
    let (power, first, second) = (sign * nu - 0.5, sums[1] / (1.0 + sums[0]), sums[2] / (1.0 + sums[0]));
    let constant = 0.5 * if sign > 0.0 { ln(FRAC_PI_2) } else { -ln(TAU) };
    Local {
        value: constant + ln_1p(sums[0]) + if power == 0.0 { 0.0 } else { power * ln(u) },
        slope: (power + first) / u,
        curve: (second - first * first - power) / u / u,
        cancelled: 1.0 / u / u,
    }
}

/// eᵈ − 1 − d, for d and for −d.
fn above_tangent(d: f64) -> [f64; 2] {
    if d > 0.1 {
        let grown = exp(d);
        return [grown - 1.0 - d, 1.0 / grown - 1.0 + d];
    }
    let s = d * d;
    let even = s * (1.0 / 2.0 + s * (1.0 / 24.0 + s * (1.0 / 720.0 + s * (1.0 / 40320.0 + s / 3628800.0))));
    let odd = s * d * (1.0 / 6.0 + s * (1.0 / 120.0 + s * (1.0 / 5040.0 + s / 362880.0)));
    [even + odd, even - odd]
}

/// Scaled K from ½∫exp(νt − u·cosh t) dt, by the trapezoid rule outwards from the peak. For u ≥ 1 it also gives
/// K_{ν−1}/K_ν, as the mean of e⁻ᵗ, and 1 less that.
fn by_trapezoids(nu: f64, u: f64) -> (f64, [f64; 2]) {
    /// The logarithm of a weight that no longer counts.
    const NEGLIGIBLE: f64 = -42.0;
    let radius = hypot(nu, u);
    // e⁻ᵗ at the peak, and 1 less that.
    let (peak, short) = (u / (radius + nu), (nu + nu * nu / (radius + u)) / (radius + nu));
    let (steep, gentle, step) = (0.5 * (radius + nu), 0.5 * u * peak, 0.7 / sqrt(radius + 9.0));
    let (mut total, mut moved, mut count) = (1.0, 0.0, 1.0);
    loop {
        let d = count * step;
        let [up, down] = above_tangent(d);
        let logs = [-steep * up - gentle * down, -steep * down - gentle * up];
        if !(logs[1] > NEGLIGIBLE) {
            break;
        }
        let (right, left) = (if logs[0] > 2.0 * NEGLIGIBLE { exp(logs[0]) } else { 0.0 }, exp(logs[1]));
        // The mean of the slope of the exponent is zero, which turns that of e⁻ᵈ − 1 into one of terms of one sign.
        moved += (right + left) * (up + down);
        (total, count) = (total + right + left, count + 1.0);
    }
    let gain = peak * steep * moved / (radius * total);
    (nu * ln(radius + nu) - nu * nu / (radius + u) + ln(0.5 * step * total), [peak + gain, short - gain])
}

/// Scaled K alone, for u ≤ 1.
fn near_zero(nu: f64, u: f64) -> f64 {
    if u < TINY && nu >= 0.5 {
        return libm::lgamma(nu) + (nu - 1.0) * LN_2;
    } else if nu > FEW_ORDERS {
        return by_trapezoids(nu, u).0;
    }
    // Temme's series gives u^μ·K_μ, and the same for μ + 1. Its two halves cancel as μ goes to zero, where they have a limit.
    let steps = floor(nu + 0.5);
    let mu = if (nu - steps).abs() < 1e-100 { 1e-100 } else { nu - steps };
    let (above, below) = (ln_gamma_1p(mu), ln_gamma_1p(-mu));
    let tilt = 2.0 * mu * (ln(u) - LN_2) + (below - above);
    let (mut halves, mut gap, mut weight, mut k) = ([1.0, exp(tilt)], -exp_m1(tilt) / mu, 1.0, 0.0);
    let mut sums = [0.0; 2];
    while k < 2.0 || weight > 1e-19 {
        sums = [sums[0] + weight * gap, sums[1] + 2.0 * weight * (halves[0] - k * gap)];
        k += 1.0;
        gap = (k * gap + halves[0] + halves[1]) / (k * k - mu * mu);
        halves = [halves[0] / (k - mu), halves[1] / (k + mu)];
        // Each factor of k that the terms gain is left in the weight, so that it tells how small they are.
        (gap, halves) = (gap * k, halves.mapped(|half| half * k));
        weight *= 0.25 * u * u / (k * k);
    }
    let raise = |[low, high]: [f64; 2], n: u8| [high, u * u * low + 2.0 * (mu + f64::from(n)) * high];
    above + (mu - 1.0) * LN_2 + u + ln((1..=steps as u8).fold(sums, raise)[0])
}

/// Scaled K. Its derivatives are left out if `order` is the value.
pub fn second_kind(nu: f64, u: f64, order: Order) -> Local {
    if is_far(nu, u) {
        return far(nu, u, 1.0);
    }
    let (value, [ratio, slope]) = if u >= 1.0 {
        by_trapezoids(nu, u)
    } else {
        let (value, lower) = (near_zero(nu, u), (nu - 1.0).abs());
        let ratio = match () {
            () if order == Order::Value => f64::NAN,
            () if nu == 0.5 => 1.0,
            () if u == 0.0 => Real::pow(0.0, nu - 0.5),
            () => exp(near_zero(lower, u) - value + (2.0 * nu - 1.0).min(1.0) * ln(u)),
        };
        (if nu == 0.0 && u == 0.0 { f64::INFINITY } else { value }, [ratio, 1.0 - ratio])
    };
    let pull = (2.0 * nu - 1.0) * (ratio / u);
    let cancelled = (slope.abs() + 1.0 / (1.0 + u)) * (2.0 + 2.0 * ratio) + pull.abs() * (1.0 + 0.02 * nu);
    Local { value, slope, curve: slope * (1.0 + ratio) - pull, cancelled }
}

pub fn second_kind_over(order: Order, nu: f64, u: Interval) -> Interval {
    let by_ends = |order: Order| monotone(u, &|u| second_kind(nu, u, order).enclose(order, nu, u));
    let side = if nu < 0.5 { -1.0 } else { 1.0 };
    if order == Order::Value {
        return by_ends(order);
    }
    let slope = by_ends(Order::Slope).on_side(side).within(f64::NEG_INFINITY, 1.0);
    if order == Order::Slope {
        return slope;
    }
    // The slope s is a mixture of u / (u² + t²) with weights of one sign. So |s′| ≤ |s|/u and |s″| ≤ 2|s|/u².
    let most = (Interval::point(slope.magnitude().hi) / Interval::point(u.lo)).magnitude().hi;
    let stray = if u.lo == u.hi { 0.0 } else { 1.001 * most * (u.width() / u.lo) };
    (by_ends(order) + Interval::new(-stray, stray)).within(-most, most).on_side(-side)
}

/// Scaled I, for ν ≥ 0.
pub fn first_kind(nu: f64, u: f64) -> Local {
    if is_far(nu, u) {
        return far(nu, u, -1.0);
    }
    // `share` is I_{ν+1} / (u·I_ν).
    let (value, share, slope) = if u <= SHORT_SERIES {
        let (mut term, mut sums, mut k) = (1.0, [0.0; 2], 1.0);
        while term > 1e-17 * sums[0] {
            let next = term / (nu + k);
            sums = [sums[0] + term, sums[1] + next];
            (term, k) = (next * (0.25 * u * u / k), k + 1.0);
        }
        let share = 0.5 * sums[1] / sums[0];
        (ln(sums[0]) - u - nu * LN_2 - ln_gamma_1p(nu), share, u * share - 1.0)
    } else {
        // Perron's continued fraction for the ratio, and then the Wronskian.
        let twice = 2.0 * (nu + 1.0);
        let link = |tail: f64, k: f64| (twice + 2.0 * k - 1.0) * u / (twice + k + 2.0 * u - tail);
        let rest = twice - (1..=64).rev().map(f64::from).fold(0.0, link);
        let (share, (other, [ratio, _])) = (1.0 / (u + rest), by_trapezoids(nu, u));
        (-other - ln(u * (ratio + u * share) + 2.0 * nu), share, -rest * share)
    };
    let pull = (2.0 * nu + 1.0) * share;
    Local { value, slope, curve: -slope * (2.0 + slope) - pull, cancelled: 2.0 * pull }
}

pub fn first_kind_over(order: Order, nu: f64, u: Interval) -> Interval {
    let by_ends = monotone(u, &|u| first_kind(nu, u).enclose(order, nu, u));
    match order {
        Order::Value => by_ends,
        Order::Slope => by_ends.within(-1.0, 0.0),
        _ => by_ends.on_side(1.0),
    }
}

/// Scaled I for −1 < ν < 0, where it need not be monotone, by the recurrence from the next order.
pub fn lowered<T: Real>(order: Order, nu: f64, u: T) -> T {
    let next = |order: Order| u.apply(&Special::ScaledI.with(order, [nu + 1.0, 0.0]));
    let (one, twice) = (T::of(1.0), T::of(2.0 * (nu + 1.0)));
    let above = (next(Order::Slope) + one).abs();
    let (gain, ratio) = (twice + u * above, one / (twice * u.pow(-1.0).abs() + above));
    match order {
        Order::Value => next(order) + gain.ln(),
        Order::Slope => ratio - one,
        _ => one - ratio.pow(2.0) - T::of(2.0 * nu + 1.0) / gain,
    }
}
