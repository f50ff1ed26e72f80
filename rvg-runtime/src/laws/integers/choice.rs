//! A choice among weights, by a walk along their running sum.

use crate::number::floats::unit;
use crate::number::integer::Integer;
use rand_core::Rng;

/// So many running sums are kept, and searched with no branch.
const KEPT: usize = 16;
/// More integers than this beyond the length of the data are left to the general routes.
const MOST_EXTRA: usize = 256;

/// One of the integers within `support`. Nothing unless they fit `I`, and their weights are sizes with an ordinary sum.
#[inline(always)]
pub fn choose<I: Integer, R: Rng + ?Sized>(
    [lower, upper]: [f64; 2],
    data: usize,
    weight: impl Fn(i64) -> f64,
    rng: &mut R,
) -> Option<I> {
    let fits =
        lower >= (I::RANGE[0] as f64 - 0.5).max(-1e15) && upper <= (I::RANGE[1] as f64 + 0.5).min(1e15);
    let (first, count) = ((lower + 0.5) as i64, (upper - lower) as i64 as usize);
    (fits && upper > lower && upper - lower <= (data + MOST_EXTRA) as f64).then_some(())?;
    let (mut sums, mut total, mut are_sizes) = ([f64::INFINITY; KEPT], 0.0, true);
    for place in 0..count {
        let weight = weight(first + place as i64);
        (total, are_sizes) = (total + weight, are_sizes & (weight >= 0.0));
        sums[place % KEPT] = total;
    }
    (are_sizes && total > 1e-140 && total < f64::INFINITY).then_some(())?;
    // It is below the total, so the last sum passes it.
    let goal = unit(rng.next_u64()) * total;
    let place = if count <= KEPT {
        sums.iter().filter(|&&sum| sum <= goal).count()
    } else {
        let mut sum = 0.0;
        (0..count).position(|place| {
            sum += weight(first + place as i64);
            sum > goal
        })?
    };
    Some(I::wrapped(first + place as i64))
}

/// The place in some data that an integer picks, which is out of range if that is negative.
#[inline(always)]
pub fn as_index(k: i64) -> usize {
    usize::try_from(k as u64).unwrap_or(usize::MAX)
}
