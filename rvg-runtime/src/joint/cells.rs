//! The table of boxes, and one trial from it.
//!
//! Its words are an alias table with two slots for each cell, and then the cells. An even slot is the part of a cell
//! under its floor, and an odd one the part from there to its cap.

use super::model::Height;
use super::region::Region;
use crate::draw::pick::alias::Alias;
use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::number::floats::unit;
use crate::number::math::{exp, ln};

/// Set-up admits 1000 trials for a draw, so a working generator gets this far with a chance of e⁻¹⁰⁰ or so.
pub const MOST_TRIALS: usize = 200_000;
/// How far the density may pass a bound before its enclosure is consulted.
const SLACK: f64 = 1e-6;

/// The words that a cell takes, with its slots.
pub const fn words_per_cell(count: usize) -> usize {
    2 * count + 4
}

/// The ends of each side, the logarithm of the cap, and the floor as a share of the cap.
#[derive(Clone, Copy)]
pub struct Cell<'a>(&'a [f64]);

impl Cell<'_> {
    #[cfg(feature = "alloc")]
    pub fn append(words: &mut alloc::vec::Vec<f64>, region: &Region, log_cap: f64, floor: f64) {
        words.extend_from_slice(region.sides[..region.count].as_flattened());
        words.extend_from_slice(&[log_cap, floor]);
    }

    /// The place along a side that a word picks.
    #[inline(always)]
    pub fn coordinate(self, axis: usize, word: u64) -> f64 {
        let (lo, hi) = (self.0[2 * axis], self.0[2 * axis + 1]);
        lo + unit(word) * (hi - lo)
    }

    #[inline(always)]
    pub fn log_cap(self) -> f64 {
        self.0[self.0.len() - 2]
    }

    #[inline(always)]
    pub fn floor(self) -> f64 {
        self.0[self.0.len() - 1]
    }

    pub fn region(self) -> Region {
        let mut region = Region { count: self.0.len() / 2 - 1, sides: [[0.0; 2]; MOST_VARIABLES] };
        region.sides[..region.count].copy_from_slice(&self.0.as_chunks().0[..region.count]);
        region
    }

    /// The density at a point of the cell, whose logarithm is `h`, as a share of the cap.
    ///
    /// No proof is trusted so far as to skip the comparison. One that is false then ends in an error, and not in wrong draws.
    #[inline(always)]
    pub fn share(self, height: &dyn Height, point: &[f64], h: f64) -> Result<f64, Fault> {
        let share = exp(h - self.log_cap());
        if share <= 1.0 + SLACK && share >= (1.0 - SLACK) * self.floor() {
            Ok(share)
        } else {
            self.explain(height, point).map(|()| if share.is_nan() { 0.0 } else { share })
        }
    }

    /// A fault, unless rounding explains a value that is outside the bounds.
    #[cold]
    #[inline(never)]
    fn explain(self, height: &dyn Height, point: &[f64]) -> Result<(), Fault> {
        let (h, cap) = (height.h_around(point), self.log_cap());
        if h.is_empty() {
            Err(Trouble::Undefined.at(point).into())
        } else if h.lo > cap + SLACK || h.hi < cap + ln(self.floor()) - SLACK {
            Err(Trouble::OutOfBounds.at(point).into())
        } else {
            Ok(())
        }
    }
}

/// A table, read.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    alias: Alias<'a>,
    words: &'a [f64],
    stride: usize,
}

impl<'a> Cells<'a> {
    /// The table of a density of `count` variables.
    #[inline(always)]
    pub fn new(words: &'a [f64], count: usize) -> Self {
        let (slots, words) = words.split_at(2 * (words.len() / words_per_cell(count)));
        Self { alias: Alias(slots), words, stride: words_per_cell(count) - 2 }
    }

    /// The cell that a word picks, and whether it is the part under the floor.
    #[inline(always)]
    pub fn pick(self, word: u64) -> (Cell<'a>, bool) {
        let slot = self.alias.pick(word);
        (Cell(&self.words[slot / 2 * self.stride..][..self.stride]), slot.is_multiple_of(2))
    }

    pub fn iter(self) -> impl Iterator<Item = Cell<'a>> {
        self.words.chunks_exact(self.stride).map(Cell)
    }
}
