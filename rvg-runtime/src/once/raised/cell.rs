//! A stretch of t, and the least hat over it that its bounds give.

use super::climb::is_usable;
use super::outer::{Outer, Path};
use crate::draw::hat::piece::Piece;
use crate::number::ShortArray;
use crate::number::floats::rough_ln;
use crate::number::math::{exp, exp_m1, floor, ln};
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
    pub fn is_stale(&self, range: [f64; 2]) -> bool {
        self.has_shrunk(range, 1.6)
    }

    /// Whether the cell has become narrower by this factor.
    pub fn has_shrunk(&self, [left, right]: [f64; 2], factor: f64) -> bool {
        let width = right - left;
        if width == INFINITY {
            self.over != [left, right]
        } else {
            !(self.over[1] - self.over[0] < factor * width)
        }
    }
}

/// What is known of a cell as a tail or as a pole.
#[derive(Clone, Copy)]
pub enum Reach {
    Untried,
    Failed,
    Under(Outer),
}

/// Among the integers, it holds its left end and those strictly between its ends.
#[derive(Clone, Copy)]
pub struct Cell {
    /// One whose values are not finite says nothing of the cell. An infinite h marks a pole.
    pub ends: [Point; 2],
    /// On g.
    pub height: Bound,
    /// On the slope from each end inwards.
    pub slopes: [Bound; 2],
    /// On g″.
    pub curvature: Bound,
    /// The width under which the mean value theorem may make `height` tighter.
    pub centred_below: f64,
    pub reach: Reach,
    /// In t; or the first alone, in the τ of its `reach`.
    pieces: [Piece; 2],
    /// The areas of the pieces and the mass of the left end, as multiples of e^level.
    areas: [f64; 3],
    /// The area under the chord, roughly: a guess at the mass.
    pub guess: f64,
}

/// A point that has not been evaluated.
pub fn unseen(x: f64) -> Point {
    Point { x, h: f64::NAN, slope: f64::NAN, curve: f64::NAN }
}

/// A point at which g may be unbounded.
pub fn pole(x: f64) -> Point {
    Point { h: INFINITY, ..unseen(x) }
}

/// What the areas of cells are measured by.
#[derive(Clone, Copy)]
pub struct Measure {
    /// They are multiples of e^level.
    pub level: f64,
    /// About the area under g.
    pub mass: f64,
    /// Only integers count.
    pub is_whole: bool,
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
        // Up a steep wall, the rise cancels the height, and rounding must not leave the hat too low.
        if self.slope > 0.0 {
            self.h + self.slope * self.width.abs() * (1.0 + 16.0 * f64::EPSILON)
        } else {
            self.h
        }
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

    /// A piece whose area over each unit from its top is the height of the line at one of the integers after `x`.
    fn whole_piece(self, level: f64) -> Piece {
        let first = self.x + 1f64.copysign(self.width);
        let (piece, fall) = (self.piece(level), self.slope.min(0.0));
        let height = exp(self.peak() + fall - level) / unit_area(piece.rate);
        Piece { top: if self.slope > 0.0 { piece.top } else { first }, height, ..piece }
    }
}

/// The area under e^(−rate·y) for y from 0 to 1.
fn unit_area(rate: f64) -> f64 {
    if rate > 0.0 { -exp_m1(-rate) / rate } else { 1.0 }
}

const NOTHING: Line = Line { x: 0.0, h: -INFINITY, width: 0.0, slope: 0.0 };
const NO_PIECE: Piece = Piece { top: 0.0, width: 0.0, rate: 0.0, height: 0.0 };

/// A point under the hat.
pub enum Proposal {
    /// An integer whose mass is known.
    Sure(f64),
    /// A place, and the logarithm of the hat there, less the level.
    Under { t: f64, hat: f64 },
}

impl Cell {
    pub fn new(ends: [Point; 2], curvature: Bound) -> Self {
        Self {
            ends,
            height: Bound::NONE,
            slopes: [Bound::NONE; 2],
            curvature,
            centred_below: INFINITY,
            reach: Reach::Untried,
            pieces: [NO_PIECE; 2],
            areas: [INFINITY; 3],
            guess: 0.0,
        }
    }

    /// The part between two points, with the bounds that stay true of it.
    pub fn part(&self, ends: [Point; 2]) -> Self {
        let start = |outer: &Outer| usize::from(!outer.path.heads_right());
        let reach = match self.reach {
            Reach::Under(outer) if ends[start(&outer)].x == self.ends[start(&outer)].x => self.reach,
            _ => Reach::Untried,
        };
        Self { ends, reach, ..*self }
    }

    pub fn range(&self) -> [f64; 2] {
        self.ends.mapped(|end| end.x)
    }

    pub fn width(&self) -> f64 {
        self.ends[1].x - self.ends[0].x
    }

    pub fn area(&self) -> f64 {
        self.open_area() + self.areas[2]
    }

    /// The part of that which a closer look could make smaller.
    pub fn open_area(&self) -> f64 {
        self.areas[0] + self.areas[1]
    }

    /// Keeps the cell from any trial until it is fitted again.
    pub fn close(&mut self) {
        self.areas[0] = INFINITY;
    }

    /// The part of a tail's area that lies more than `room` beyond its start.
    pub fn area_beyond(&self, room: impl FnOnce(Piece) -> f64) -> f64 {
        let fall = self.pieces[0].rate * room(self.pieces[0]);
        if fall < 100.0 { self.areas[0] * exp(-fall) } else { 0.0 }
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

    fn lines(&self, is_whole: bool) -> [Line; 2] {
        let width = if is_whole { (self.width() - 1.0).max(0.0) } else { self.width() };
        let sloping = match self.ends.mapped(is_usable) {
            [true, true] => {
                let distance = if is_whole { floor(self.crossing()).min(width) } else { self.crossing() };
                [self.from(0, distance), self.from(1, width - distance)]
            }
            [true, false] => [self.from(0, width), NOTHING],
            [false, true] => [self.from(1, width), NOTHING],
            [false, false] => [Line { h: INFINITY, width, ..NOTHING }, NOTHING],
        };
        let flat = Line { x: self.ends[0].x, h: self.height.most, width, slope: 0.0 };
        let least = || sloping[0].rough_log_area().max(sloping[1].rough_log_area());
        if self.height.most < INFINITY && flat.rough_log_area() < least() { [flat, NOTHING] } else { sloping }
    }

    /// Sets the pieces and their areas.
    pub fn fit(&mut self, Measure { level, mass, is_whole }: Measure) {
        let (width, [a, b]) = (self.width(), self.ends.mapped(|end| end.h));
        for (side, line) in self.lines(is_whole).into_iter().enumerate() {
            self.areas[side] = match line.peak() - level {
                _ if line.width == 0.0 => 0.0,
                above if !(above < 700.0) || (width == INFINITY && !(line.slope < 0.0)) => INFINITY,
                _ => {
                    self.pieces[side] = if is_whole { line.whole_piece(level) } else { line.piece(level) };
                    self.pieces[side].area(Power::LOG)
                }
            };
        }
        let (top, fall) = (a.max(b) - level, (a - b).abs());
        let between = if is_whole { (width - 1.0).max(0.0) } else { width };
        self.areas[2] = if is_whole && a > -INFINITY { exp(a - level) } else { 0.0 };
        self.guess =
            if top > -LOG_FAINT && fall.is_finite() { exp(top) * between / (1.0 + 0.8 * fall) } else { 0.0 };
        if let Reach::Under(outer) = self.reach {
            let side = usize::from(outer.path.heads_right());
            let piece =
                outer.piece(self.ends[side].x, level, mass).map(|piece| (piece, piece.area(Power::LOG)));
            match piece.filter(|&(_, area)| area < self.open_area() || width == INFINITY) {
                Some((piece, area)) => (self.pieces[0], self.areas[0], self.areas[1]) = (piece, area, 0.0),
                None => self.reach = Reach::Failed,
            }
            let start = self.ends[1 - side].h;
            if piece.is_some() && !fall.is_finite() && start.is_finite() && self.areas[0] < INFINITY {
                self.guess = self.areas[0] * exp((start - outer.line.start).min(0.0));
            }
        }
        self.guess += self.areas[2];
    }

    /// The point with the area `left` before it. Rounding may leave none.
    pub fn propose(&self, left: f64, Measure { level, is_whole, .. }: Measure) -> Option<Proposal> {
        if left >= self.open_area() {
            return (self.areas[2] > 0.0).then_some(Proposal::Sure(self.ends[0].x));
        }
        let (piece, left) = if left < self.areas[0] {
            (self.pieces[0], left)
        } else {
            (self.pieces[1], left - self.areas[0])
        };
        let (t, hat) = match self.reach {
            Reach::Under(Outer { path, line, .. }) => {
                let tau = piece.locate(Power::LOG, left / piece.height).0;
                let t = path.at(tau);
                if is_whole {
                    // The hat falls, so over the unit before an integer it is above the mass there.
                    let k = if path.heads_right() { floor(t) + 1.0 } else { -floor(-t) - 1.0 };
                    (k > self.ends[0].x && k < self.ends[1].x).then_some(())?;
                    (k, line.start - level + line.slope * tau)
                } else {
                    // Beside a pole, the rounding of t moves the hat as much as it does g.
                    let tau = if matches!(path, Path::Inwards { .. }) { path.tau(t).max(0.0) } else { tau };
                    (t, line.start - level + line.slope * tau)
                }
            }
            _ if is_whole => {
                let steps =
                    floor(Piece { top: 0.0, ..piece }.locate(Power::LOG, left / piece.height).0.abs());
                (steps < piece.width.abs()).then_some(())?;
                let hat = ln(piece.height * unit_area(piece.rate)) - piece.rate * steps;
                (piece.top + steps.copysign(piece.width), hat)
            }
            _ => {
                let (t, fraction) = piece.locate(Power::LOG, left / piece.height);
                (t, ln(piece.height * fraction))
            }
        };
        (t >= self.ends[0].x && t <= self.ends[1].x && t.is_finite()).then_some(Proposal::Under { t, hat })
    }
}
