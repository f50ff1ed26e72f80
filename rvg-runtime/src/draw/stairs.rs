//! The cold path: the region between the boxes and the hat.
//!
//! A stair is a run of steps within one cell, each over one box or over bare ground. Its steps are picked
//! with equal chances, so the table needs nothing for each box beyond its edges.

use super::guide::{Guide, Share};
use super::line::{along, fold, near_pole};
use super::record::{Field, record};
use crate::number::floats::unit;

/// A table has several hundred stairs as a rule, so with 2,048 entries most picks take no step.
pub type Stairs<'a> = Guide<'a, Stair, 11>;

record! {
    /// Lengths are fractions of the cell's width, and heights fractions of e^peak.
    pub struct Stair {
        pub share: Share,
        /// The ends of the cell.
        pub cell: [f64; 2],
        pub peak: f64,
        /// The ends of the upper line.
        pub hat: [f64; 2],
        /// The ends of the lower line.
        pub squeeze: [f64; 2],
        pub box_area: f64,
        /// The area that each step is given, which is at least its own.
        pub capacity: f64,
        pub ground: Ground,
    }
}

/// What a stair stands on.
#[derive(Clone, Copy, Debug)]
pub enum Ground {
    /// `count` boxes, from the one at this edge.
    Boxes { first: usize, count: usize },
    /// Nothing, between these points.
    Bare([f64; 2]),
    /// It is the cell of a pole, with this power.
    Pole(f64),
}

impl Ground {
    const BOXES: usize = 0;
    const BARE: usize = 1;
    const POLE: usize = 2;
}

/// A tag, and then the variant's fields.
impl Field for Ground {
    const WORDS: usize = 3;

    #[inline(always)]
    fn load(words: &[f64], at: usize) -> Self {
        match Field::load(words, at) {
            Self::BOXES => {
                let [first, count] = Field::load(words, at + 1);
                Self::Boxes { first, count }
            }
            Self::BARE => Self::Bare(Field::load(words, at + 1)),
            _ => Self::Pole(Field::load(words, at + 1)),
        }
    }

    #[inline(always)]
    fn store(&self, words: &mut [f64], at: usize) {
        let tag = match *self {
            Self::Boxes { first, count } => {
                [first, count].store(words, at + 1);
                Self::BOXES
            }
            Self::Bare(ends) => {
                ends.store(words, at + 1);
                Self::BARE
            }
            Self::Pole(power) => {
                power.store(words, at + 1);
                Self::POLE
            }
        };
        tag.store(words, at);
    }
}

impl Stair {
    #[inline]
    fn count(&self) -> usize {
        if let Ground::Boxes { count, .. } = self.ground { count } else { 1 }
    }

    /// The ends of step `i`, and the height of the box under it.
    #[inline]
    fn step(&self, edges: &[f64], i: usize) -> ([f64; 2], f64) {
        match self.ground {
            Ground::Boxes { first, .. } => {
                let (left, right) = (edges[first + i], edges[first + i + 1]);
                let floor = self.box_area * ((self.cell[1] - self.cell[0]) / (right - left));
                ([left.max(self.cell[0]), right.min(self.cell[1])], floor)
            }
            Ground::Bare(ends) => (ends, 0.0),
            Ground::Pole(_) => (self.cell, 0.0),
        }
    }
}

/// The outcome of a cold trial, as far as the table can tell.
pub struct Trial {
    /// A point under the hat, or NaN if the trial fell in a step's slack.
    pub x: f64,
    /// Its height, if that is above the squeeze, so that the density must decide.
    pub undecided: Option<Height>,
}

/// The height `fraction`·e^`peak`.
pub struct Height {
    pub peak: f64,
    pub fraction: f64,
}

/// `first` picks a step and a height in it, and `second` a place along it.
pub fn trial(edges: &[f64], stairs: Stairs, first: u64, second: u64) -> Trial {
    let (stair, offset) = stairs.pick(first);
    let stair = stair.get();
    if let Ground::Pole(power) = stair.ground {
        return Trial { x: near_pole(stair.cell[0], stair.cell[1], power, unit(second)), undecided: None };
    }
    let place = offset * (f64::from(stair.count() as i32) / stair.share.size());
    // Most stairs have one step, and then nothing below need wait for `place`.
    let i = if stair.count() == 1 { 0 } else { (place as i32 as usize).min(stair.count() - 1) };
    let ([left, right], floor) = stair.step(edges, i);
    let width = stair.cell[1] - stair.cell[0];
    let ends = [(left - stair.cell[0]) / width, (right - stair.cell[0]) / width];
    let room = ends.map(|t| along(stair.hat, t) - floor);
    let y = (place - f64::from(i as i32)) * stair.capacity * (width / (right - left));
    if !(y < 0.5 * (room[0] + room[1])) {
        return Trial { x: f64::NAN, undecided: None };
    }
    let (t, y) = fold(room, unit(second), y);
    let undecided = floor + y > along(stair.squeeze, along(ends, t));
    let height = Height { peak: stair.peak, fraction: floor + y };
    Trial { x: left + t * (right - left), undecided: undecided.then_some(height) }
}

/// One step of the cold path, for audits and pictures. Heights are fractions of e^peak.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Its left end.
    pub left: f64,
    /// Its right end.
    pub right: f64,
    /// The chance that a cold trial picks it.
    pub chance: f64,
    /// A trial is uniform over a region of this area, which holds the part between the floor and the hat.
    pub capacity: f64,
    /// The unit of its heights, on the scale of h.
    pub peak: f64,
    /// The height of the box under it.
    pub floor: f64,
    /// If it is the cell of a pole, the power of the distance that the mass goes with; otherwise 0.
    pub power: f64,
    stair: Stair,
}

impl Step {
    /// The heights of the hat and the squeeze.
    pub fn lines_at(&self, x: f64) -> [f64; 2] {
        let Stair { cell, hat, squeeze, .. } = self.stair;
        [hat, squeeze].map(|line| along(line, (x - cell[0]) / (cell[1] - cell[0])))
    }
}

pub fn steps(edges: &[f64], stairs: Stairs) -> impl Iterator<Item = Step> {
    stairs.rows.iter().flat_map(move |stair| {
        (0..stair.count()).map(move |i| {
            let ([left, right], floor) = stair.step(edges, i);
            Step {
                left,
                right,
                chance: stair.share.size() / stair.count() as f64,
                capacity: stair.capacity * (stair.cell[1] - stair.cell[0]),
                peak: stair.peak,
                floor,
                power: if let Ground::Pole(power) = stair.ground { power } else { 0.0 },
                stair,
            }
        })
    })
}
