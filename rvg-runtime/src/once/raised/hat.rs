//! The cells of one draw, and the steps that make their hat smaller.

use super::cell::{Bound, Cell, Measure, Reach, pole, unseen};
use super::climb::is_usable;
use super::curve::Warped;
use super::outer::{BEYOND_REACH, Outer, Path};
use super::poles;
use crate::draw::hat::piece::Piece;
use crate::model::{LOG_ZERO, Variable, Warp};
use crate::number::math::{exp, floor, ln, sqrt};
use crate::number::{Asymptote, Interval, ShortArray};
use crate::setup::search::probe::Point;
use arrayvec::ArrayVec;

const INFINITY: f64 = f64::INFINITY;

/// A density that needs more cells than this is left to the staircase. They take 28 KiB of stack.
const MOST_CELLS: usize = 80;
/// The first knots lie this many deviations from the top, which is about best for a normal density.
const FLANK: f64 = 1.5;
/// Or this many, from where an asymptote is more often tight.
const WIDE_FLANK: f64 = 2.6;
/// Those around a pole lie up to this many times as far from it as the top does.
const POLE_FLANK: f64 = 1e3;
/// A tail with less than this share of the mass is left out, as `table` leaves it out: 2⁻⁶⁴.
pub const LOG_NEGLIGIBLE: f64 = -44.4;
/// The largest t whose exponential is a float.
pub const LARGEST_LOG: f64 = 709.0;

/// With more numbers than this in the data, an asymptote costs so much that it is the last bound to be tried.
const FEW_ROWS: usize = 4;

/// A way to make the hat over a cell smaller.
pub enum Next {
    Curvature,
    Slopes,
    Height,
    /// The height, by the mean value theorem.
    Centred,
    /// A power law over all of it.
    Outer(Path),
    /// At a point that is evaluated.
    Split(f64),
    /// At one that is not.
    Cut(f64),
    /// At one where g is unbounded.
    Pole(f64),
}

/// They are lent to the hat, which would otherwise copy all of their room as it moves.
pub type Cells = ArrayVec<Cell, MOST_CELLS>;

/// Where a draw may fall, in t.
pub struct Frame {
    pub warp: Warp,
    /// What the cells cover, but for a pole at an end.
    pub range: [f64; 2],
    pub support: [f64; 2],
    /// Mass beyond these is out of the reach of a draw's type, and for the staircase to judge.
    pub limits: [f64; 2],
    /// Only integers count.
    pub is_whole: bool,
}

pub struct Hat<'a> {
    pub curve: &'a dyn Warped,
    pub frame: &'a Frame,
    pub cells: &'a mut Cells,
    /// The highest point that has been seen. Areas are multiples of e^top.h.
    pub top: Point,
    /// About a standard deviation, there.
    pub scale: f64,
    /// How far from the top the curvature is likely to have changed. With much data, that is many deviations.
    pub reach: f64,
    /// Trials are cheap and the top is broad, so a flat hat over a wide middle costs less than tight bounds do.
    pub is_thrifty: bool,
}

/// The distance over which g changes by about a half, as far as its derivatives tell.
pub fn deviation(point: Point, most: f64) -> f64 {
    (1.0 / sqrt(point.curve.abs()).max(point.slope.abs())).min(most)
}

impl<'a> Hat<'a> {
    /// Nothing if a mass at an end is for the staircase to judge.
    pub fn new(curve: &'a dyn Warped, frame: &'a Frame, top: Point, cells: &'a mut Cells) -> Option<Self> {
        let Frame { warp, range, is_whole, .. } = *frame;
        let plain = warp.variable == Variable::Plain;
        let widest = (0.25 * (range[1] - range[0])).min(if plain { 1e3 * (1.0 + top.x.abs()) } else { 2.0 });
        let scale = deviation(top, widest).max(if is_whole { 1.0 } else { 0.0 });
        let reach =
            if plain { scale * (2.0 * sqrt(warp.rows as f64)).max(4.0) } else { (3.0 * scale).max(2.0) };
        let mut hat = Self { curve, frame, cells, top, scale, reach, is_thrifty: false };
        let is_thrifty =
            hat.has_few_rows() && !warp.concave && scale > if plain { 0.05 * top.x.abs() } else { 0.3 };
        hat.is_thrifty = is_thrifty;
        let may_have_pole = plain && !is_whole && hat.has_few_rows();
        if let Some(place) = may_have_pole.then(|| poles::ahead(curve, top, range)).flatten() {
            return hat.around_pole(place);
        }
        let flanks = [0, 1].mapped(|side| {
            let outwards = 2.0 * side as f64 - 1.0;
            let flank = hat.rounded(top.x + outwards * scale * if is_thrifty { WIDE_FLANK } else { FLANK });
            ((range[side] - flank) * outwards > 0.5 * scale).then(|| hat.knot(flank)).flatten()
        });
        let looks_concave = flanks.into_iter().flatten().chain([top]).all(|point| point.curve <= 0.0);
        let curvature = match () {
            () if warp.concave => Bound { most: 0.0, over: range },
            () if is_thrifty && !looks_concave => Bound::NONE,
            () => Bound { most: hat.most_curvature(range), over: range },
        };
        for (side, (end, flank)) in range.into_iter().zip(flanks).enumerate() {
            let last = hat.last(side, curvature.most > 0.0)?;
            let ordered =
                |inner: Point, outer: Point| if side == 0 { [outer, inner] } else { [inner, outer] };
            hat.cells.extend(flank.map(|flank| Cell::new(ordered(top, flank), curvature)));
            let outermost = ordered(flank.unwrap_or(top), last);
            if outermost[0].x < outermost[1].x {
                hat.cells.push(Cell::new(outermost, if last.x == end { curvature } else { Bound::NONE }));
            }
            if is_whole && side == 1 && end.is_finite() {
                hat.cells.push(Cell::new([last; 2], curvature));
            }
            hat.top = [flank.unwrap_or(top), last].into_iter().fold(hat.top, higher);
        }
        // One bound serves both of the cells at the top.
        if !is_thrifty && curvature.most * scale * scale > 1.0 {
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

    /// The first cells where the climb led to a pole. How near it came says little of where the mass is, and a power law
    /// bounds a wide cell as cheaply as a narrow one.
    fn around_pole(mut self, place: f64) -> Option<Self> {
        let width = (POLE_FLANK * (self.top.x - place).abs()).min(place.abs().max(1.0)).max(self.scale);
        for side in 0..2 {
            let (outwards, last) = (2.0 * side as f64 - 1.0, self.last(side, true)?);
            let flank = ((last.x - place) * outwards > 1.5 * width)
                .then(|| self.knot(place + outwards * width))
                .flatten();
            let mut inner = pole(place);
            for outer in flank.into_iter().chain([last]) {
                self.cells
                    .push(Cell::new(if side == 0 { [outer, inner] } else { [inner, outer] }, Bound::NONE));
                inner = outer;
            }
        }
        self.reach = self.reach.max(width);
        self.refit();
        Some(self)
    }

    /// The point at an end of the range, which is evaluated only if it `may_rise` there.
    fn last(&self, side: usize, may_rise: bool) -> Option<Point> {
        let (end, bound) = (self.frame.range[side], self.frame.support[side]);
        if self.frame.is_whole && end.is_finite() {
            return self.knot(end);
        } else if !(end.is_finite() && may_rise) {
            return Some(unseen(end));
        }
        // The few floats beyond the range hold no mass to speak of unless g is rising steeply towards them.
        let last = self.curve.point(end);
        let is_steep = !(last.h < INFINITY) || last.slope * (bound - end) > 1e-5;
        // Nor may they hold a spike.
        (is_steep || !(last.h + 1.0..INFINITY).contains(&self.curve.h(bound)) || last.h < LOG_ZERO)
            .then_some(())?;
        Some(if is_steep { pole(bound) } else { last })
    }

    /// The point at `x`, unless it is a pole or a mass that only the staircase can judge.
    fn knot(&self, x: f64) -> Option<Point> {
        let point = self.curve.point(x);
        match () {
            () if point.h < INFINITY => Some(point),
            () if self.frame.is_whole => None,
            () if point.h.is_nan() && x != 0.0 => Some(point),
            () => (x.abs() < if self.is_plain() { 1e100 } else { 100.0 }).then(|| pole(x)),
        }
    }

    fn rounded(&self, x: f64) -> f64 {
        if self.frame.is_whole { floor(x + 0.5) } else { x }
    }

    pub fn is_plain(&self) -> bool {
        self.frame.warp.variable == Variable::Plain
    }

    pub fn has_few_rows(&self) -> bool {
        self.frame.warp.rows <= FEW_ROWS
    }

    pub fn measure(&self) -> Measure {
        Measure { level: self.top.h, mass: self.scale, is_whole: self.frame.is_whole }
    }

    fn refit(&mut self) {
        for index in 0..self.cells.len() {
            self.fit(index);
        }
    }

    fn fit(&mut self, index: usize) {
        let (measure, limits) = (self.measure(), self.frame.limits);
        let cell = &mut self.cells[index];
        cell.fit(measure);
        if cell.width() == INFINITY && !matches!(cell.reach, Reach::Under(_)) {
            let room = |piece: Piece| (limits[usize::from(piece.width > 0.0)] - piece.top).abs();
            if cell.area_beyond(room) > BEYOND_REACH * self.scale {
                cell.close();
            }
        } else if cell.ends[1].x > limits[1] && cell.ends[1].x < INFINITY {
            cell.close();
        }
    }

    fn most_curvature(&self, [left, right]: [f64; 2]) -> f64 {
        let curvatures = self.curve.curvatures(Interval::new(left, right));
        if curvatures.is_regular() && !curvatures.hi.is_nan() { curvatures.hi } else { INFINITY }
    }

    /// Makes the hat over a cell smaller. Nothing if that cannot be done.
    pub fn improve(&mut self, index: usize, next: Next) -> Option<()> {
        let cell = self.cells[index];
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
            Next::Centred => {
                self.cells[index].height = tighter(cell.height, self.curve.centred(range).hi);
                // It is dear, so where it gains little it waits for a much narrower cell.
                let has_helped = self.cells[index].height.most < cell.height.most - 0.7;
                self.cells[index].centred_below = cell.width() * if has_helped { 0.99 } else { 0.25 };
            }
            Next::Outer(path) => {
                self.cells[index].reach = self
                    .outer(&cell, path)
                    .or_else(|| self.outer(&cell, light(&cell, path)?))
                    .map_or(Reach::Failed, Reach::Under)
            }
            Next::Split(x) if self.frame.is_whole => {
                // A cell with no integer inside is exact already.
                return if cell.width() < 2.0 {
                    Some(())
                } else {
                    self.split(index, self.knot(self.rounded(x).max(range[0] + 1.0).min(range[1] - 1.0))?)
                };
            }
            Next::Split(x) => return self.split(index, self.knot(x)?),
            Next::Cut(x) => return self.split(index, unseen(x)),
            Next::Pole(x) => return self.split(index, pole(x)),
        }
        self.fit(index);
        Some(())
    }

    fn outer(&self, cell: &Cell, path: Path) -> Option<Outer> {
        let side = usize::from(path.heads_right());
        let limit = match path {
            Path::Inwards { .. } if self.is_plain() => path.at(INFINITY),
            // The floats of x are as coarse as those of a t near 1.
            Path::Inwards { pole, .. } => pole + f64::EPSILON * pole.abs().max(1.0),
            _ => self.frame.limits[side],
        };
        // A line that starts under g was lost in the rounding of terms that cancel.
        let start = cell.ends[1 - side].h;
        Outer::new(self.curve, path, limit, self.is_plain())
            .filter(|outer| outer.is_resolved(self.curve, self.top.h + ln(self.scale)))
            .filter(|outer| !(start > outer.line.start + 1e-6 && start < INFINITY))
    }

    /// The size of t up to which a tail is bounded. Beyond that it is taken to go on as it leads up to there.
    fn farthest(&self) -> f64 {
        if self.is_plain() { f64::MAX } else { LARGEST_LOG }
    }

    /// Nothing if the tail is low but does not fall, so that its mass may be infinite.
    fn is_negligible_tail(&self, range: [f64; 2], most: f64) -> Option<bool> {
        let least = self.top.h + ln(self.scale) + LOG_NEGLIGIBLE;
        if !(most + ln(self.farthest()) < least) {
            return Some(false);
        }
        // The mass for each unit of ln|x|, at two places where a square does not yet overflow.
        let level = |log: f64| {
            let (t, stretch) = if self.is_plain() { (exp(log), log) } else { (log, 0.0) };
            self.curve.h(if range[0] == -INFINITY { -t } else { t }) + stretch
        };
        let near = level(230.0);
        (near < least - 1e6 || level(345.0) < near - 1.0).then_some(true)
    }

    fn split(&mut self, index: usize, point: Point) -> Option<()> {
        let cell = self.cells[index];
        let inside =
            point.x > cell.ends[0].x && point.x < cell.ends[1].x && point.x.abs() < self.farthest().max(1e6);
        (inside && point.x > self.frame.limits[0] && point.x < self.frame.limits[1]).then_some(())?;
        self.cells.try_push(cell.part([point, cell.ends[1]])).ok()?;
        self.cells[index] = cell.part([cell.ends[0], point]);
        if is_usable(point) && point.h > self.top.h + 1.0 {
            (self.top, self.scale) =
                (point, deviation(point, self.reach).max(f64::from(u8::from(self.frame.is_whole))));
            self.refit();
        } else {
            self.fit(index);
            self.fit(self.cells.len() - 1);
        }
        Some(())
    }
}

fn higher(a: Point, b: Point) -> Point {
    if is_usable(b) && b.h > a.h { b } else { a }
}

/// A straight path in place of one that failed, if the tail falls as an exponential would.
fn light(cell: &Cell, failed: Path) -> Option<Path> {
    let Path::Outwards { distance, .. } = failed else { return None };
    let start = cell.ends[usize::from(distance < 0.0)];
    (start.slope * distance < -4.0)
        .then(|| Path::Straight { start: start.x, rate: Asymptote::steady_rate(distance) })
}
