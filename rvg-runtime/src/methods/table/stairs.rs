//! The cold path: the region between the boxes and the hat.
//!
//! A stair is a run of steps within one cell, each over one box or over bare ground. Its steps are picked
//! with equal chances, so the table needs nothing for each box beyond its edges.

use crate::analysis::cell::{Cell, along, fold};
use crate::guide::Guide;
use crate::number::floats::{index, unit};

/// The guide of the stairs.
pub type Stairs = Guide<11, { Stair::WORDS }>;

/// The place in a row of the number of boxes under the stair.
const COUNT: usize = 11;

/// Lengths are fractions of the cell's width, and heights fractions of e^peak.
#[derive(Clone, Copy)]
pub struct Stair {
    /// The ends of the cell.
    pub cell: [f64; 2],
    pub peak: f64,
    pub hat: [f64; 2],
    pub squeeze: [f64; 2],
    /// The area of a box.
    pub share: f64,
    /// The area that each step is given, which is at least its own.
    pub capacity: f64,
    pub ground: Ground,
}

/// What a stair stands on.
#[derive(Clone, Copy)]
pub enum Ground {
    /// `count` boxes, from the one at this edge.
    Boxes { first: usize, count: usize },
    /// Nothing, between these points.
    Bare([f64; 2]),
    /// It is the cell of a pole, with this power.
    Pole(f64),
}

impl Stair {
    pub const WORDS: usize = 14;

    #[cfg(feature = "alloc")]
    pub fn row(&self, weight: f64) -> [f64; Self::WORDS] {
        use crate::number::floats::word;
        let [count, a, b] = match self.ground {
            Ground::Boxes { first, count } => [count as f64, word(first), word(count)],
            Ground::Bare([left, right]) => [0.0, left, right],
            Ground::Pole(power) => [-1.0, power, 0.0],
        };
        let Self { cell, peak, hat, squeeze, share, capacity, .. } = *self;
        [
            0.0, weight, cell[0], cell[1], peak, hat[0], hat[1], squeeze[0], squeeze[1], share, capacity,
            count, a, b,
        ]
    }

    #[inline]
    fn from_row(row: &[f64; Self::WORDS]) -> Self {
        let [_, _, left, right, peak, hat0, hat1, squeeze0, squeeze1, share, capacity, count, a, b] = *row;
        let ground = match count {
            1.0.. => Ground::Boxes { first: index(a), count: index(b) },
            0.0.. => Ground::Bare([a, b]),
            _ => Ground::Pole(a),
        };
        Self {
            cell: [left, right],
            peak,
            hat: [hat0, hat1],
            squeeze: [squeeze0, squeeze1],
            share,
            capacity,
            ground,
        }
    }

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
                let floor = self.share * ((self.cell[1] - self.cell[0]) / (right - left));
                ([left.max(self.cell[0]), right.min(self.cell[1])], floor)
            }
            Ground::Bare(ends) => (ends, 0.0),
            Ground::Pole(_) => (self.cell, 0.0),
        }
    }
}

/// A point under the hat, or NaN. If it is above the squeeze, also its cell's peak and its height.
pub fn trial(words: &[f64], first: u64, second: u64) -> (f64, Option<(f64, f64)>) {
    let (edges, stairs) = words.split_at(super::STAIRS);
    let (row, offset) = Stairs::pick(stairs, first);
    let stair = Stair::from_row(row);
    if let Ground::Pole(power) = stair.ground {
        return (Cell::near_pole(stair.cell[0], stair.cell[1], power, unit(second)), None);
    }
    let place = offset * (row[COUNT].max(1.0) / (row[1] - row[0]));
    // Most stairs have one step, and then nothing below need wait for `place`.
    let i = if stair.count() == 1 { 0 } else { (place as i32 as usize).min(stair.count() - 1) };
    let ([left, right], floor) = stair.step(edges, i);
    let width = stair.cell[1] - stair.cell[0];
    let ends = [(left - stair.cell[0]) / width, (right - stair.cell[0]) / width];
    let room = ends.map(|t| along(stair.hat, t) - floor);
    let y = (place - f64::from(i as i32)) * stair.capacity * (width / (right - left));
    if !(y < 0.5 * (room[0] + room[1])) {
        return (f64::NAN, None);
    }
    let (t, y) = fold(room, unit(second), y);
    let undecided = floor + y > along(stair.squeeze, along(ends, t));
    (left + t * (right - left), undecided.then_some((stair.peak, floor + y)))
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
    stair: ([f64; 2], [f64; 2], [f64; 2]),
}

impl Step {
    /// The heights of the hat and the squeeze.
    pub fn lines_at(&self, x: f64) -> [f64; 2] {
        let (cell, hat, squeeze) = self.stair;
        [hat, squeeze].map(|line| along(line, (x - cell[0]) / (cell[1] - cell[0])))
    }
}

pub fn steps(edges: &[f64], stairs: &[f64]) -> impl Iterator<Item = Step> {
    Stairs::rows(stairs).iter().flat_map(move |row| {
        let stair = Stair::from_row(row);
        (0..stair.count()).map(move |i| {
            let ([left, right], floor) = stair.step(edges, i);
            Step {
                left,
                right,
                chance: (row[1] - row[0]) / stair.count() as f64,
                capacity: stair.capacity * (stair.cell[1] - stair.cell[0]),
                peak: stair.peak,
                floor,
                power: if let Ground::Pole(power) = stair.ground { power } else { 0.0 },
                stair: (stair.cell, stair.hat, stair.squeeze),
            }
        })
    })
}
