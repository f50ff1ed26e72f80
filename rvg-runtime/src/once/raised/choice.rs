//! What to do next about a cell whose hat is too large.
//!
//! A point costs a pass over the data, and a bound several. So a cell is split while the bounds that it inherits
//! still let it make headway, and they are found again only when they do not.

use super::cell::{Cell, Reach};
use super::climb::is_usable;
use super::hat::{Hat, LARGEST_LOG, Next, deviation};
use super::outer::Path;
use super::poles;
use crate::number::ShortArray;
use crate::number::floats::split;
use crate::number::math::{exp, sqrt};

const INFINITY: f64 = f64::INFINITY;

/// A bound on the curvature that bends g by more than this over a cell would take many splits to be of use.
const LOOSE_BEND: f64 = 1e3;
/// Unless it is within this factor of the truth.
const LOOSE: f64 = 30.0;
/// An asymptote is worth its cost inside the range only for a hat that is this many times the mass.
const VAST: f64 = 100.0;

impl Hat<'_> {
    pub fn next(&self, cell: &Cell) -> Next {
        if cell.width() == INFINITY {
            return self.next_in_tail(cell, usize::from(cell.ends[0].x == -INFINITY));
        }
        let usable = cell.ends.mapped(is_usable);
        let inner = usize::from(if !usable[0] && !usable[1] {
            cell.ends[1].x < self.top.x
        } else {
            !usable[0] || (usable[1] && cell.ends[1].h > cell.ends[0].h)
        });
        self.next_by_pole(cell, inner).unwrap_or_else(|| self.next_within(cell, inner))
    }

    fn next_by_pole(&self, cell: &Cell, inner: usize) -> Option<Next> {
        (!self.frame.is_whole).then_some(())?;
        let [left, right] = cell.range();
        // A quotient that is 0 / 0 at zero is no better bounded there than a pole.
        let is_blind =
            self.is_plain() && cell.height.most == INFINITY && !cell.height.is_stale([left, right]);
        let is_pole = cell.ends.mapped(|end| end.h == INFINITY || (is_blind && end.x == 0.0));
        let (pole, distance) = if is_pole[0] { (left, right - left) } else { (right, left - right) };
        match is_pole {
            [true, true] => Some(Next::Split(left.midpoint(right))),
            [false, false] if cell.open_area() < INFINITY => None,
            [false, false] if is_blind && left < 0.0 && right > 0.0 => Some(Next::Split(0.0)),
            [false, false] => poles::ahead(self.curve, cell.ends[inner], [left, right]).map(Next::Pole),
            _ if matches!(cell.reach, Reach::Untried) => Some(Next::Outer(Path::Inwards { pole, distance })),
            _ if cell.height.is_stale([left, right]) => Some(Next::Height),
            _ => Some(Next::Split(pole + 0.2 * distance)),
        }
    }

    /// The way from the `inner` end of a cell to the end of the support beyond it, unless that was tried.
    fn path_out(&self, cell: &Cell, inner: usize) -> Option<Path> {
        let (start, end, outwards) = (cell.ends[inner].x, self.frame.support[1 - inner], [1.0, -1.0][inner]);
        let distance = outwards * ((start - self.top.x) * outwards).max(self.scale);
        matches!(cell.reach, Reach::Untried).then_some(())?;
        Some(match () {
            () if self.frame.range[1 - inner].is_finite() => {
                (!self.frame.is_whole).then_some(Path::Inwards { pole: end, distance: start - end })?
            }
            () if !self.is_plain() => Path::Straight { start, rate: outwards },
            // Terms cancel most plainly in powers of x itself.
            () if (0.7..2.0).contains(&(start / distance)) => Path::Outwards { centre: 0.0, distance: start },
            () => Path::Outwards { centre: start - distance, distance },
        })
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
        let is_loose = curvature * width * width > LOOSE_BEND && !(curvature < LOOSE * end.curve.abs());
        let share = if self.has_few_rows() { 0.4 } else { 1.0 / 3.0 };
        let split = Next::Split(at((share * width).max(stride).min(0.5 * width)));
        match () {
            () if self.is_thrifty
                && curvature == INFINITY
                && cell.height.most == INFINITY
                && cell.height.is_stale(range) =>
            {
                Next::Height
            }
            () if makes_headway => Next::Split(at(stride.min(0.5 * width).min(4.0 * distance + self.reach))),
            () if is_far && cell.height.is_stale(range) => Next::Height,
            () if width > 3.0 * self.reach.max(distance) => {
                self.jump(cell, inner).unwrap_or(Next::Split(at(self.reach.max(distance))))
            }
            // Of the bounds of a short formula, this one is by far the cheapest.
            () if self.has_few_rows()
                && (is_loose || curvature == INFINITY)
                && cell.height.has_shrunk(range, 1.3) =>
            {
                Next::Height
            }
            () if cell.curvature.is_stale(range) => Next::Curvature,
            () if !is_loose && curvature < INFINITY => split,
            () if cell.slopes[0].is_stale(range) => Next::Slopes,
            () if cell.height.is_stale(range) => Next::Height,
            () if !self.has_few_rows() => split,
            // Terms that cancel defeat intervals long before they do these two.
            () if width < cell.centred_below && cell.open_area() > 4.0 * cell.guess => Next::Centred,
            () => self
                .path_out(cell, inner)
                .filter(|_| slope <= 0.0 && curvature == INFINITY && !(cell.open_area() < VAST * self.scale))
                .map_or(split, Next::Outer),
        }
    }

    /// Cuts off as much of a low cell as its flat hat makes small, if that is far.
    fn jump(&self, cell: &Cell, inner: usize) -> Option<Next> {
        let from = cell.ends[inner].x;
        let step = 0.1 * self.scale * exp(self.top.h - cell.height.most);
        let is_far = step > 4.0 * (from - self.top.x).abs()
            && step < 0.5 * cell.width()
            && self.is_plain()
            && !self.frame.is_whole;
        is_far.then(|| Next::Cut(from + if inner == 0 { step } else { -step }))
    }

    fn next_in_tail(&self, cell: &Cell, inner: usize) -> Next {
        let (end, range) = (cell.ends[inner], cell.range());
        let (distance, plain) = ((end.x - self.top.x).abs(), self.is_plain());
        let last = if plain || end.x > LARGEST_LOG - 2.0 { INFINITY } else { LARGEST_LOG - 1.0 };
        let at = |step: f64| Next::Split(if inner == 0 { last.min(end.x + step) } else { end.x - step });
        let (seen, falls) = (is_usable(end), cell.inward(inner) < 0.0);
        let is_concave = seen && cell.curvature.most <= 0.0;
        // Over data, intervals have had their turn first.
        let is_spent =
            !cell.height.is_stale(range) && !(cell.height.most < end.h + 50.0) && end.h < self.top.h - 60.0;
        let is_far = match self.has_few_rows() {
            true => distance > 30.0 * self.reach,
            false => {
                (is_spent && distance > 8.0 * self.reach)
                    || (seen && distance > if plain { 1e9 } else { 30.0 } * self.reach)
            }
        };
        // Beside a sharp top, the terms of an asymptote are still far larger than their sum.
        let is_clear = self.is_thrifty || (self.has_few_rows() && (plain || distance >= 0.7 * self.reach));
        if seen && falls && !plain && !is_concave && is_clear && cell.slopes[inner].is_stale(range) {
            return Next::Slopes;
        } else if !is_concave
            && (is_far || (is_clear && (falls || !seen)))
            && let Some(path) = self.path_out(cell, inner)
        {
            return Next::Outer(path);
        }
        match () {
            () if seen && cell.curvature.most <= 0.0 => {
                at((2.0 * deviation(end, INFINITY)).clamp(0.5 * distance, 4.0 * distance + self.scale))
            }
            () if distance < 0.7 * self.reach => at(self.reach - distance),
            () if matches!(cell.reach, Reach::Under(_)) => at(1.5 * distance),
            () if seen && !falls => at(distance),
            () if self.has_few_rows() && !is_far => at(if plain { 3.0 } else { 1.0 } * distance),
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
