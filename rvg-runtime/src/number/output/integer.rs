//! The types that the draws of a `pmf` can have.

use crate::number::floats::ROUNDER;
use crate::number::generated::whole::Primitive;

/// Below this size, every integer and every half is a float.
pub const EXACT: f64 = (1u64 << 52) as f64;
/// From there on, the masses of this many floats in a row are taken to be equal.
pub const BLOCK: f64 = 256.0;

/// No type of draw holds a number of this size.
const UNHELD: f64 = (1u128 << 65) as f64;

/// An integer type of up to 64 bits.
pub trait Integer: Primitive {
    /// Its least and its largest value.
    const RANGE: [i128; 2];
    /// The value with these low bits.
    fn wrapped(bits: i64) -> Self;

    /// The value in its range that is nearest to `k`.
    #[inline]
    fn saturated(k: i128) -> Self {
        Self::wrapped(k.clamp(Self::RANGE[0], Self::RANGE[1]) as i64)
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Integer for $ty {
            const RANGE: [i128; 2] = [<$ty>::MIN as i128, <$ty>::MAX as i128];
            #[inline(always)]
            fn wrapped(bits: i64) -> Self {
                bits as Self
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

/// The integer nearest to a number under 2⁵¹ in size.
#[inline(always)]
pub fn small_round(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// The same, and that as a float.
#[inline(always)]
pub fn rounded(x: f64) -> (i64, f64) {
    // x87 registers keep the fraction that the sum should have lost.
    let real = if cfg!(target_arch = "x86") && !x.is_nan() {
        small_round(x) as f64
    } else {
        (x + ROUNDER) - ROUNDER
    };
    (small_round(x), real)
}

/// The floor of such a number, with no call and no branch.
#[inline(always)]
pub fn small_floor(x: f64) -> i64 {
    let (nearest, real) = rounded(x);
    nearest - i64::from(real > x)
}

/// The floor of `x`. Where floats are too coarse for that, `word` picks among the integers of a block around it.
#[inline]
pub fn dithered(x: f64, word: impl FnOnce() -> u64) -> i128 {
    let floor = crate::number::math::floor(x) as i128;
    // A block that overflowed would leave only the word, which would pass for a draw.
    if !(EXACT..UNHELD).contains(&x.abs()) {
        return floor;
    }
    let block = (x.abs().next_up() - x.abs()) * BLOCK;
    let low = (block as i128).wrapping_sub(1);
    floor & !low | i128::from(word()) & low
}
