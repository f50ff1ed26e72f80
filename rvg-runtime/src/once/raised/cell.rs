//! A stretch of t, and the least hat over it that its bounds give.

use super::climb::is_usable;
use crate::draw::hat::piece::Piece;
use crate::number::ShortArray;
use crate::number::floats::rough_ln;
use crate::number::math::exp;
use crate::number::power::Power;
use crate::setup::search::probe::Point;

const INFINITY: f64 = f64::INFINITY;

/// A cell that is lower than the top by this much adds nothing to the guess at the mass.
const LOG_FAINT: f64 = 8.0;

/// An upper bound over a cell. It stays true of the cell's parts, but could be tighter for them.
#[derive(Clone, Copy)]
pub struct Bound {
    pub most: f64,
    /// The ends of the cell that it was found for.
    pub over: [f64; 2],
}

impl Bound {
    pub const NONE: Self = Self { most: INFINITY, over: [f64::NAN; 2] };

    /// Whether the cell has become so much smaller that the bound is worth finding again.
    pub fn is_stale(&self, [left, right]: [f64; 2]) -> bool {
        let width = right - left;
        if width == INFINITY {
            self.over != [left, right]
        } else {
            !(self.over[1] - self.over[0] < 1.6 * width)
        }
    }
}

#[derive(Clone, Copy)]
pub struct Cell {
    /// One whose values are not finite says nothing of the cell.
    pub ends: [Point; 2],
    /// On g.
    pub height: Bound,
    /// On the slope from each end inwards.
    pub slopes: [Bound; 2],
    /// On g″.
    pub curvature: Bound,
    pub pieces: [Piece; 2],
    /// The areas of the pieces, as multiples of e^level.
    pub areas: [f64; 2],
    /// The area under the chord, roughly: a guess at the mass.
    pub guess: f64,
}

/// A point that has not been evaluated.
pub fn unseen(x: f64) -> Point {
    Point { x, h: f64::NAN, slope: f64::NAN, curve: f64::NAN }
}

/// A straight line in g, over `width` from `x`. The width is negative if it runs to the left.
#[derive(Clone, Copy)]
struct Line {
    x: f64,
    h: f64,
    width: f64,
    /// By the distance from `x`.
    slope: f64,
}

impl Line {
    fn peak(self) -> f64 {
        if self.slope > 0.0 { self.h + self.slope * self.width.abs() } else { self.h }
    }

    /// The logarithm of its area, to within a half.
    fn rough_log_area(self) -> f64 {
        let log = self.peak() + rough_ln(self.width.abs().min(1.0 / self.slope.abs()));
        if log.is_nan() { INFINITY } else { log }
    }

    fn piece(self, level: f64) -> Piece {
        let (top, width) =
            if self.slope > 0.0 { (self.x + self.width, -self.width) } else { (self.x, self.width) };
        let rate = if self.slope.abs() * width.abs() < f64::EPSILON { 0.0 } else { self.slope.abs() };
        Piece { top, width, rate, height: exp(self.peak() - level) }
    }
}

const NOTHING: Line = Line { x: 0.0, h: -INFINITY, width: 0.0, slope: 0.0 };

impl Cell {
    pub fn new(ends: [Point; 2], curvature: Bound) -> Self {
        let piece = Piece { top: 0.0, width: 0.0, rate: 0.0, height: 0.0 };
        Self {
            ends,
            height: Bound::NONE,
            slopes: [Bound::NONE; 2],
            curvature,
            pieces: [piece; 2],
            areas: [INFINITY; 2],
            guess: 0.0,
        }
    }

    pub fn range(&self) -> [f64; 2] {
        self.ends.mapped(|end| end.x)
    }

    pub fn width(&self) -> f64 {
        self.ends[1].x - self.ends[0].x
    }

    pub fn area(&self) -> f64 {
        self.areas[0] + self.areas[1]
    }

    /// The slope at an end, into the cell.
    pub fn inward(&self, side: usize) -> f64 {
        if side == 0 { self.ends[0].slope } else { -self.ends[1].slope }
    }

    /// The line from an end that stays above g for `distance`: the chord of the parabola that the curvature allows, or
    /// the steepest slope.
    fn from(&self, side: usize, distance: f64) -> Line {
        let raised = if self.curvature.most > 0.0 { 0.5 * self.curvature.most * distance } else { 0.0 };
        let slope = (self.inward(side) + raised).min(self.slopes[side].most);
        let Point { x, h, .. } = self.ends[side];
        if distance == 0.0 {
            NOTHING
        } else {
            Line { x, h, width: if side == 0 { distance } else { -distance }, slope }
        }
    }

    /// How far from the left end the bounds from the two ends cross. Any distance gives a valid hat.
    fn crossing(&self) -> f64 {
        let (width, rise) = (self.width(), self.ends[1].h - self.ends[0].h);
        let curvature = self.curvature.most.max(0.0) * width;
        let (ahead, back) = (self.inward(0), self.inward(1));
        let distance = if ahead + back + 0.5 * curvature <= self.slopes[0].most + self.slopes[1].most {
            (rise + (back + 0.5 * curvature) * width) / (ahead + back + curvature)
        } else {
            (rise + self.slopes[1].most * width) / (self.slopes[0].most + self.slopes[1].most)
        };
        if distance.is_nan() { 0.5 * width } else { distance.clamp(0.0, width) }
    }

    /// Sets the pieces and their areas.
    pub fn fit(&mut self, level: f64) {
        let width = self.width();
        let sloping = match self.ends.mapped(is_usable) {
            [true, true] => {
                let distance = self.crossing();
                [self.from(0, distance), self.from(1, width - distance)]
            }
            [true, false] => [self.from(0, width), NOTHING],
            [false, true] => [self.from(1, width), NOTHING],
            [false, false] => [Line { h: INFINITY, width, ..NOTHING }, NOTHING],
        };
        let flat = Line { x: self.ends[0].x, h: self.height.most, width, slope: 0.0 };
        let least = || sloping[0].rough_log_area().max(sloping[1].rough_log_area());
        let lines = if self.height.most < INFINITY && flat.rough_log_area() < least() {
            [flat, NOTHING]
        } else {
            sloping
        };
        for (side, line) in lines.into_iter().enumerate() {
            self.areas[side] = match line.peak() - level {
                _ if line.width == 0.0 => 0.0,
                above if !(above < 700.0) || (width == INFINITY && !(line.slope < 0.0)) => INFINITY,
                _ => {
                    self.pieces[side] = line.piece(level);
                    self.pieces[side].area(Power::LOG)
                }
            };
        }
        let [a, b] = self.ends.mapped(|end| end.h);
        let (top, fall) = (a.max(b) - level, (a - b).abs());
        self.guess =
            if top > -LOG_FAINT && fall.is_finite() { exp(top) * width / (1.0 + 0.8 * fall) } else { 0.0 };
    }
}
