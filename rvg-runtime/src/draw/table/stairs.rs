//! The cold path: the region between the boxes and the hat.
//!
//! A stair is a run of steps within one cell, each over one box or over bare ground. Its steps are picked
//! with equal chances, so the table needs nothing for each box beyond its edges.

use crate::draw::hat::line::{along, near_pole};
use crate::draw::pick::guide::{Guide, Sector};
use crate::draw::storage::record::record;
use crate::number::ShortArray;
use crate::number::floats::{unit, within};

/// A table has several hundred stairs as a rule, so with 4,096 entries most picks take no step.
pub type Stairs<'a> = Guide<'a, Stair, 12>;

record! {
    /// Lengths are fractions of the cell's width, and heights fractions of e^peak.
    pub struct Stair {
        pub sector: Sector,
        /// The edge at which the box under its first step starts. Bare ground has one box that is endless.
        pub first: usize,
        /// How many steps it has.
        pub count: usize,
        /// If it is the cell of a pole, the power of the distance that the mass goes with; otherwise 0.
        pub power: f64,
        /// The part of its cell that its steps are cut to.
        pub span: [f64; 2],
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
    }
}

impl Stair {
    /// The ends of step `i`, and the height of the box under it.
    #[inline(always)]
    fn step(&self, edges: &[f64], i: usize) -> ([f64; 2], f64) {
        let (left, right) = (edges[self.first + i], edges[self.first + i + 1]);
        let floor = self.box_area * ((self.cell[1] - self.cell[0]) / (right - left));
        ([within(left, self.span), within(right, self.span)], floor)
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
    /// The squeeze and the hat at that place, as such fractions.
    pub lines: [f64; 2],
}

/// `first` picks a step and a height in it, and `second` a place along it.
///
/// A wrong guess at a branch costs as much as all of the arithmetic, so there is none that is often taken.
#[inline(always)]
pub fn trial<const STEPPED: bool>(edges: &[f64], stairs: Stairs, first: u64, second: u64) -> Trial {
    let (stair, offset) = stairs.pick(first);
    let stair = stair.get();
    if stair.power != 0.0 {
        return Trial {
            x: near_pole(stair.cell[0], stair.cell[1], stair.power, unit(second)),
            undecided: None,
        };
    }
    let place = offset * (f64::from(stair.count as i32) / stair.sector.size());
    let i = (place as i32 as usize).min(stair.count - 1);
    let ([left, right], floor) = stair.step(edges, i);
    let width = stair.cell[1] - stair.cell[0];
    let ends = [(left - stair.cell[0]) / width, (right - stair.cell[0]) / width];
    let room = ends.mapped(|t| along(stair.hat, t) - floor);
    let (t, y) = (unit(second), (place - f64::from(i as i32)) * stair.capacity * (width / (right - left)));
    let is_under_hat = y < 0.5 * (room[0] + room[1]);
    // A point of the rectangle under the hat's mean height is folded into the trapezium under the hat.
    let [t, y] = [[t, y], [1.0 - t, room[0] + room[1] - y]][usize::from(y > along(room, t))];
    let x = left + t * (right - left);
    // Rounding up to the end would give the next integer, so that goes to the start, which rounding leaves half as likely.
    let x = if STEPPED && x >= right { left } else { x };
    let squeeze = along(stair.squeeze, along(ends, t));
    if is_under_hat & (floor + y <= squeeze) {
        return Trial { x, undecided: None };
    }
    let height = Height { peak: stair.peak, fraction: floor + y, lines: [squeeze, floor + along(room, t)] };
    Trial { x: if is_under_hat { x } else { f64::NAN }, undecided: Some(height) }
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
        [hat, squeeze].mapped(|line| along(line, (x - cell[0]) / (cell[1] - cell[0])))
    }
}

pub fn steps(edges: &[f64], stairs: Stairs) -> impl Iterator<Item = Step> {
    stairs.rows.iter().flat_map(move |stair| {
        (0..stair.count).map(move |i| {
            let ([left, right], floor) = stair.step(edges, i);
            Step {
                left,
                right,
                chance: stair.sector.size() / stair.count as f64,
                capacity: stair.capacity * (stair.cell[1] - stair.cell[0]),
                peak: stair.peak,
                floor,
                power: stair.power,
                stair,
            }
        })
    })
}
