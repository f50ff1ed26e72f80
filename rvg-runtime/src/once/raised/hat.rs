//! The cells of one draw, and what to do next about the one whose hat is largest.
//!
//! A point costs a pass over the data, and a bound several. So a cell is split while the bounds that it inherits
//! still let it make headway, and they are found again only when they do not.

use super::cell::{Bound, Cell, unseen};
use super::climb::is_usable;
use super::curve::Warped;
use crate::model::{Variable, Warp};
use crate::number::floats::{split, ulp};
use crate::number::math::{exp, ln, sqrt};
use crate::number::{Interval, ShortArray};
use crate::setup::search::probe::Point;
use arrayvec::ArrayVec;

const INFINITY: f64 = f64::INFINITY;

/// A density that needs more cells than this is left to the staircase. They take 17 KiB of stack.
const MOST_CELLS: usize = 80;
/// The first knots lie this many deviations from the top, which is about best for a normal density.
const FLANK: f64 = 1.5;
/// A tail with less than this share of the mass is left out, as `table` leaves it out: 2⁻⁶⁴.
pub const LOG_NEGLIGIBLE: f64 = -44.4;
/// The largest t whose exponential is a float.
pub const LARGEST_LOG: f64 = 709.0;

/// They are lent to the hat, which would otherwise copy all of their room as it moves.
pub type Cells = ArrayVec<Cell, MOST_CELLS>;

pub struct Hat<'a> {
    curve: &'a dyn Warped,
    variable: Variable,
    pub cells: &'a mut Cells,
    /// The highest point that has been seen. Areas are multiples of e^top.h.
    pub top: Point,
    /// About a standard deviation, there.
    scale: f64,
    /// How far from the top the curvature is likely to have changed. With much data, that is many deviations.
    reach: f64,
}

/// The distance over which g changes by about a half, as far as its derivatives tell.
pub fn deviation(point: Point, most: f64) -> f64 {
    (1.0 / sqrt(point.curve.abs()).max(point.slope.abs())).min(most)
}

impl<'a> Hat<'a> {
    /// Nothing if an end of the range may be a pole.
    pub fn new(
        curve: &'a dyn Warped,
        warp: Warp,
        range: [f64; 2],
        top: Point,
        cells: &'a mut Cells,
    ) -> Option<Self> {
        let plain = warp.variable == Variable::Plain;
        let scale = deviation(
            top,
            (0.25 * (range[1] - range[0])).min(if plain { 1e3 * (1.0 + top.x.abs()) } else { 2.0 }),
        );
        let reach =
            if plain { scale * (2.0 * sqrt(warp.rows as f64)).max(4.0) } else { (3.0 * scale).max(2.0) };
        let mut hat = Self { curve, variable: warp.variable, cells, top, scale, reach };
        let curvature =
            Bound { most: if warp.concave { 0.0 } else { hat.most_curvature(range) }, over: range };
        for (side, end) in range.into_iter().enumerate() {
            let outwards = 2.0 * side as f64 - 1.0;
            let last = if end.is_finite() && curvature.most > 0.0 { curve.point(end) } else { unseen(end) };
            // The few floats beyond the range hold no mass to speak of unless g is rising steeply towards them.
            if last.h == INFINITY
                || last.slope * outwards * ulp(end) > 1e-6
                || (last.h.is_nan() && end.is_finite() && curvature.most > 0.0)
            {
                return None;
            }
            let flank = top.x + outwards * FLANK * scale;
            let flank = ((end - flank) * outwards > 0.5 * scale).then(|| curve.point(flank));
            let ordered =
                |inner: Point, outer: Point| if side == 0 { [outer, inner] } else { [inner, outer] };
            hat.cells.extend(flank.map(|flank| Cell::new(ordered(top, flank), curvature)));
            hat.cells.push(Cell::new(ordered(flank.unwrap_or(top), last), curvature));
            hat.top = [flank.unwrap_or(top), last].into_iter().fold(hat.top, higher);
        }
        // One bound serves both of the cells at the top.
        if curvature.most * scale * scale > 1.0 {
            let over = [-1.0, 1.0].mapped(|side| (top.x + side * FLANK * scale).clamp(range[0], range[1]));
            let near = Bound { most: hat.most_curvature(over).min(curvature.most), over };
            for cell in
                hat.cells.iter_mut().filter(|cell| cell.ends[0].x >= over[0] && cell.ends[1].x <= over[1])
            {
                cell.curvature = Bound { over: cell.range(), ..near };
            }
        }
        hat.refit();
        Some(hat)
    }

    fn refit(&mut self) {
        for index in 0..self.cells.len() {
            self.fit(index);
        }
    }

    fn fit(&mut self, index: usize) {
        let cell = &mut self.cells[index];
        cell.fit(self.top.h);
        // Mass beyond the largest float is for the staircase to judge.
        let is_log = !matches!(self.variable, Variable::Plain | Variable::Logit);
        if is_log && cell.ends[1].x.is_finite() && cell.ends[1].x > LARGEST_LOG {
            cell.areas[0] = INFINITY;
        } else if cell.width() == INFINITY {
            let piece = cell.pieces[0];
            let room = if is_log && piece.width > 0.0 { LARGEST_LOG - piece.top } else { 1e300 };
            if piece.rate * room < 100.0 && cell.areas[0] * exp(-piece.rate * room) > 1e-12 * self.scale {
                cell.areas[0] = INFINITY;
            }
        }
    }

    fn most_curvature(&self, [left, right]: [f64; 2]) -> f64 {
        let curvatures = self.curve.curvatures(Interval::new(left, right));
        if curvatures.is_regular() && !curvatures.hi.is_nan() { curvatures.hi } else { INFINITY }
    }

    /// Makes the hat over a cell smaller. Nothing if that cannot be done.
    pub fn improve(&mut self, index: usize) -> Option<()> {
        let cell = self.cells[index];
        let usable = cell.ends.mapped(is_usable);
        let inner = usize::from(if usable[0] == usable[1] && !usable[0] {
            cell.ends[1].x < self.top.x
        } else {
            !usable[0] || cell.ends[1].h > cell.ends[0].h
        });
        let next = if cell.width() == INFINITY {
            self.next_in_tail(&cell, usize::from(cell.ends[0].x == -INFINITY))
        } else {
            self.next_within(&cell, inner)
        };
        let (range, over) = (cell.range(), Interval::new(cell.ends[0].x, cell.ends[1].x));
        let tighter = |old: Bound, most: f64| Bound { most: old.most.min(most), over: range };
        match next {
            Next::Curvature => {
                self.cells[index].curvature = tighter(cell.curvature, self.most_curvature(range))
            }
            Next::Slopes => {
                let slopes = Some(self.curve.slopes(over))
                    .filter(|slopes| slopes.is_regular())
                    .unwrap_or(Interval::ENTIRE);
                self.cells[index].slopes =
                    [tighter(cell.slopes[0], slopes.hi), tighter(cell.slopes[1], -slopes.lo)];
            }
            Next::Height => {
                let [left, right] = range.mapped(|end| end.clamp(-self.farthest(), self.farthest()));
                let height = tighter(cell.height, self.curve.heights(Interval::new(left, right)).hi);
                self.cells[index].height = height;
                if cell.width() == INFINITY && self.is_negligible_tail(range, height.most)? {
                    self.cells.swap_remove(index);
                    return Some(());
                }
            }
            Next::Split(x) => return self.split(index, self.curve.point(x)),
            Next::Cut(x) => return self.split(index, unseen(x)),
        }
        self.fit(index);
        Some(())
    }

    /// The size of t up to which a tail is bounded. Beyond that it is taken to go on as it leads up to there.
    fn farthest(&self) -> f64 {
        if self.variable == Variable::Plain { f64::MAX } else { LARGEST_LOG }
    }

    /// Nothing if the tail is low but does not fall, so that its mass may be infinite.
    fn is_negligible_tail(&self, range: [f64; 2], most: f64) -> Option<bool> {
        let least = self.top.h + ln(self.scale) + LOG_NEGLIGIBLE;
        if !(most + ln(self.farthest()) < least) {
            return Some(false);
        }
        // The mass for each unit of ln|x|, at two places where a square does not yet overflow.
        let level = |log: f64| {
            let (t, stretch) = if self.variable == Variable::Plain { (exp(log), log) } else { (log, 0.0) };
            self.curve.h(if range[0] == -INFINITY { -t } else { t }) + stretch
        };
        let near = level(230.0);
        (near < least - 1e6 || level(345.0) < near - 1.0).then_some(true)
    }

    fn split(&mut self, index: usize, point: Point) -> Option<()> {
        let cell = self.cells[index];
        let inside =
            point.x > cell.ends[0].x && point.x < cell.ends[1].x && point.x.abs() < self.farthest().max(1e6);
        let is_float = point.x < LARGEST_LOG || matches!(self.variable, Variable::Plain | Variable::Logit);
        (inside && is_float && point.h != INFINITY).then_some(())?;
        self.cells.try_push(Cell { ends: [point, cell.ends[1]], ..cell }).ok()?;
        self.cells[index].ends[1] = point;
        if is_usable(point) && point.h > self.top.h + 1.0 {
            (self.top, self.scale) = (point, deviation(point, self.reach));
            self.refit();
        } else {
            self.fit(index);
            self.fit(self.cells.len() - 1);
        }
        Some(())
    }

    /// The step from an end that the inherited curvature allows, before the hat is back up at the top.
    fn stride(&self, cell: &Cell, side: usize) -> f64 {
        let (slope, curvature) = (cell.inward(side), cell.curvature.most);
        let fall = (self.top.h - cell.ends[side].h).max(0.0) + 1.0;
        // The bound from the far end of the step serves about as much again.
        1.8 * (sqrt(slope * slope + 2.0 * curvature * fall) - slope) / curvature
    }

    fn next_within(&self, cell: &Cell, inner: usize) -> Next {
        let (end, range, width) = (cell.ends[inner], cell.range(), cell.width());
        let (distance, curvature) = ((end.x - self.top.x).abs(), cell.curvature.most);
        let at = |step: f64| end.x + if inner == 0 { step } else { -step };
        if !is_usable(end) {
            let middle = split(range[0], range[1]).unwrap_or(f64::NAN);
            return if cell.height.is_stale(range) {
                Next::Height
            } else {
                self.jump(cell, inner).unwrap_or(Next::Split(middle))
            };
        }
        let (slope, local) = (cell.inward(inner), deviation(end, width));
        let newton = if end.curve < 0.0 { slope / -end.curve } else { INFINITY };
        let promise = if newton < 0.9 * width { 0.5 * slope * newton } else { 0.0 };
        if slope * local > 0.7 && (end.h + promise > self.top.h - 3.0 || curvature <= 0.0) {
            return Next::Split(at(if newton < 0.9 * width { newton } else { 0.5 * width }));
        } else if curvature <= 0.0 {
            return Next::Split(at((2.0 * local).min(0.5 * width)));
        }
        let stride = self.stride(cell, inner);
        let makes_headway = stride >= (1.5 * distance).max(0.8 * self.scale).min(0.45 * width);
        let is_far = distance >= 0.5 * self.reach && end.h < self.top.h - 3.0;
        match () {
            () if makes_headway => Next::Split(at(stride.min(0.5 * width).min(4.0 * distance + self.reach))),
            () if is_far && cell.height.is_stale(range) => Next::Height,
            () if width > 3.0 * self.reach.max(distance) => {
                self.jump(cell, inner).unwrap_or(Next::Split(at(self.reach.max(distance))))
            }
            () if cell.curvature.is_stale(range) => Next::Curvature,
            () if curvature == INFINITY && cell.slopes[0].is_stale(range) => Next::Slopes,
            () if curvature == INFINITY && cell.height.is_stale(range) => Next::Height,
            () => Next::Split(at((width / 3.0).max(stride).min(0.5 * width))),
        }
    }

    /// Cuts off as much of a low cell as its flat hat makes small, if that is far.
    fn jump(&self, cell: &Cell, inner: usize) -> Option<Next> {
        let from = cell.ends[inner].x;
        let step = 0.1 * self.scale * exp(self.top.h - cell.height.most);
        let is_far = step > 4.0 * (from - self.top.x).abs()
            && step < 0.5 * cell.width()
            && self.variable == Variable::Plain;
        is_far.then(|| Next::Cut(from + if inner == 0 { step } else { -step }))
    }

    fn next_in_tail(&self, cell: &Cell, inner: usize) -> Next {
        let (end, range) = (cell.ends[inner], cell.range());
        let (distance, plain) = ((end.x - self.top.x).abs(), self.variable == Variable::Plain);
        let last = if plain || end.x > LARGEST_LOG - 2.0 { INFINITY } else { LARGEST_LOG - 1.0 };
        let at = |step: f64| Next::Split(if inner == 0 { last.min(end.x + step) } else { end.x - step });
        let (seen, falls) = (is_usable(end), cell.inward(inner) < 0.0);
        match () {
            () if seen && cell.curvature.most <= 0.0 => {
                at((2.0 * deviation(end, INFINITY)).clamp(0.5 * distance, 4.0 * distance + self.scale))
            }
            () if distance < 0.7 * self.reach => at(self.reach - distance),
            () if seen && !falls => at(distance),
            () if seen && !plain && cell.slopes[inner].is_stale(range) => Next::Slopes,
            () if cell.height.is_stale(range) && (plain || !seen || end.h < self.top.h - 60.0) => {
                Next::Height
            }
            () => self.jump(cell, inner).unwrap_or_else(|| match () {
                // Something as high as the top may lie ahead.
                () if plain && cell.height.most < INFINITY && cell.height.most > end.h + 50.0 => {
                    at(4.0 * distance)
                }
                () if seen && cell.slopes[inner].is_stale(range) => Next::Slopes,
                () if seen && cell.curvature.is_stale(range) && end.curve <= 0.0 => Next::Curvature,
                () => at(if distance > 100.0 * self.reach && plain {
                    distance * distance / self.reach
                } else {
                    2.0 * distance
                }),
            }),
        }
    }
}

fn higher(a: Point, b: Point) -> Point {
    if is_usable(b) && b.h > a.h { b } else { a }
}

/// A way to make the hat over a cell smaller.
enum Next {
    Curvature,
    Slopes,
    Height,
    /// At a point that is evaluated.
    Split(f64),
    /// At one that is not.
    Cut(f64),
}
