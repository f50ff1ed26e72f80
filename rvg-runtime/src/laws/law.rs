//! What a law provides, and the tests that generated code makes of its numbers.

use super::source::{Shapes, Source};
use crate::number::integer::rounded;
use crate::number::log_gamma::ln_gamma;
use crate::number::math::{exp, ln};
use crate::number::quick_exp::{REACH, quick_exp_times};
use rand_core::Rng;

/// Numbers lie between this and its inverse, so that a product of five neither overflows nor underflows.
pub const LARGEST: f64 = 1e60;
/// The logarithm of the largest draw that any scale leaves finite.
pub const LN_LARGEST_DRAW: f64 = 550.0;
/// A share of e^−`RARE` of the mass may lie beyond a law's reach.
pub const RARE: f64 = 36.0;
/// A place may be this many times a spread, which leaves 40,000 floats across that.
pub const MOST_SHIFT: f64 = 1e11;
/// The largest count or shape. Sums of a few, and their halves, are exact.
pub const MOST_COUNT: f64 = (1u64 << 50) as f64;
/// Up to this count, the logarithm of a mass is right to 1e-8 as a plain sum.
pub const MOST_ANCHORED: f64 = 1e6;
/// Every law accepts over half of its trials, so only a stuck generator is rejected this often.
pub const MOST_TRIALS: usize = 200;

/// A point of a law, and the logarithm of its normalised density there.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub z: f64,
    pub ln_pdf: f64,
}

/// A distribution on the reals.
pub trait Law: Copy {
    /// Whether its parameters give a distribution that it can draw within the floats. NaN fails.
    fn is_served(&self) -> bool;

    /// `scale` times a draw. The two are joined here, since a draw alone may underflow.
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64;

    /// A point where the density is neither zero nor infinite, and changes slowly.
    fn anchor(&self) -> Anchor;

    /// The probability below `z`, if it is a shape that lines of a spectrum have; otherwise NaN.
    #[inline]
    fn cdf(&self, _z: f64) -> f64 {
        f64::NAN
    }

    /// How far draws go below zero and above it.
    #[inline(always)]
    fn reach(&self) -> [f64; 2] {
        [f64::INFINITY; 2]
    }
}

/// A law above zero, whose logarithm can be drawn with no underflow.
pub trait Positive: Law {
    /// Whether its parameters give a distribution, however large its draws.
    fn is_proper(&self) -> bool;

    /// The logarithm of a draw.
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64;

    /// How far that goes below zero and above it.
    fn ln_reach(&self) -> [f64; 2];
}

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The generator is stuck.
    Stuck,
    /// A mass was outside its proved bounds.
    Breach,
}

/// A distribution on the integers, which for most laws are those from zero.
pub trait Count: Copy {
    /// Whether its parameters give a distribution that it can draw. NaN fails.
    fn is_served(&self) -> bool;

    /// One draw.
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure>;

    /// A count near its mode, if it has a formula for the mass there, and floats hold its draws.
    #[inline]
    fn anchor(&self) -> Option<Anchor> {
        None
    }
}

/// ln(chanceᵏ / k!), which at a count of zero is 0 for any chance.
#[inline]
pub fn ln_term(chance: f64, k: f64) -> f64 {
    if k == 0.0 { 0.0 } else { k * ln(chance) - ln_gamma(k + 1.0) }
}

/// Whether a number lies between two positive ones, in one comparison.
#[inline(always)]
pub fn is_between(value: f64, [least, most]: [f64; 2]) -> bool {
    value.to_bits().wrapping_sub(least.to_bits()) <= most.to_bits() - least.to_bits()
}

/// Whether a number is positive, and neither tiny nor huge.
#[inline(always)]
pub fn is_moderate(value: f64) -> bool {
    is_between(value, [1.0 / LARGEST, LARGEST])
}

/// Whether a number is not huge.
#[inline(always)]
pub fn is_bounded(value: f64) -> bool {
    value.abs() <= LARGEST
}

/// Whether a number is neither negative nor huge.
#[inline(always)]
pub fn is_size(value: f64) -> bool {
    (0.0..=LARGEST).contains(&value)
}

/// Whether a number is an integer, and small enough for sums of such to be exact.
#[inline(always)]
pub fn is_whole(value: f64) -> bool {
    (value.abs() <= MOST_COUNT) & (rounded(value).1 == value)
}

/// `scale`·eᵗ, even where eᵗ alone would leave the floats.
#[inline(always)]
pub fn scaled_exp(scale: f64, t: f64) -> f64 {
    if t.abs() < REACH[1] { quick_exp_times(scale, t) } else { far_exp(scale, t) }
}

#[cold]
#[inline(never)]
fn far_exp(scale: f64, t: f64) -> f64 {
    exp(t + ln(scale.abs())).copysign(scale)
}
