//! Intervals for ranges that reach far out.
//!
//! An [`Interval`] takes a slow path at zero and at infinity, to note that [`Wide`](super::Wide) may do better. Over
//! a tail every row of the data would take it. These are as sound, note nothing, and so need no such path.

use super::elementary::{COMPOSITE, ELEMENTARY};
use super::{Function, Fused, Interval, Order, Real};
use crate::number::{ShortArray, math, stable};
use core::ops::{Add, Div, Mul, Neg, Sub};

const INFINITY: f64 = f64::INFINITY;
/// A result that is smaller than this may have underflowed.
const TINY: f64 = 1e-300;

/// An [`Interval`] whose common operations are quick whatever the size of its ends.
#[derive(Clone, Copy, Debug)]
pub struct Bounds(pub Interval);

/// The larger, or `other` if `value` is NaN.
#[inline(always)]
fn most(value: f64, other: f64) -> f64 {
    if value > other { value } else { other }
}

/// Above a computed value by its relative error. −∞ may be an overflow, and NaN is ∞ − ∞.
#[inline(always)]
fn up(value: f64, ulps: f64) -> f64 {
    let value = most(f64::MIN, value);
    -most(-(value + value.abs() * (ulps * f64::EPSILON)), -INFINITY)
}

/// `up` for a value that may have underflowed.
#[inline(always)]
fn up_from_zero(value: f64, ulps: f64, may_be_positive: bool) -> f64 {
    let floor = if may_be_positive { TINY } else { 0.0 };
    if value.abs() < TINY { floor } else { up(value, ulps) }
}

impl Bounds {
    /// `signs` says whether a value may be negative, and whether it may be positive.
    #[inline(always)]
    fn rounded([lo, hi]: [f64; 2], ulps: f64, signs: [bool; 2], flags: u64) -> Self {
        Self(Interval { lo: -up_from_zero(-lo, ulps, signs[0]), hi: up_from_zero(hi, ulps, signs[1]), flags })
    }

    #[inline(always)]
    fn ends(self, f: impl Fn(f64) -> f64) -> [f64; 2] {
        let first = f(self.0.lo);
        [first, if self.0.lo == self.0.hi { first } else { f(self.0.hi) }]
    }

    /// A function that rises from zero, and is `far` past `edge`. The library's own overflow and underflow are slow.
    #[inline(always)]
    fn positive(self, f: impl Fn(f64) -> f64, edge: f64, far: impl Fn(f64) -> f64, ulps: f64) -> Self {
        let f = |x: f64| match x {
            ..-700.0 => 0.0,
            _ if x > edge => far(x),
            _ => f(x),
        };
        Self::rounded(self.ends(f), ulps, [false, true], self.0.flags)
    }

    /// A logarithm of numbers that are above its pole.
    #[inline(always)]
    fn logarithm(self, f: impl Fn(f64) -> f64, zero: f64) -> Self {
        let Interval { lo, hi, flags } = self.0;
        Self::rounded(self.ends(f), ELEMENTARY, [lo < zero, hi > zero], flags)
    }

    #[inline(always)]
    fn square(self) -> Self {
        let Interval { lo, hi, flags } = self.0.magnitude();
        Self::rounded([lo * lo, hi * hi], 1.0, [false, hi > 0.0], flags)
    }

    #[inline(always)]
    fn cube(self) -> Self {
        let Interval { lo, hi, flags } = self.0;
        Self::rounded([lo * lo * lo, hi * hi * hi], 2.0, [lo < 0.0, hi > 0.0], flags)
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        let Interval { lo, hi, flags } = self.0;
        if lo > 0.0 || hi < 0.0 {
            Self::rounded([1.0 / hi, 1.0 / lo], 1.0, [hi < 0.0, lo > 0.0], flags)
        } else {
            self.slowly(Interval::reciprocal)
        }
    }

    #[cold]
    #[inline(never)]
    fn slowly(self, f: fn(Interval) -> Interval) -> Self {
        Self(f(self.0))
    }
}

impl Neg for Bounds {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Add for Bounds {
    type Output = Self;
    #[inline(always)]
    fn add(self, Self(b): Self) -> Self {
        // A sum that is zero or subnormal is exact.
        let a = self.0;
        Self(Interval { lo: -up(-(a.lo + b.lo), 1.0), hi: up(a.hi + b.hi, 1.0), flags: a.flags | b.flags })
    }
}

impl Sub for Bounds {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Bounds {
    type Output = Self;
    #[inline]
    fn mul(self, Self(b): Self) -> Self {
        let a = self.0;
        let corners = [a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi]
            .mapped(|corner| if corner.is_nan() { 0.0 } else { corner });
        let largest = |[p, q, r, s]: [f64; 4]| most(most(p, q), most(r, s));
        let negative = ((a.lo < 0.0) & (b.hi > 0.0)) | ((a.hi > 0.0) & (b.lo < 0.0));
        let positive = ((a.lo < 0.0) & (b.lo < 0.0)) | ((a.hi > 0.0) & (b.hi > 0.0));
        Self::rounded(
            [-largest(corners.mapped(Neg::neg)), largest(corners)],
            1.0,
            [negative, positive],
            a.flags | b.flags,
        )
    }
}

impl Div for Bounds {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.reciprocal())
    }
}

macro_rules! as_interval {
    ($($name:ident)*) => { $(#[inline] fn $name(self) -> Self { Self(self.0.$name()) })* };
}

impl Real for Bounds {
    #[inline(always)]
    fn of(value: f64) -> Self {
        Self(Interval::point(value))
    }
    #[inline(always)]
    fn scale(self, factor: f64) -> Self {
        if !(factor.abs() > 0.0 && factor.abs() < INFINITY) {
            return if factor == 0.0 { self * Self::of(factor) } else { Self(self.0.scale(factor)) };
        }
        let (Interval { lo, hi, flags }, size) = (if factor < 0.0 { -self.0 } else { self.0 }, factor.abs());
        Self::rounded([lo * size, hi * size], 1.0, [lo < 0.0, hi > 0.0], flags)
    }
    #[inline(always)]
    fn pow(self, exponent: f64) -> Self {
        let base = || if exponent < 0.0 { self.reciprocal() } else { self };
        match exponent.abs() {
            1.0 => base(),
            2.0 => base().square(),
            3.0 => base().cube(),
            4.0 => base().square().square(),
            _ => Self(self.0.pow(exponent)),
        }
    }
    #[inline(always)]
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        Self(self.0.fused(fused, order, c))
    }
    #[inline]
    fn apply(self, function: &impl Function) -> Self {
        Self(function.over(self.0))
    }
    #[inline]
    fn ln_add_exp(self, other: Self) -> Self {
        if !(self.0.is_regular() && other.0.is_regular()) {
            return Self(self.0.ln_add_exp(other.0));
        }
        let ends = [stable::ln_add_exp(self.0.lo, other.0.lo), stable::ln_add_exp(self.0.hi, other.0.hi)];
        let error = Interval::new(-4.0 * f64::EPSILON, 4.0 * f64::EPSILON);
        Self::rounded(ends, ELEMENTARY, [true; 2], self.0.flags | other.0.flags) + Self(error)
    }
    #[inline]
    fn max(self, other: Self) -> Self {
        Self(Real::max(self.0, other.0))
    }
    #[inline]
    fn select(self, below: Self, otherwise: Self) -> Self {
        Self(self.0.select(below.0, otherwise.0))
    }
    #[inline]
    fn meet(self, other: Self) -> Self {
        Self(self.0.meet(other.0))
    }
    fn opaque<const N: usize>(arguments: [Self; N], call: impl FnOnce([f64; N]) -> f64) -> Self {
        Self(Interval::opaque(arguments.map(|argument| argument.0), call))
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        Self(self.0.stepwise(range))
    }
    #[inline(always)]
    fn ranged(value: f64, recompute: impl FnOnce() -> Self) -> Self {
        Self(Interval::ranged(value, || recompute().0))
    }
    #[inline]
    fn exp(self) -> Self {
        self.positive(math::exp, 710.0, |_| INFINITY, ELEMENTARY)
    }
    #[inline]
    fn ln(self) -> Self {
        if self.0.lo > 0.0 { self.logarithm(math::ln, 1.0) } else { self.slowly(Real::ln) }
    }
    #[inline]
    fn ln_abs(self) -> Self {
        Self(self.0.magnitude()).ln()
    }
    #[inline]
    fn ln_1p(self) -> Self {
        if self.0.lo > -1.0 { self.logarithm(math::ln_1p, 0.0) } else { self.slowly(Real::ln_1p) }
    }
    #[inline]
    fn softplus(self) -> Self {
        self.positive(stable::softplus, 700.0, |x| x, COMPOSITE)
    }
    #[inline]
    fn sigmoid(self) -> Self {
        Self(self.positive(stable::sigmoid, 700.0, |_| 1.0, COMPOSITE).0.within(0.0, 1.0))
    }
    as_interval! {
        exp_m1 ln_abs_exp_m1 cbrt abs sign dirac floor watched seam comb unknown sin cos tan asin acos atan sinh cosh tanh asinh
        acosh atanh gamma ln_gamma digamma trigamma tetragamma erf erfc ln_erfc inverse_mills inverse_mills_slope
    }
}
