//! ln Γ less its leading terms.
//!
//! For both functions, u·f′ and u²·f″ are means of a monotone function of S / u, with S a gamma variate. So they
//! are monotone, and bounded, and they give every derivative.

use super::{Order, between_ends, spanning};
use crate::number::math::{ln, ln_1p};
use crate::number::reals::interval::SINGULAR;
use crate::number::scalar::log_gamma::{
    FAR, HALF_LN_TAU, TERMS, ln_gamma, remainder, remainder_slopes, series,
};
use crate::number::{Interval, Real, ShortArray};

/// From here on, u·f′ and u²·f″ have reached their limits, and u² does not yet overflow.
const LIMIT: f64 = 1e150;
/// ln Γ is this large at the least float, and its rounding stays in a difference.
const LARGEST_LOG: f64 = 20.0;

/// A product of this many factors below `LARGEST_FACTOR` does not overflow.
const MOST_FACTORS: u8 = 24;
const LARGEST_FACTOR: f64 = 1e12;

/// u·f′ and u²·f″.
#[derive(Clone, Copy)]
struct Scaled {
    slope: f64,
    curve: f64,
}

impl Scaled {
    #[inline(always)]
    fn derivative(self, order: Order, u: f64) -> f64 {
        match order {
            Order::Slope => self.slope / u,
            Order::Curve => self.curve / u / u,
            Order::LogCurve => self.slope + self.curve,
            Order::LogSlope | Order::Value => self.slope,
        }
    }

    /// Encloses a derivative whose size falls with u, given the sign of the slope. The curve has the other sign.
    #[inline(always)]
    fn over(order: Order, u: Interval, sign: f64, scaled: impl Fn(f64) -> Self) -> Interval {
        let first = scaled(u.lo);
        let ends = [first, if u.lo == u.hi { first } else { scaled(u.hi) }];
        let slope = |ends: [Self; 2]| spanning(u, ends.mapped(|end| end.slope), 1.0).on_side(sign);
        let curve = |ends: [Self; 2]| spanning(u, ends.mapped(|end| end.curve), 1.0).on_side(-sign);
        let at_end = |end: usize| {
            let inverse = Interval::point([u.lo, u.hi][end]).magnitude().reciprocal().on_side(1.0);
            if order == Order::Slope {
                slope([ends[end]; 2]) * inverse
            } else {
                curve([ends[end]; 2]) * inverse * inverse
            }
        };
        match order {
            Order::Slope | Order::Curve => at_end(0).hull(at_end(1)),
            Order::LogCurve => slope(ends) + curve(ends),
            Order::LogSlope | Order::Value => slope(ends),
        }
    }
}

/// The k for which Γ(u + c) / Γ(u) is u times the product of u + k, if there are only a few. Counts are often so.
#[inline(always)]
fn few_factors(c: f64) -> Option<impl Iterator<Item = f64>> {
    let count = c as u8;
    (f64::from(count) == c && count <= MOST_FACTORS).then(|| (1..count).map(f64::from))
}

fn rising_scaled(u: f64, c: f64) -> Scaled {
    if let Some(shifts) = few_factors(c) {
        let u = u.min(LIMIT);
        let shares = shifts.map(|k| u / (u + k));
        return shares.fold(Scaled { slope: 1.0, curve: -1.0 }, |sum, share| Scaled {
            slope: sum.slope + share,
            curve: sum.curve - share * share,
        });
    }
    // The first step of the recurrence holds the pole, and is written so that it cannot overflow.
    let u = u.min(LIMIT.max(c.abs() * 1e20));
    let share = c / (u + c);
    let (mut z, mut slope, mut curve) = (u + 1.0, 0.0, 0.0);
    while z.min(z + c) < FAR {
        let inverse = 1.0 / (z * (z + c));
        slope += c * inverse;
        curve += (c * inverse) * ((2.0 * z + c) * inverse);
        z += 1.0;
    }
    let (near, far) = (1.0 / z, 1.0 / (z + c));
    let ([near_slope, near_curve], [far_slope, far_curve]) = (remainder_slopes(near), remainder_slopes(far));
    let gap = (c * far) * near;
    slope += ln_1p(c * near) + 0.5 * gap + (near_slope - far_slope);
    curve += gap * (1.0 + 0.5 * (near + far)) + (near_curve - far_curve);
    Scaled { slope: share + u * slope, curve: -share * (2.0 - share) - u * (u * curve) }
}

#[inline(always)]
pub fn rising(order: Order, u: f64, c: f64) -> f64 {
    if order == Order::Value { rising_value(u, c) } else { rising_scaled(u, c).derivative(order, u) }
}

fn rising_value(u: f64, c: f64) -> f64 {
    if let Some(shifts) = few_factors(c).filter(|_| (1e-290..LARGEST_FACTOR).contains(&u)) {
        return ln(shifts.fold(u, |product, k| product * (u + k)));
    }
    let sum = u + c;
    match () {
        () if u.min(sum) < FAR => ln_gamma(sum) - ln_gamma(u),
        () if u == f64::INFINITY => c * u,
        () => ((u - 0.5) * ln_1p(c / u) - c) + c * ln(sum) + (remainder(sum) - remainder(u)),
    }
}

#[inline(always)]
pub fn rising_over(order: Order, u: Interval, c: f64) -> Interval {
    match order {
        Order::Value => with_pole(u, between_ends(u, LARGEST_LOG, |u| rising_value(u, c))),
        Order::LogCurve => match few_factors(c) {
            Some(shifts) => sum_of_bumps(u, shifts),
            None => Scaled::over(order, u, c.signum(), |u| rising_scaled(u, c)),
        }
        .on_side((c * (c - 1.0)).sign()),
        _ => Scaled::over(order, u, c.signum(), |u| rising_scaled(u, c)),
    }
}

/// Encloses Σ u·k / (u + k)², each term of which is highest at u = k.
#[inline]
fn sum_of_bumps(u: Interval, shifts: impl Iterator<Item = f64>) -> Interval {
    let (first, last) = (u.lo.min(LIMIT), u.hi.min(LIMIT));
    let sums = shifts.fold([0.0; 2], |[least, most], k| {
        let [a, b] = [first, last].mapped(|u| u * k / ((u + k) * (u + k)));
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        [least + low, most + if first <= k && k <= last { 0.25 } else { high }]
    });
    spanning(u, sums, 1.0)
}

fn with_pole(u: Interval, value: Interval) -> Interval {
    value.flagged(if u.lo == 0.0 { SINGULAR } else { 0 })
}

fn stirling_scaled(u: f64) -> Scaled {
    if u >= FAR {
        let inverse = 1.0 / u;
        let [slope, curve] = [series(inverse, &TERMS[1]) * inverse, series(inverse, &TERMS[2]) * inverse];
        return Scaled { slope: -0.5 - slope, curve: 0.5 + curve };
    }
    let (mut z, mut slope, mut curve) = (u + 1.0, 0.0, 0.0);
    while z < FAR {
        let inverse = 1.0 / z;
        (slope, curve, z) = (slope + inverse, curve + inverse * inverse, z + 1.0);
    }
    let inverse = 1.0 / z;
    let [far_slope, far_curve] = remainder_slopes(inverse);
    let log = if u > 1e-300 { ln(z / u) } else { 0.0 };
    slope = log - slope - 0.5 * inverse - far_slope;
    curve += inverse * (1.0 + 0.5 * inverse) + far_curve;
    Scaled { slope: u * slope - 1.0, curve: 1.0 + u * (u * curve - 1.0) }
}

#[inline(always)]
pub fn stirling(order: Order, u: f64) -> f64 {
    if order == Order::Value { stirling_value(u) } else { stirling_scaled(u).derivative(order, u) }
}

fn stirling_value(u: f64) -> f64 {
    match u {
        0.0 => f64::INFINITY,
        ..FAR => ln_gamma(u) - u * (ln(u) - 1.0),
        _ => HALF_LN_TAU - 0.5 * ln(u) + remainder(u),
    }
}

#[inline(always)]
pub fn stirling_over(order: Order, u: Interval) -> Interval {
    match order {
        Order::Value => with_pole(u, between_ends(u, 1.0, stirling_value)),
        Order::LogCurve => Scaled::over(order, u, -1.0, stirling_scaled).on_side(1.0),
        _ => Scaled::over(order, u, -1.0, stirling_scaled),
    }
}
