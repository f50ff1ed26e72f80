//! A choice among weights, by a walk along their running sum.

use crate::number::floats::unit;
use crate::number::integer::Integer;
use rand_core::Rng;

/// To walk past so many weights is quicker than a branch that cannot be foreseen.
const FEW: usize = 16;
/// More integers than this beyond the length of the data are left to the general routes.
const MOST_EXTRA: f64 = 256.0;

/// The first integer within a support and how many there are, unless they are far out, or many more than the `data`.
#[inline(always)]
pub fn extent([lower, upper]: [f64; 2], data: usize) -> Option<(i64, usize)> {
    let is_short = lower.abs() < 1e15 && upper > lower && upper - lower <= data as f64 + MOST_EXTRA;
    is_short.then_some(((lower + 0.5) as i64, (upper - lower) as usize))
}

/// One of `count` integers from `first`. Nothing unless they fit `I`, and their weights are sizes with an ordinary sum.
#[inline(always)]
pub fn choose<I: Integer, R: Rng + ?Sized>(
    (first, count): (i64, usize),
    weight: impl Fn(i64) -> f64,
    rng: &mut R,
) -> Option<I> {
    let fits = i128::from(first) >= I::RANGE[0] && i128::from(first) + count as i128 <= I::RANGE[1] + 1;
    let weights = (0..count).map(|place| weight(first + place as i64));
    // A sign bit is one instruction to keep. It leaves −0 to the general routes.
    let (total, signs) =
        weights.clone().fold((-0.0, 0), |(sum, signs), weight| (sum + weight, signs | weight.to_bits()));
    (fits && signs >> 63 == 0 && total > 1e-140 && total < f64::INFINITY).then_some(())?;
    // It is below the total, so the last sum passes it.
    let goal = unit(rng.next_u64()) * total;
    let mut passed = weights.take(count - 1).scan(-0.0, |sum, weight| {
        *sum += weight;
        Some(*sum <= goal)
    });
    let place = match count {
        ..=FEW => passed.map(usize::from).sum(),
        _ => passed.position(|is_passed| !is_passed).unwrap_or(count - 1),
    };
    Some(I::wrapped(first + place as i64))
}

/// The place in some data that an integer picks, which is out of range if that is negative.
#[inline(always)]
pub fn as_index(k: i64) -> usize {
    usize::try_from(k as u64).unwrap_or(usize::MAX)
}
