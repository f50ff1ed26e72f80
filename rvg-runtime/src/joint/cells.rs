//! The table of boxes, and one trial from it.
//!
//! Over a box, the cap and the floor are multiples of one plane, 1 + Σ tiltᵢ·sᵢ, where each sᵢ runs from −1 to 1. The words
//! of the table are an alias table with two slots for each cell, and then the cells. An even slot is the part of a cell
//! under its floor, and an odd one the part from there to its cap.

use super::model::Height;
use super::region::Region;
use crate::draw::pick::alias::Alias;
use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::number::Interval;
use crate::number::math::{exp, ln};
use rand_core::Rng;

/// Set-up admits 1000 trials for a draw, so a working generator gets this far with a chance of e⁻¹⁰⁰ or so.
pub const MOST_TRIALS: usize = 200_000;
/// How far the density may pass a bound before its enclosure is consulted.
const SLACK: f64 = 1e-6;

/// The words that a cell takes, with its slots.
pub const fn words_per_cell(count: usize) -> usize {
    3 * count + 4
}

/// The lower end, the upper end and the tilt of each side; then the logarithm of the cap at the centre, and the floor as
/// a share of the cap.
#[derive(Clone, Copy)]
pub struct Cell<'a>(&'a [f64]);

/// A uniform number between −1 and 1, whose negative is as likely.
#[inline(always)]
fn signed(word: u64) -> f64 {
    f64::from_bits(2f64.to_bits() | word >> 12) - 3.0 + f64::EPSILON
}

impl<'a> Cell<'a> {
    #[cfg(feature = "alloc")]
    pub fn append(
        words: &mut alloc::vec::Vec<f64>,
        region: &Region,
        tilts: &[f64],
        log_cap: f64,
        floor: f64,
    ) {
        for (&[lo, hi], &tilt) in region.sides[..region.count].iter().zip(tilts) {
            words.extend_from_slice(&[lo, hi, tilt]);
        }
        words.extend_from_slice(&[log_cap, floor]);
    }

    #[inline(always)]
    fn sides(self) -> &'a [[f64; 3]] {
        self.0.as_chunks().0
    }

    /// Draws a point under the plane, and gives the height of the plane there.
    ///
    /// A uniform point under the level 2 that is above the plane is turned about the centre, which puts it under it.
    #[inline(always)]
    pub fn place<R: Rng + ?Sized>(self, point: &mut [f64], rng: &mut R) -> f64 {
        let mut rise = -0.0;
        for (s, &[_, _, tilt]) in point.iter_mut().zip(self.sides()) {
            *s = signed(rng.next_u64());
            rise += tilt * *s;
        }
        let turn = 1f64.copysign(rise - signed(rng.next_u64()));
        for (s, &[lo, hi, _]) in point.iter_mut().zip(self.sides()) {
            *s = lo + (1.0 + turn * *s) * (0.5 * (hi - lo));
        }
        1.0 + turn * rise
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
        let mut region = Region { count: self.sides().len(), sides: [[0.0; 2]; MOST_VARIABLES] };
        region.sides.iter_mut().zip(self.sides()).for_each(|(side, &[lo, hi, _])| *side = [lo, hi]);
        region
    }

    /// The density at a point of the cell, where the `plane` has some height, as a share of the cap.
    ///
    /// No proof is trusted so far as to skip the comparison. One that is false then ends in an error, and not in wrong draws.
    #[inline(always)]
    pub fn share<H: Height + ?Sized>(self, height: &H, point: &[f64], plane: f64) -> Result<f64, Fault> {
        let share = exp(height.h(point) - self.log_cap()) / plane;
        if share <= 1.0 + SLACK && share >= (1.0 - SLACK) * self.floor() {
            Ok(share)
        } else {
            self.explain(height.h_around(point), point, plane)
                .map(|()| if share.is_nan() { 0.0 } else { share })
        }
    }

    /// A fault, unless rounding explains a value that is outside the bounds.
    #[cold]
    #[inline(never)]
    fn explain(self, h: Interval, point: &[f64], plane: f64) -> Result<(), Fault> {
        let cap = self.log_cap() + ln(plane);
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
