//! The logarithm of the normal probability of a window, as a function of the window's centre.
//!
//! It is even and concave, since it is a normal density smoothed by a box (Prékopa 1973), and it bends less than
//! the density does.

use super::{Order, between_ends};
use crate::number::math::{exp, exp_m1, ln, ln_1p};
use crate::number::stable::{inverse_mills, ln_abs_exp_m1, ln_erfc};
use crate::number::{Interval, Real};
use core::f64::consts::FRAC_2_SQRT_PI;

/// A window over which the log-density changes by less than this is integrated by its series. Either way then
/// loses about three digits.
const NARROW: f64 = 1e-3;
/// The size that errors are relative to, which covers those three digits.
const FLOOR: f64 = 200.0;

#[inline(always)]
pub fn gap(order: Order, u: f64, c: f64) -> f64 {
    let v = u.abs();
    let (near, far) = (v - c, v + c);
    if matches!(order, Order::LogSlope | Order::LogCurve) {
        return f64::NAN;
    } else if c * (1.0 + v) < NARROW {
        let extra = (2.0 * (v * c) * (v * c) - c * c) / 3.0;
        return match order {
            Order::Value => ln(2.0 * FRAC_2_SQRT_PI * c) - v * v + ln_1p(extra),
            Order::Slope => u * (4.0 / 3.0 * c * c - 2.0),
            _ => 4.0 / 3.0 * c * c - 2.0,
        };
    }
    // ln erfc(far) − ln erfc(near), and the same for the two densities.
    let (inner, tilt) = (ln_erfc(near), -4.0 * v * c);
    let fall = match near {
        ..3.0 => ln_erfc(far) - inner,
        ..1e100 => tilt - ln(inverse_mills(far) / inverse_mills(near)),
        _ => tilt,
    };
    if order == Order::Value {
        return inner + ln_abs_exp_m1(fall);
    }
    let height = inverse_mills(near) / exp_m1(fall);
    let slope = -height * exp_m1(tilt);
    match order {
        Order::Slope => slope * u.sign(),
        _ => (2.0 * height * (far.min(f64::MAX) * exp(tilt) - near) - slope * slope).clamp(-2.0, 0.0),
    }
}

#[inline(always)]
pub fn gap_over(order: Order, u: Interval, c: f64) -> Interval {
    match order {
        Order::Value => between_ends(u.magnitude(), FLOOR, |u| gap(order, u, c)),
        Order::Slope => between_ends(u, FLOOR * u.magnitude().hi.min(1e3), |u| gap(order, u, c)),
        Order::Curve => Interval { lo: -2.0, hi: 0.0, ..u },
        Order::LogSlope | Order::LogCurve => u.unknown(),
    }
}
