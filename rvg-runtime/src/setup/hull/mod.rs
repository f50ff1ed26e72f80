//! The hull of a T_c-concave density: tangents or extended secants above it, and chords below.

mod adapt;
#[cfg(feature = "alloc")]
pub mod refine;
pub mod start;

use super::list::List;
use super::search::probe::{Point, Probe};
use crate::draw::hat::piece::{Piece, Tangent};
use crate::draw::hat::trial::violation;
use crate::error::Fault;
use crate::model::Spec;
use crate::number::ShortArray;
use crate::number::floats::ulp;
use crate::number::math::exp;
use crate::number::power::{Power, allowance};
use arrayvec::ArrayVec;

const INFINITY: f64 = f64::INFINITY;

/// By concavity, the mass beyond a point this far below the level is under 10⁻⁴⁰ of the whole.
const DEEP: f64 = 200.0;
/// For c < 0 a line is infinite where c·z = −1. It is followed only this far, which rounding cannot overshoot.
const NEAR_POLE: f64 = 0.999_999;
/// That margin of a millionth is only kept over a reach of this many floats.
const FEWEST_FLOATS: f64 = 1e7;

/// Rounding moves a line that rises by more than this between two knots by a thousandth or more.
const WALL: f64 = 1e12;

/// A point on the curve, and the slopes of the lines that leave it to the left and to the right.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub x: f64,
    pub h: f64,
    pub slopes: [f64; 2],
    /// (f / e^level)^c, which saves the hat's arithmetic its exponentials. `rebuild` sets it.
    pub root: f64,
}

impl From<Point> for Knot {
    #[inline]
    fn from(point: Point) -> Self {
        Self { x: point.x, h: point.h, slopes: [point.slope; 2], root: 1.0 }
    }
}

/// A piece of the hat, and the knot that it comes from.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub piece: Piece,
    pub knot: usize,
    /// Its ends, measured from the knot.
    pub reach: [f64; 2],
    /// The area of this piece and of those before it.
    pub cumulative: f64,
}

#[derive(Clone)]
pub struct Hull<K, S> {
    pub power: Power,
    pub knots: K,
    pub slots: S,
    /// The support, less any stretch where the density has been seen to vanish.
    pub ends: [f64; 2],
    /// Heights are multiples of e^level.
    pub level: f64,
    /// Whether concavity is proved. If not, the least violation of it is an error.
    pub trusted: bool,
    tangents: bool,
}

/// A hull for one draw, which seldom adds more than a few knots. Once full, it stays valid and stops learning.
pub type StackHull = Hull<ArrayVec<Knot, 20>, ArrayVec<Slot, 40>>;
/// A hull that grows.
#[cfg(feature = "alloc")]
pub type HeapHull = Hull<alloc::vec::Vec<Knot>, alloc::vec::Vec<Slot>>;

impl<K: List<Knot>, S: List<Slot>> Hull<K, S> {
    #[inline]
    pub fn new(spec: &Spec, power: Power, trusted: bool) -> Self {
        let (knots, slots) = (K::default(), S::default());
        Self { power, knots, slots, ends: spec.support, level: 0.0, trusted, tangents: spec.has_slope() }
    }

    #[inline]
    pub fn area(&self) -> f64 {
        self.slots.last().map_or(INFINITY, |slot| slot.cumulative)
    }

    /// The logarithm of the squeeze at `x`, which lies next to the knot `i`.
    #[inline]
    pub fn chord(&self, i: usize, x: f64) -> f64 {
        let knot = self.knots[i];
        self.chord_slope(i, usize::from(x > knot.x))
            .map_or(-INFINITY, |slope| knot.h + self.power.log_growth(slope * (x - knot.x)))
    }

    /// The slope at the knot `i` of the chord to its neighbour on one side.
    #[inline]
    fn chord_slope(&self, i: usize, side: usize) -> Option<f64> {
        let (knot, other) = (self.knots[i], self.knots.get((i + 2 * side).wrapping_sub(1))?);
        let rise = if self.power == Power::ROOT {
            2.0 * (1.0 - other.root / knot.root)
        } else {
            self.power.rise(other.h - knot.h)
        };
        Some(rise / (other.x - knot.x))
    }

    /// Learns from an evaluation. The hat must be rebuilt afterwards.
    pub fn add(&mut self, probe: &Probe, point: Point) -> Result<(), Fault> {
        let i = self.knots.partition_point(|knot| knot.x < point.x);
        let outer = (i == 0 || i == self.knots.len()) && !self.knots.is_empty();
        if !self.knots.is_empty() && !((self.level - point.h) * (1.0 + self.power.0) < DEEP) && outer {
            let outermost = self.knots[i.saturating_sub(1)];
            if !(point.h >= outermost.h) && (self.power != Power::LOG || !probe.is_usable(point)) {
                self.ends[usize::from(i > 0)] = point.x;
                return Ok(());
            }
        }
        if !point.h.is_finite() && !self.trusted {
            return Err(violation(probe.spec, self.power, point.x));
        }
        let repeated = self.knots.get(i).is_some_and(|knot| knot.x == point.x);
        if repeated || !probe.is_usable(point) || self.knots.len() >= K::CAPACITY.min(S::CAPACITY / 2) {
            return Ok(());
        }
        self.level = if self.knots.is_empty() { point.h } else { self.level.max(point.h) };
        self.knots.insert(i, point.into());
        if self.trusted {
            Ok(())
        } else {
            self.check_near(i).map_err(|x| violation(probe.spec, self.power, x))
        }
    }

    /// Checks a new knot against its neighbours, and gives the place of a violation.
    fn check_near(&self, i: usize) -> Result<(), f64> {
        let near = &self.knots[i.saturating_sub(2)..self.knots.len().min(i + 3)];
        let line =
            |from: &Knot, slope: f64, to: &Knot| from.h + self.power.log_growth(slope * (to.x - from.x));
        if self.tangents {
            let under =
                |a: &Knot, b: &Knot| line(a, a.slopes[0], b) < b.h - allowance(a.h.abs().max(b.h.abs()));
            near.windows(2)
                .find(|pair| under(&pair[0], &pair[1]) || under(&pair[1], &pair[0]))
                .map(|pair| pair[0].x)
        } else {
            let dips = |three: &&[Knot]| self.power.dips([0, 1, 2].mapped(|i| (three[i].x, three[i].h)));
            near.windows(3).find(dips).map(|three| three[1].x)
        }
        .map_or(Ok(()), Err)
    }

    /// Each knot's lines continue the secants that arrive at it, tilted up by the rounding in them.
    fn extend_secants(&mut self) {
        for i in 0..self.knots.len() {
            for side in 0..2 {
                let knot = self.knots[i];
                let behind = self.knots.get((i + 2 * (1 - side)).wrapping_sub(1)).copied();
                self.knots[i].slopes[side] = behind.map_or(f64::NAN, |other| {
                    let noise = 4.0 * f64::EPSILON * (knot.h.abs() + other.h.abs() + 1.0);
                    self.power.rise(other.h - knot.h - noise) / (other.x - knot.x)
                });
            }
        }
    }

    /// Where the lines from two neighbouring knots meet. Any point between the knots gives a valid hat.
    #[inline]
    pub fn meeting(&self, left: Knot, right: Knot) -> f64 {
        let (mut a, mut b) = ((left, left.slopes[1]), (right, right.slopes[0]));
        if a.1.is_nan() || b.1.is_nan() {
            return if a.1.is_nan() { left.x } else { right.x };
        }
        if a.0.h > b.0.h {
            (a, b) = (b, a);
        }
        let (gain, width, c) = (b.0.h - a.0.h, b.0.x - a.0.x, self.power.0);
        // Measured from the higher knot, since the lower one's line may be too steep to follow.
        let x = if self.power == Power::LOG {
            b.0.x - (a.1 * width - gain) / (a.1 - b.1)
        } else {
            let ratio = b.0.root / a.0.root;
            b.0.x - (a.1 * width - (ratio - 1.0) / c) / (a.1 - ratio * b.1)
        };
        // The line from a knot this far down is raised by its rounding, and would tower over the meeting.
        let x = if gain > WALL { x - 32.0 * f64::EPSILON * (width + b.0.x.abs().copysign(width)) } else { x };
        let mut x = if x.is_nan() { 0.5 * left.x + 0.5 * right.x } else { x.max(left.x).min(right.x) };
        // A steep line may be infinite just past the meeting.
        for (knot, slope) in [a, b] {
            if c * slope * (x - knot.x) < -NEAR_POLE {
                let reach = -NEAR_POLE / (c * slope);
                x = if reach.abs() > FEWEST_FLOATS * ulp(knot.x) { knot.x + reach } else { knot.x };
            }
        }
        x
    }

    /// Computes the hat from the knots. With `squeezing`, the outer knots have a piece on each side, since
    /// only the inner one has a chord under it.
    #[inline]
    pub fn rebuild(&mut self, squeezing: bool) {
        if !self.tangents {
            self.extend_secants();
        }
        if self.power != Power::LOG {
            let (c, level) = (self.power.0, self.level);
            self.knots.iter_mut().for_each(|knot| knot.root = exp(c * (knot.h - level)));
        }
        self.slots.clear();
        let (mut from, mut cumulative) = (self.ends[0], 0.0);
        for i in 0..self.knots.len() {
            let knot = self.knots[i];
            let to = self.knots.get(i + 1).map_or(self.ends[1], |&next| self.meeting(knot, next));
            let halves = !self.tangents || (squeezing && (i == 0 || i + 1 == self.knots.len()));
            let middle = if halves { knot.x } else { from };
            for (side, ends) in [[from, middle], [middle, to]].into_iter().enumerate() {
                if ends[0] < ends[1] {
                    let line = Tangent { x: knot.x, h: knot.h - self.level, slope: knot.slopes[side] };
                    let piece = match self.power {
                        Power::ROOT => Piece::along_root(line, knot.root, ends),
                        power => Piece::along(power, line, ends),
                    };
                    let area = piece.area(self.power);
                    cumulative += if area >= 0.0 { area } else { INFINITY };
                    self.slots.push(Slot {
                        piece,
                        knot: i,
                        reach: [ends[0] - knot.x, ends[1] - knot.x],
                        cumulative,
                    });
                }
            }
            from = to;
        }
    }
}
