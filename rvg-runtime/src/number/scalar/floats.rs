//! The spacing of floats, how to bisect a range of any size, and floats from random words.

use super::math::{ln, sqrt};

/// Adding this to a small number leaves the nearest integer in the low bits.
pub const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The distance between floats at `x`, to within a factor of two.
#[inline]
pub fn ulp(x: f64) -> f64 {
    (x.abs() * (0.5 * f64::EPSILON)).max(f64::from_bits(1))
}

/// A point strictly between finite `a < b`, chosen so that any float is reached in about 75 splits and
/// ordinary sizes in a few.
pub fn split(a: f64, b: f64) -> Option<f64> {
    let point = if a < 0.0 && b > 0.0 {
        0.0
    } else if b <= 0.0 {
        -split_positive(b.abs(), -a)
    } else {
        split_positive(a, b)
    };
    (a < point && point < b).then_some(point)
}

fn split_positive(a: f64, b: f64) -> f64 {
    if b <= 4.0 * a {
        return a + 0.5 * (b - a);
    }
    let geometric = sqrt(a.max(f64::from_bits(1))) * sqrt(b);
    if a < 0.25 && b > 2.0 {
        1.0
    } else if a >= 0.25 {
        geometric.min(4.0 * a * a.max(1.0))
    } else {
        geometric.max(0.5 * b * (2.0 * b).min(1.0))
    }
}

/// The last float of `a..=b` at which `holds` is true, given that it holds up to some point.
pub fn last_where(mut a: f64, mut b: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    while let Some(middle) = split(a, b) {
        if holds(middle) { a = middle } else { b = middle }
    }
    a
}

/// The cube root of a positive number to within 4%, from its exponent and leading bits; ∞ for any other.
#[inline]
pub fn rough_cbrt(x: f64) -> f64 {
    if x > 0.0 { f64::from_bits(x.to_bits() / 3 + (0x2a9f_7893 << 32)) } else { f64::INFINITY }
}

/// The logarithm of a number that is not negative, to within 0.06.
#[inline]
pub fn rough_ln(x: f64) -> f64 {
    if x.is_normal() { bit_ln(x) } else { ln(x) }
}

/// The same for a normal number, from its bits. It is never too high.
#[inline(always)]
pub fn bit_ln(x: f64) -> f64 {
    (x.to_bits() as i64).wrapping_sub(1f64.to_bits() as i64) as f64 * (core::f64::consts::LN_2 * f64::EPSILON)
}

/// A uniform draw from the open interval (0, 1), from the top 52 bits of a word.
#[inline]
pub fn unit(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - (1.0 - 0.5 * f64::EPSILON)
}

/// The point between two ends that the top 52 bits of a word pick.
#[inline(always)]
pub fn between([left, right]: [f64; 2], word: u64) -> f64 {
    left + (right - left) * (f64::from_bits(1f64.to_bits() | word >> 12) - 1.0)
}

/// A uniform index below `count`, and a word whose top 52 bits are still uniform if that is at most 4,096.
#[inline(always)]
pub fn split_word(word: u64, count: usize) -> (usize, u64) {
    let product = u128::from(word) * count as u128;
    ((product >> 64) as usize, product as u64)
}

/// An index kept in a table of floats. Its bits are stored as they are, so reading it is one load.
#[inline]
pub fn index(word: f64) -> usize {
    word.to_bits() as usize
}

/// The inverse of [`index`].
pub fn word(index: usize) -> f64 {
    f64::from_bits(index as u64)
}

/// The lesser of two numbers that are not NaN, in one instruction.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `x`, moved into a closed range. It is written as the processor's own minimum and maximum are defined, so that each is
/// one instruction.
#[inline(always)]
pub fn within<T: PartialOrd>(x: T, [first, last]: [T; 2]) -> T {
    let x = if x > first { x } else { first };
    if x < last { x } else { last }
}

/// The nearest float to `x` that is strictly between two ends.
#[inline(always)]
pub fn confine(x: f64, [lower, upper]: [f64; 2]) -> f64 {
    if x > lower && x < upper { x } else { x.max(lower.next_up()).min(upper.next_down()) }
}
