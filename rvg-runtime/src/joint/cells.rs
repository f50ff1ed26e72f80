//! The table of boxes, and one trial from it.
//!
//! Over a box, the cap and the floor are multiples of one plane, 1 + Σ tiltᵢ·sᵢ, where each sᵢ runs from −1 to 1. The words
//! of the table are an alias table with two slots for each cell, and then the cells. An even slot is the part of a cell
//! under its floor, and an odd one the part from there to its cap.

use super::axes::Axes;
use super::model::copied;
use super::region::Region;
use crate::draw::pick::alias::Alias;
use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::number::math::ln;
use crate::number::quick_exp::quick_exp_times;
use rand_core::Rng;

/// Set-up admits 1000 trials for a draw, so a working generator gets this far with a chance of e⁻¹⁰⁰ or so.
pub const MOST_TRIALS: usize = 200_000;
/// How far the density may pass a bound before its enclosure is consulted.
const SLACK: f64 = 1e-6;

/// The words that a cell takes, with its slots.
#[inline(always)]
pub const fn words_per_cell(count: usize) -> usize {
    3 * count + 4
}

/// The lower ends of its sides, their upper ends and their tilts; then the logarithm of the cap at the centre, and the floor
/// as a share of the cap.
#[derive(Clone, Copy)]
pub struct Cell<'a>(&'a [f64]);

/// A uniform number from −1 to 1.
#[inline(always)]
fn signed(word: u64) -> f64 {
    f64::from_bits(2f64.to_bits() | word >> 12) - 3.0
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
        for place in 0..2 * region.count {
            words.push(region.sides[place % region.count][place / region.count]);
        }
        words.extend_from_slice(&tilts[..region.count]);
        words.extend_from_slice(&[log_cap, floor]);
    }

    #[inline(always)]
    fn columns(self, count: usize) -> [&'a [f64]; 3] {
        [&self.0[..count], &self.0[count..2 * count], &self.0[2 * count..3 * count]]
    }

    /// Places a point under the plane by a word for each axis and one more, and gives the height of the plane there.
    ///
    /// A uniform point under the level 2 that is above the plane is turned about the centre, which puts it under it.
    #[inline(always)]
    pub fn place(self, point: &mut [f64], words: &[u64], turn: u64) -> f64 {
        let ([lo, hi, tilts], mut rise) = (self.columns(point.len()), -0.0);
        for i in 0..point.len() {
            point[i] = signed(words[i]);
            rise += tilts[i] * point[i];
        }
        let half = 0.5f64.copysign(rise - signed(turn));
        for i in 0..point.len() {
            point[i] = lo[i] + (0.5 + half * point[i]) * (hi[i] - lo[i]);
        }
        1.0 + 2.0 * half * rise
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
        let mut region = Region { count: self.0.len() / 3, sides: [[0.0; 2]; MOST_VARIABLES] };
        let [lo, hi, _] = self.columns(region.count);
        (0..region.count).for_each(|i| region.sides[i] = [lo[i], hi[i]]);
        region
    }

    /// The density at a point of the cell, where the `plane` has some height, as a share of the cap.
    ///
    /// No proof is trusted so far as to skip the comparison. One that is false then ends in an error, and not in wrong draws.
    #[inline(always)]
    pub fn share(self, axes: Axes, point: &[f64], plane: f64) -> Result<f64, Fault> {
        let log = axes.h(point) - self.log_cap();
        // NaN stays, and no product is so small as to be slow.
        let share = quick_exp_times(1.0 / plane, log.clamp(-600.0, 600.0));
        let is_within = share <= 1.0 + SLACK && share >= (1.0 - SLACK) * self.floor();
        if is_within { Ok(share) } else { self.excused(axes, &copied(point)[..point.len()], plane, share) }
    }

    /// A fault, unless rounding explains a `share` that is NaN or outside the bounds.
    #[cold]
    #[inline(never)]
    fn excused(self, axes: Axes, point: &[f64], plane: f64, share: f64) -> Result<f64, Fault> {
        let (h, cap, centre) = (axes.h_around(point), self.log_cap() + ln(plane), self.region().centre());
        let mut beside = copied(point);
        (0..point.len()).for_each(|i| beside[i] += 1e-4 * (centre[i] - point[i]));
        // On the very edge of a domain, rounding may make a lone NaN.
        if h.is_empty() || (share.is_nan() && axes.h(&beside[..point.len()]).is_nan()) {
            Err(axes.blame(Trouble::Undefined, point))
        } else if h.lo > cap + SLACK || h.hi < cap + ln(self.floor()) - SLACK {
            Err(axes.blame(Trouble::OutOfBounds, point))
        } else {
            Ok(if share.is_nan() { 0.0 } else { share })
        }
    }
}

/// A point has been placed in a cell, where the plane has some height.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub cell: Cell<'a>,
    pub plane: f64,
    /// Whether it is in the part under the floor.
    pub is_floor: bool,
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

    /// Picks a part of a cell by one word, and places a point there by one for each axis.
    #[inline(always)]
    pub fn trial<R: Rng + ?Sized>(self, rng: &mut R, point: &mut [f64]) -> Trial<'a> {
        // Taking the words together stores the generator's state only once. The turn is made of their spare low bits.
        let (pick, mut words) = (rng.next_u64(), [0; MOST_VARIABLES]);
        let mut turn = pick.swap_bytes();
        for word in &mut words[..point.len()] {
            *word = rng.next_u64();
            turn = turn >> 12 | *word << 52;
        }
        let slot = self.alias.pick(pick);
        let cell = Cell(&self.words[slot / 2 * self.stride..][..self.stride]);
        Trial { cell, plane: cell.place(point, &words, turn), is_floor: slot.is_multiple_of(2) }
    }

    pub fn iter(self) -> impl Iterator<Item = Cell<'a>> {
        self.words.chunks_exact(self.stride).map(Cell)
    }
}
