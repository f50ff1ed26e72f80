//! The values and the enclosures of the fused functions.

mod angle;
mod gamma;
mod logarithm;
mod normal;
mod quotient;

use crate::number::{Fused, Interval, Order, Real};
use core::f64::consts::FRAC_PI_2;

/// Adding less than this to a float cannot overflow.
const LARGEST_SHIFT: f64 = 1e290;

/// ln Γ(a) + ln Γ(b) − ln Γ(a + b), without the cancellation where one is much the larger.
pub fn ln_beta(a: f64, b: f64) -> f64 {
    let (small, large) = if a < b { (a, b) } else { (b, a) };
    libm::lgamma(small) - Fused::LnRising.at(Order::Value, large, small)
}

impl Fused {
    /// At a point.
    #[inline(always)]
    pub(crate) fn at(self, order: Order, u: f64, c: f64) -> f64 {
        let positive = u >= 0.0 && u + c > 0.0 && c < LARGEST_SHIFT;
        match self {
            Self::LnRising | Self::Compound if c == 0.0 && u >= 0.0 => 0.0,
            Self::ExpOver | Self::LnOver if c == 0.0 => 0.0,
            Self::LnRising if positive => gamma::rising(order, u, c),
            Self::Stirling if u >= 0.0 => gamma::stirling(order, u),
            Self::Compound if positive => logarithm::compound(order, u, c),
            Self::LnExpM1 if matches!(order, Order::LogSlope | Order::LogCurve) => {
                logarithm::exp_m1_by_log(order, u)
            }
            Self::ExpOver if self.is_quotient_at(order, u, c) => quotient::exp_over(order, u, c),
            Self::LnOver if self.is_quotient_at(order, u, c) => quotient::ln_over(order, u, c),
            Self::LnExpOver => quotient::ln_exp_over(order, u),
            Self::LnAngle => angle::at(order, u),
            Self::LnErfcGap if c >= 0.0 => normal::gap(order, u, c),
            Self::LnShift if u.is_infinite() && order != Order::Value => {
                f64::from(u8::from(order == Order::LogSlope))
            }
            _ => self.written_out(order, u, c),
        }
    }

    /// Over an interval.
    #[inline(always)]
    pub(crate) fn over(self, order: Order, u: Interval, c: f64) -> Interval {
        let positive = u.lo >= 0.0 && u.lo + c > 0.0 && c < LARGEST_SHIFT;
        match (self, order) {
            (Self::LnRising | Self::Compound, _) if c == 0.0 && u.lo >= 0.0 => {
                Interval { lo: 0.0, hi: 0.0, ..u }
            }
            (Self::LnRising, _) if positive => gamma::rising_over(order, u, c),
            (Self::Stirling, _) if u.lo >= 0.0 => gamma::stirling_over(order, u),
            (Self::Compound, _) if positive => logarithm::compound_over(order, u, c),
            (Self::LnShift, Order::LogSlope | Order::LogCurve) if u.lo + c > 0.0 || u.hi + c < 0.0 => {
                logarithm::shift_over(order, u, c)
            }
            (Self::LnExpM1, Order::LogSlope | Order::LogCurve) => logarithm::exp_m1_over(order, u),
            (Self::LnSquare, Order::Slope | Order::Curve) if c.is_normal() && c > 0.0 => {
                logarithm::square_over(order, u, c)
            }
            (Self::LnExpOver, Order::Value) => between_ends(u, 1.0, |u| quotient::ln_exp_over(order, u)),
            (Self::LnExpOver, Order::Slope | Order::Curve) => {
                let along = if order == Order::Curve { u.magnitude() } else { u };
                between_ends(along, 1e-280, |u| quotient::ln_exp_over(order, u)).on_side(1.0)
            }
            (Self::LnAngle, _) => angle::over(order, u),
            (Self::LnErfcGap, _) if c >= 0.0 => normal::gap_over(order, u, c),
            (Self::ExpOver | Self::LnOver, _)
                if self.is_quotient_at(order, u.lo, c) && self.is_quotient_at(order, u.hi, c) =>
            {
                // The rounding of c·u counts for more as that grows, or nears −1.
                let z = Interval::new(u.lo, u.hi).scale(c);
                let doubt = if self == Self::ExpOver {
                    z.hi.clamp(0.0, 1e3)
                } else {
                    1.0 / (1.0 + z.lo).max(f64::EPSILON)
                };
                let error = 4.0 * f64::EPSILON * doubt;
                between_ends(u, 1e-280, |u| self.at(order, u, c)) * Interval::new(1.0 - error, 1.0 + error)
            }
            _ => self.written_out(order, u, c),
        }
    }

    /// Whether the formulas of a quotient by u serve.
    #[inline(always)]
    fn is_quotient_at(self, order: Order, u: f64, c: f64) -> bool {
        let is_defined = self == Self::ExpOver || !(c * u <= -1.0 + 1e-12);
        matches!(order, Order::Value | Order::Slope | Order::Curve) && c.abs() < 1e100 && is_defined
    }

    /// Over positive numbers that may be beyond the floats, given their logarithms.
    pub(crate) fn value_by_log(self, u: Interval, log: Interval, c: f64) -> Interval {
        /// Past e to the ± this, the first term of an expansion is exact to the last digit for any tame c.
        const FAR: f64 = 600.0;
        if self == Self::LnAngle && u.hi < -1e20 {
            // The angle is 1 / |u|.
            return (-log).scale(1.0);
        }
        let is_tame = c == 0.0 || ((1e-100..1e100).contains(&c.abs()) && u.lo + c.min(0.0) >= 0.0);
        if !(matches!(self, Self::LnRising | Self::Stirling) && u.lo >= 0.0 && is_tame) {
            return self.over(Order::Value, u, c);
        }
        // Both are monotone, and out there they are lines in ln u.
        let at = |end: f64| {
            let (near, beyond) = (Interval::point(end.clamp(-FAR, FAR)).exp(), end - end.clamp(-FAR, FAR));
            let rate = match (self, end > 0.0) {
                (Self::LnRising, true) => c,
                (Self::LnRising, false) => c.sign(),
                (_, large) => {
                    if large {
                        -0.5
                    } else {
                        -1.0
                    }
                }
            };
            let beyond = Interval::point(beyond.clamp(f64::MIN, f64::MAX)).hull(Interval::point(beyond));
            self.over(Order::Value, near, c) + beyond.scale(1.0).scale(rate)
        };
        at(log.lo).hull(at(log.hi)).flagged(log.flags)
    }

    /// The plain formula, which serves where the function is not monotone.
    #[inline]
    pub(crate) fn written_out<T: Real>(self, order: Order, u: T, c: f64) -> T {
        let (one, sum) = (T::of(1.0), u + T::of(c));
        let numerator = || if self == Self::ExpOver { u.scale(c).exp_m1() } else { u.scale(c).ln_1p() };
        // The slope of that.
        let rise =
            || if self == Self::ExpOver { u.scale(c).exp() } else { one / (one + u.scale(c)) }.scale(c);
        let slope = || match self {
            Self::ExpOver | Self::LnOver => (rise() - numerator() / u) / u,
            Self::LnRising => sum.digamma() - u.digamma(),
            Self::Stirling => u.digamma() - u.ln_abs(),
            Self::Compound => (sum / u).ln_abs() - T::of(c) / sum,
            Self::LnShift => one / sum,
            Self::LnExpM1 => -(-u).exp_m1().pow(-1.0),
            Self::LnSquare => u.scale(2.0) / (u.pow(2.0) + T::of(c)),
            Self::LnErfcGap | Self::LnAngle | Self::LnExpOver => u.unknown(),
        };
        let curve = || match self {
            Self::ExpOver => (rise().scale(c) - slope().scale(2.0)) / u,
            Self::LnOver => (-rise().pow(2.0) - slope().scale(2.0)) / u,
            Self::LnRising => sum.trigamma() - u.trigamma(),
            Self::Stirling => u.trigamma() - one / u,
            Self::Compound => -(T::of(c) / sum).pow(2.0) / u,
            Self::LnShift => -sum.pow(-2.0),
            Self::LnExpM1 => u.scale(0.5).sinh().pow(-2.0).scale(-0.25),
            Self::LnSquare => {
                let inverse = one / (u.pow(2.0) + T::of(c));
                inverse * (inverse.scale(4.0 * c) - T::of(2.0))
            }
            Self::LnErfcGap | Self::LnAngle | Self::LnExpOver => u.unknown(),
        };
        match (order, self) {
            (Order::Slope, _) => slope(),
            (Order::Curve, _) => curve(),
            (Order::LogSlope, _) => u * slope(),
            (Order::LogCurve, Self::LnShift) => (u * slope()) * slope().scale(c),
            (Order::LogCurve, _) => u * (slope() + u * curve()),
            (Order::Value, Self::LnRising) => sum.ln_gamma() - u.ln_gamma(),
            (Order::Value, Self::Stirling) => u.ln_gamma() - u * u.ln_abs() + u,
            (Order::Value, Self::Compound) => u * (sum / u).ln_abs(),
            (Order::Value, Self::ExpOver | Self::LnOver) => numerator() / u,
            (Order::Value, Self::LnShift) => sum.ln_abs(),
            (Order::Value, Self::LnExpM1) => u.ln_abs_exp_m1(),
            (Order::Value, Self::LnSquare) => (u.pow(2.0) + T::of(c)).ln_abs(),
            (Order::Value, Self::LnExpOver) => u.ln_abs_exp_m1() - u.ln_abs(),
            (Order::Value, Self::LnAngle) => (u.atan() + T::of(FRAC_PI_2)).ln(),
            (Order::Value, Self::LnErfcGap) => ((u - T::of(c)).erfc() - sum.erfc()).ln(),
        }
    }
}

/// The relative error that a fused function's formula may have, in units of 2⁻⁵². A table from mpmath tests it.
const ULPS: f64 = 256.0;

/// Encloses a monotone function from its values at the ends. Its error is relative to its size plus `floor`.
#[inline]
fn between_ends(u: Interval, floor: f64, f: impl Fn(f64) -> f64) -> Interval {
    let first = f(u.lo);
    spanning(u, [first, if u.lo == u.hi { first } else { f(u.hi) }], floor)
}

/// Encloses two computed values of a function of `u`, and all between them.
#[inline]
fn spanning(u: Interval, [a, b]: [f64; 2], floor: f64) -> Interval {
    let (lo, hi) = if a < b { (a, b) } else { (b, a) };
    // An infinite end may be an overflow.
    let (lo, hi) = (if lo > f64::MAX { f64::MAX } else { lo }, if hi < f64::MIN { f64::MIN } else { hi });
    let error = |value: f64| ULPS * f64::EPSILON * (value.abs() + floor) + f64::MIN_POSITIVE;
    if lo <= hi {
        Interval { lo: lo - error(lo), hi: hi + error(hi), ..u }
    } else {
        Interval::ENTIRE.flagged(u.flags)
    }
}
