//! The tables of a distribution on the integers.
//!
//! Under `table`, one whose mass is on few enough integers has an alias table over them. Any other has boxes under its
//! steps, and a draw is the floor of a point. The [`sums`] follow, and are all that `inverse` has.

pub mod poisson;
pub mod sums;

use crate::draw::hat::trial::until_accepted;
use crate::draw::pick::alias::Alias;
use crate::draw::storage::summary::Listing;
use crate::draw::table::boxes;
use crate::error::Fault;
use crate::model::stepped::Stepped;
use crate::model::{Model, Target};
use crate::number::integer::{dithered, small_floor};
use rand_core::Rng;

/// Boxes stay within this of zero, where each integer still has thousands of floats.
pub const BOXED: f64 = (1u64 << 40) as f64;

/// The integer that a word picks, if they are listed.
#[inline(always)]
pub fn listed(words: &[f64], listing: &Listing, word: u64) -> Option<i64> {
    Some(listing.first.wrapping_add(Alias(words.get(..listing.slots)?).try_pick(word)? as i64))
}

/// The integer that a word picks from boxes, unless its portion is cold.
#[inline(always)]
pub fn boxed(words: &[f64], word: u64) -> Option<i64> {
    boxes::hot(words, word).map(small_floor)
}

/// The draw from boxes that starts with `word`.
#[inline]
pub fn from_boxes<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    word: u64,
) -> Result<i128, Fault> {
    if let Some(k) = boxed(words, word) {
        return Ok(k.into());
    }
    let steps = Stepped::new(model, [f64::NEG_INFINITY, f64::INFINITY]);
    let cold = |first, second| boxes::settle::<true>(words, &steps, steps.numbers(), first, second);
    let x = until_accepted(boxes::MOST_TRIALS, rng, word, |word| boxes::hot(words, word), cold)?;
    Ok(dithered(x, || rng.next_u64()))
}
