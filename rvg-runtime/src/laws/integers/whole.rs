//! The whole part of a real draw.

use crate::laws::law::Failure;
use crate::laws::source::{Shapes, Source};
use crate::number::integer::rounded;
use rand_core::Rng;

/// A real draw gives this many of a count's bits. Its rounding would show in later ones, so those are uniform.
const KEPT_BITS: u32 = 36;
/// No type of draw holds this, wherever the count starts.
const UNHELD: f64 = (1u128 << 66) as f64;

/// The whole part of `real`, which is NaN if the generator is stuck and otherwise not negative; and that as a float.
#[inline(always)]
pub fn whole_part<S: Shapes, R: Rng + ?Sized>(
    real: f64,
    source: &mut Source<S, R>,
) -> Result<(i128, f64), Failure> {
    if real < (1u64 << KEPT_BITS) as f64 {
        // A whole number goes to either side, which is within rounding, but never below zero.
        let (count, whole) = rounded(real - 0.5);
        return Ok((count.into(), whole));
    }
    coarse(real, source.word())
}

#[cold]
#[inline(never)]
fn coarse(real: f64, word: u64) -> Result<(i128, f64), Failure> {
    if real.is_nan() {
        return Err(Failure::Stuck);
    }
    let count = real.min(UNHELD) as i128;
    let low = (1 << (count.ilog2() + 1 - KEPT_BITS)) - 1;
    let count = count & !low | i128::from(word) & low;
    Ok((count, count as f64))
}
