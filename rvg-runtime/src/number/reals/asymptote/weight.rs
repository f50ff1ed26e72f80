//! The two parts of a term: how it grows, and the range of its coefficient.

use crate::number::math::{exp, powf};
use crate::number::{Bounds, Interval};
use core::ops::{Add, Mul, Neg};

const INFINITY: f64 = f64::INFINITY;
/// A product that is smaller than this may have underflowed.
const TINY: f64 = 1e-300;
/// The run in τ over which L grows by 1. It is a power of two, so that e^(p·ln s) gives back the power p exactly.
pub const RUN: f64 = 8.0;

/// s^`power` · L^`logs`, where s = e^τ and L = 1 + τ / [`RUN`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub power: f64,
    pub logs: f64,
}

impl Growth {
    pub const LEVEL: Self = Self { power: 0.0, logs: 0.0 };
    pub const LOG: Self = Self { power: 0.0, logs: 1.0 };

    /// Whether it is the larger in the end.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> bool {
        self.power > other.power || (self.power == other.power && self.logs > other.logs)
    }

    #[inline(always)]
    pub fn grows(self) -> bool {
        self.exceeds(Self::LEVEL)
    }

    #[inline(always)]
    pub fn fades(self) -> bool {
        Self::LEVEL.exceeds(self)
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self { power: self.power + other.power, logs: self.logs + other.logs }
    }

    #[inline]
    pub fn pow(self, exponent: f64) -> Self {
        Self { power: self.power * exponent, logs: self.logs * exponent }
    }

    /// The range of its quotient by a larger one.
    #[inline]
    pub fn share_of(self, larger: Self) -> Weight {
        let (fall, logs) = (RUN * (larger.power - self.power), self.logs - larger.logs);
        Weight { lo: 0.0, hi: if logs <= fall { 1.0 } else { peak(logs, fall) } }
    }
}

/// The most of L^`logs` · e^(−`fall`·(L − 1)). It is out of line so that a caller's floats can stay in registers.
#[cold]
#[inline(never)]
fn peak(logs: f64, fall: f64) -> f64 {
    powf(logs / fall, logs) * exp(fall - logs)
}

/// A range for a coefficient. It is not rounded outwards, since leading terms must be able to cancel.
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    pub lo: f64,
    pub hi: f64,
}

impl Weight {
    pub const ZERO: Self = Self::exactly(0.0);

    #[inline]
    pub const fn exactly(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    /// An infinite end may be an overflow, and NaN is ∞ − ∞.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo < INFINITY && hi > -INFINITY {
            return Self { lo, hi };
        }
        Self::overflowed(lo, hi)
    }

    #[cold]
    fn overflowed(lo: f64, hi: f64) -> Self {
        let down = |end: f64| if end.is_nan() { -INFINITY } else { end.min(f64::MAX) };
        Self { lo: down(lo), hi: -down(-hi) }
    }

    #[inline]
    pub fn interval(self) -> Interval {
        Interval::new(self.lo, self.hi)
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.lo == self.hi
    }

    #[inline]
    pub fn size(self) -> f64 {
        if self.hi > -self.lo { self.hi } else { -self.lo }
    }

    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        let (a, b) = (self.lo * factor, self.hi * factor);
        match () {
            () if !((a + b).is_finite() && a.abs() > TINY && b.abs() > TINY) => {
                self.careful_product(Self::exactly(factor))
            }
            () if factor < 0.0 => Self { lo: b, hi: a },
            () => Self { lo: a, hi: b },
        }
    }

    /// A product of which a corner is zero, tiny or infinite.
    #[inline(never)]
    fn careful_product(self, other: Self) -> Self {
        // An infinite end stands for finite numbers, so its product with zero is zero.
        let Interval { lo, hi, .. } = (Bounds(self.interval()) * Bounds(other.interval())).0;
        Self { lo, hi }
    }

    /// The product with a range from zero to `most`, which is at least 1.
    #[inline]
    pub fn shared(self, Self { hi: most, .. }: Self) -> Self {
        // So that rounding cannot give a sign to a sum that starts at zero.
        let most = most * (1.0 + 8.0 * f64::EPSILON);
        Self {
            lo: if self.lo < 0.0 { self.lo * most } else { 0.0 },
            hi: if self.hi > 0.0 { self.hi * most } else { 0.0 },
        }
    }
}

impl Neg for Weight {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Weight {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.lo + other.lo, self.hi + other.hi)
    }
}

impl Mul for Weight {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b, c, d) = (self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi);
        let (least, most) =
            (|p: f64, q: f64| if p < q { p } else { q }, |p: f64, q: f64| if p > q { p } else { q });
        let (lo, hi) = (least(least(a, b), least(c, d)), most(most(a, b), most(c, d)));
        let is_ordinary = (a + b + c + d).is_finite() && least(lo.abs(), hi.abs()) > TINY;
        if is_ordinary { Self { lo, hi } } else { self.careful_product(other) }
    }
}
