//! Outward-rounded interval arithmetic.

use core::ops::{Add, Div, Mul, Neg, Sub};

const INFINITY: f64 = f64::INFINITY;

/// A range that holds every value an expression takes where it is defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower bound.
    pub lo: f64,
    /// The upper bound.
    pub hi: f64,
    pub(crate) flags: u64,
}

/// Some point may be outside a function's domain.
pub(crate) const UNDEFINED: u64 = 1;
/// Every point is outside a function's domain.
pub(crate) const NOWHERE: u64 = 2;
/// Some point may be a pole, so the derivative says nothing about the values.
pub(crate) const SINGULAR: u64 = 4;
/// A step overflowed or underflowed, so [`Wide`](super::Wide) may do better.
pub(crate) const SATURATED: u64 = 8;

impl Interval {
    /// Every real number.
    pub const ENTIRE: Self = Self::new(-INFINITY, INFINITY);
    pub(crate) const EMPTY: Self = Self::ENTIRE.flagged(UNDEFINED | NOWHERE);

    /// The numbers from `lo` to `hi`.
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi, flags: 0 }
    }

    /// One number.
    #[inline]
    pub const fn point(x: f64) -> Self {
        if x.is_nan() { Self::EMPTY } else { Self::new(x, x) }
    }

    /// Whether the expression is certainly defined at every point.
    pub fn is_defined(self) -> bool {
        self.flags & UNDEFINED == 0
    }

    /// Whether the expression is certainly defined at no point.
    pub fn is_empty(self) -> bool {
        self.flags & NOWHERE != 0
    }

    /// Whether the expression is defined and has no pole, so that its slope bounds its changes.
    pub(crate) fn is_regular(self) -> bool {
        self.flags & (UNDEFINED | SINGULAR) == 0
    }

    pub(crate) fn lost_range(self) -> bool {
        self.flags & SATURATED != 0 && !(self.is_bounded() && self.is_regular())
    }

    /// Whether a step left the range and has blurred the value at a point.
    pub(crate) fn lost_digits(self) -> bool {
        self.flags & SATURATED != 0 && self.width() > 1e-3
    }

    pub(crate) fn is_bounded(self) -> bool {
        self.lo > -INFINITY && self.hi < INFINITY
    }

    pub(crate) fn width(self) -> f64 {
        if self.lo == self.hi { 0.0 } else { self.hi - self.lo }
    }

    pub(crate) fn middle(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// Whether `x` is one of the numbers.
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    #[inline]
    pub(crate) const fn flagged(self, flags: u64) -> Self {
        Self { flags: self.flags | flags, ..self }
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        let flags = ((self.flags | other.flags) & !NOWHERE) | (self.flags & other.flags);
        match (self.is_empty(), other.is_empty()) {
            (true, false) => Self { flags, ..other },
            (false, true) => Self { flags, ..self },
            _ => Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi), flags },
        }
    }

    /// These bounds as the value of a function of `argument`. If they reach zero, that may be an underflow.
    pub(crate) fn into_value_over(self, argument: Self) -> Self {
        Self { flags: argument.flags | if self.magnitude().lo < 1e-290 { SATURATED } else { 0 }, ..self }
    }

    /// Narrows the bounds to a range that is known to hold the values.
    #[inline]
    pub(crate) fn within(self, lo: f64, hi: f64) -> Self {
        let clamp = |v: f64| {
            if v < lo {
                lo
            } else if v > hi {
                hi
            } else {
                v
            }
        };
        Self { lo: clamp(self.lo), hi: clamp(self.hi), ..self }
    }

    /// The smallest and the largest magnitude.
    #[inline]
    pub(crate) fn magnitude(self) -> Self {
        let most = |p: f64, q: f64| if p > q { p } else { q };
        Self { lo: most(most(self.lo, -self.hi), 0.0), hi: most(self.hi, -self.lo), ..self }
    }

    /// 1 if no value is negative, −1 if none is positive, and otherwise 0.
    pub(crate) fn side(self) -> f64 {
        if self.lo >= 0.0 {
            1.0
        } else if self.hi <= 0.0 {
            -1.0
        } else {
            0.0
        }
    }

    /// Keeps only the values on one `side` of zero.
    pub(crate) fn on_side(self, side: f64) -> Self {
        self.within(if side > 0.0 { 0.0 } else { -INFINITY }, if side < 0.0 { 0.0 } else { INFINITY })
    }

    /// Widens bounds that have a relative error of `ulps` × 2⁻⁵², unless one is near zero, huge or NaN. Nearly
    /// every operation ends here, and widening by a fraction cannot change a sign.
    #[inline(always)]
    pub(crate) fn ordinary(lo: f64, hi: f64, ulps: f64, flags: u64) -> Option<Self> {
        let (below, above, error) = (lo.abs(), hi.abs(), ulps * f64::EPSILON);
        let fits = (below + above < 1e300) & (if below < above { below } else { above } > 1e-290);
        fits.then_some(Self { lo: lo - below * error, hi: hi + above * error, flags })
    }

    /// Widens bounds that were computed from `a` and `b` with a relative error of `ulps` × 2⁻⁵².
    #[inline]
    pub(crate) fn rounded(lo: f64, hi: f64, ulps: f64, a: Self, b: Self) -> Self {
        Self::ordinary(lo, hi, ulps, a.flags | b.flags)
            .unwrap_or_else(|| Self::rounded_at_limits(lo, hi, ulps * f64::EPSILON, a, b))
    }

    #[inline(never)]
    fn rounded_at_limits(lo: f64, hi: f64, error: f64, a: Self, b: Self) -> Self {
        // An infinite result is exact if an operand is infinite, and otherwise an overflow.
        let exact = [a, b].iter().any(|v| v.lo == INFINITY || v.hi == -INFINITY);
        let down = |v: f64| match v {
            INFINITY if exact => v,
            INFINITY => f64::MAX,
            _ if v.is_nan() => -INFINITY,
            _ if v.abs() < f64::MIN_POSITIVE => -2.0 * f64::MIN_POSITIVE,
            _ => v - v.abs() * error,
        };
        let result = Self { lo: down(lo), hi: -down(-hi), flags: a.flags | b.flags };
        let tiny = |v: f64| v.abs() < f64::MIN_POSITIVE;
        let nonzero = !a.contains(0.0) && !b.contains(0.0);
        let underflow = (tiny(lo) && tiny(hi)) || (nonzero && (tiny(lo) || tiny(hi)));
        let overflow = !result.is_bounded() && a.is_bounded() && b.is_bounded();
        result.flagged(if underflow || overflow { SATURATED } else { 0 })
    }

    /// Whether this is an infinity, and `other` runs up to or through zero. Their product is then a step.
    fn is_step_with(self, other: Self) -> bool {
        self.lo == self.hi && self.lo.is_infinite() && other.contains(0.0) && other.lo != other.hi
    }

    /// `rounded` for a product or a quotient, whose sign is exact.
    #[inline(always)]
    fn product(lo: f64, hi: f64, a: Self, b: Self) -> Self {
        Self::ordinary(lo, hi, 1.0, a.flags | b.flags)
            .unwrap_or_else(|| Self::product_at_limits(lo, hi, a, b))
    }

    #[cold]
    #[inline(never)]
    fn product_at_limits(lo: f64, hi: f64, a: Self, b: Self) -> Self {
        let result = Self::rounded(lo, hi, 1.0, a, b);
        if result.lo > 0.0 || result.hi < 0.0 {
            result
        } else if a.magnitude().hi == 0.0 || b.magnitude().hi == 0.0 {
            Self::new(0.0, 0.0).flagged(a.flags | b.flags)
        } else {
            result.on_side(a.side() * b.side())
        }
    }

    #[inline]
    pub(crate) fn times(self, factor: f64) -> Self {
        let (a, b) = (self.lo * factor, self.hi * factor);
        let (lo, hi) = if factor < 0.0 { (b, a) } else { (a, b) };
        Self::ordinary(lo, hi, 1.0, self.flags).unwrap_or_else(|| self.times_at_limits(factor))
    }

    #[cold]
    #[inline(never)]
    fn times_at_limits(self, factor: f64) -> Self {
        self * Self::point(factor)
    }

    #[inline]
    pub(crate) fn reciprocal(self) -> Self {
        if self.lo > 0.0 || self.hi < 0.0 {
            return Self::product(1.0 / self.hi, 1.0 / self.lo, Self::new(1.0, 1.0), self);
        }
        let largest = self.magnitude().hi;
        let least = (1.0 / largest).min(f64::MAX).next_down().max(0.0);
        let result = match self.side() {
            1.0 if largest > 0.0 => Self::new(least, INFINITY),
            -1.0 => Self::new(-INFINITY, -least),
            _ => Self::ENTIRE,
        };
        result.flagged(self.flags | SINGULAR)
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo, ..self }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        // A sum that is zero or subnormal is exact, so a relative error covers every finite case.
        let (lo, hi) = (self.lo + other.lo, self.hi + other.hi);
        let (down, up) = (lo - lo.abs() * f64::EPSILON, hi + hi.abs() * f64::EPSILON);
        if up - down < INFINITY {
            return Self { lo: down, hi: up, flags: self.flags | other.flags };
        }
        let result = Self::rounded(lo, hi, 1.0, self, other);
        result.within(if lo == 0.0 { 0.0 } else { -INFINITY }, if hi == 0.0 { 0.0 } else { INFINITY })
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (a, b, c, d) = (self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi);
        if (a + b + c + d).is_nan() {
            // `min` and `max` skip the NaN of 0 × ∞, which the other corners enclose.
            let product =
                Self::product_at_limits(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)), self, other);
            let jumps = self.is_step_with(other) || other.is_step_with(self);
            return if jumps { product.hull(Self::point(0.0)).flagged(SINGULAR) } else { product };
        }
        let (least, most) =
            (|p: f64, q: f64| if p < q { p } else { q }, |p: f64, q: f64| if p > q { p } else { q });
        Self::product(least(least(a, b), least(c, d)), most(most(a, b), most(c, d)), self, other)
    }
}

impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.reciprocal())
    }
}
