//! The modified Bessel functions at a fixed argument z, as functions of their order ν.
//!
//! For ν ≥ 0, ln I falls and is concave. ln K is even and convex, as the logarithm of ½∫exp(νt − z·cosh t) dt. So secants
//! bound the slopes of both, which have no formula.

use super::modified::{first_kind, second_kind};
use super::{around, monotone};
use crate::number::math::{hypot, ln};
use crate::number::{Interval, Order, ShortArray};
use core::f64::consts::{FRAC_PI_2, TAU};

/// From this √(ν² + z²) on, the first term of Debye's expansion has all the digits that a value can hold.
const DEBYE: f64 = 1e13;
/// The step of a secant, as a part of √(ν² + z²). It balances rounding against curvature.
const STEP: f64 = 1e-5;
/// The same for a second difference.
const WIDE_STEP: f64 = 1e-3;

/// ln(I·e⁻ᶻ) or ln(K·eᶻ).
#[derive(Clone, Copy)]
pub struct ByOrder {
    /// The sign of its curvature: −1 for I, and 1 for K.
    pub bend: f64,
    pub z: f64,
}

impl ByOrder {
    /// Its value at ν ≥ 0, and the size of the terms that cancel in that.
    fn value(self, nu: f64) -> [f64; 2] {
        let (Self { bend, z }, radius) = (self, hypot(nu, self.z));
        if z == 0.0 {
            return [if nu == 0.0 && bend < 0.0 { 0.0 } else { bend * f64::INFINITY }, 0.0];
        } else if radius > DEBYE {
            let angle = if nu > 1e100 * z { ln(2.0) + ln(nu) - ln(z) } else { libm::asinh(nu / z) };
            let growth =
                if nu == f64::INFINITY { nu } else { nu * (angle - 0.5 * (nu / (0.5 * radius + 0.5 * z))) };
            let constant = if bend > 0.0 { ln(FRAC_PI_2) } else { -ln(TAU) };
            return [bend * growth + 0.5 * (constant - ln(radius.min(f64::MAX))), 10.0];
        }
        let scaled = if bend > 0.0 { second_kind(nu, z, Order::Value) } else { first_kind(nu, z) };
        let (scaled, power) = (scaled.get(Order::Value), nu * ln(z));
        [scaled - bend * power, 10.0 + nu + scaled.abs()]
    }

    fn enclosed(self, nu: f64) -> Interval {
        let [value, cancelled] = self.value(nu.abs());
        if self.z == 0.0 && value.is_infinite() { Interval::point(value) } else { around(value, cancelled) }
    }

    fn scale(self, nu: f64) -> f64 {
        hypot(nu, self.z).max(1.0)
    }

    /// At a point. Derivatives are differences, with an error of about 1e-9 in the slope.
    pub fn at(self, order: Order, nu: f64) -> f64 {
        let value = |nu: f64| self.value(nu.abs())[0];
        let step = self.scale(nu) * if order == Order::Slope { STEP } else { WIDE_STEP };
        // I is not known below order zero.
        let centre = if self.bend < 0.0 { nu.max(step) } else { nu };
        let around = || [centre - step, centre + step].mapped(value);
        let curve = |[before, after]: [f64; 2]| (after - 2.0 * value(centre) + before) / step / step;
        match order {
            Order::Value => value(nu),
            Order::Slope => {
                let ends = around();
                (ends[1] - ends[0]) / (2.0 * step)
                    + if centre == nu { 0.0 } else { (nu - centre) * curve(ends) }
            }
            _ => self.bend * (self.bend * curve(around())).min(self.most_curve(nu.abs())).max(0.0),
        }
    }

    /// A bound on the size of the curvature from this order on. That of ln I is less than that of ln Γ(ν + 1), and that of
    /// ln K is a variance, which the inequality of Brascamp and Lieb bounds.
    fn most_curve(self, nu: f64) -> f64 {
        1.000_001 / if self.bend < 0.0 { nu + 0.5 } else { self.z.max(nu - 1.0) }
    }

    /// Encloses the slope of the secant from ν to one side. I has the slope zero in place of one that would pass zero.
    fn secant(self, nu: f64, side: f64) -> Interval {
        let other = nu + side * STEP * self.scale(nu);
        if !other.is_finite() || self.z == 0.0 {
            return Interval::ENTIRE;
        } else if self.bend < 0.0 && other < 0.0 {
            return Interval::point(0.0);
        }
        (self.enclosed(other) - self.enclosed(nu)) / (Interval::point(other) - Interval::point(nu))
    }

    /// Over an interval.
    pub fn over(self, order: Order, nu: Interval) -> Interval {
        match order {
            Order::Value => monotone(nu.magnitude(), &|nu| self.enclosed(nu)),
            Order::Slope => {
                let slope = self.secant(nu.lo, -1.0).hull(self.secant(nu.hi, 1.0));
                slope.on_side(if self.bend < 0.0 { -1.0 } else { nu.side() })
            }
            _ if self.z == 0.0 => Interval::ENTIRE,
            _ => {
                let most = self.most_curve(nu.magnitude().lo);
                if self.bend < 0.0 { Interval::new(-most, 0.0) } else { Interval::new(0.0, most) }
            }
        }
    }
}
