//! What generated code computes of numbers that are free of x.

use crate::number::math::floor;

pub use crate::number::math::{atan2, ceil, hypot, log2, log10, trunc};

/// `f64::signum`.
#[inline]
pub fn signum(x: f64) -> f64 {
    x.signum()
}

/// `f64::round`.
#[inline]
pub fn round(x: f64) -> f64 {
    libm::round(x)
}

/// Calls a closure of the user's, whose types the compiler infers from this.
#[inline]
pub fn call(function: impl FnOnce(f64) -> f64, x: f64) -> f64 {
    function(x)
}

/// The same for the closure of a `pmf`.
#[inline]
pub fn call_at<K>(function: impl FnOnce(K) -> f64, k: K) -> f64 {
    function(k)
}

/// −1 for NaN, and 1 for a number.
#[inline]
pub fn validity(x: f64) -> f64 {
    if x.is_nan() { -1.0 } else { 1.0 }
}

/// `a % b`.
#[inline]
pub fn rem(a: f64, b: f64) -> f64 {
    a % b
}

/// The quotient of two integers, rounded towards zero.
#[inline]
pub fn quotient(a: f64, b: f64) -> f64 {
    (a - a % b) / b
}

/// An integer cast to a type of this many `bits`, which are negated for a signed type.
#[inline]
pub fn wrap(a: f64, bits: f64) -> f64 {
    let modulus = f64::from_bits((1023 + bits.abs() as u64) << 52);
    a - modulus * floor(a / modulus + if bits < 0.0 { 0.5 } else { 0.0 })
}

/// `preferred`, unless it is NaN.
#[inline]
pub fn either(fallback: f64, preferred: f64) -> f64 {
    if preferred.is_nan() { fallback } else { preferred }
}

/// 0 if `x >= 0`, and 1 otherwise. A proof that depends on parameters is a sum of these.
#[inline]
pub fn unless_nonnegative(x: f64) -> f64 {
    if x >= 0.0 { 0.0 } else { 1.0 }
}

/// 0 if `x > 0`, and 1 otherwise.
#[inline]
pub fn unless_positive(x: f64) -> f64 {
    if x > 0.0 { 0.0 } else { 1.0 }
}

/// 1 if `result` overflowed or lost its digits to underflow although `a` and `b` are ordinary; otherwise 0.
#[inline]
pub fn lost(result: f64, a: f64, b: f64) -> f64 {
    /// A subnormal above this still has twelve digits.
    const LEAST: f64 = 1e-311;
    let ordinary = |x: f64| x != 0.0 && x.is_finite();
    let beyond = result.abs() < LEAST && result.abs() < a.abs().min(b.abs()) || result.is_infinite();
    f64::from(u8::from(beyond && ordinary(a) && ordinary(b)))
}

/// A sum that keeps what each addition rounds away (Knuth's two-sum). Bounds take a sum over data as exact,
/// so it must be right to its last digit however many terms it has.
#[derive(Clone, Copy, Debug)]
pub struct Total {
    sum: f64,
    rounded_away: f64,
}

impl Total {
    /// The sum of no terms.
    pub const ZERO: Self = Self { sum: 0.0, rounded_away: 0.0 };

    /// The sum with one more term.
    #[inline]
    #[must_use]
    pub fn plus(self, term: f64) -> Self {
        let sum = self.sum + term;
        let taken = sum - self.sum;
        Self { sum, rounded_away: self.rounded_away + ((self.sum - (sum - taken)) + (term - taken)) }
    }

    /// The sum.
    #[inline]
    pub fn value(self) -> f64 {
        if self.rounded_away.is_finite() { self.sum + self.rounded_away } else { self.sum }
    }
}
