//! Measured tables in two coordinates.
//!
//! An enclosure looks at every cell in its range, as that of a table of knots does.

use super::knots::{Join, Knots};
use super::numbers::Numbers;
use crate::number::{Function, Interval, Real};

const INFINITY: f64 = f64::INFINITY;

/// A table that is level or bilinear on each cell.
#[derive(Clone, Copy, Debug)]
pub struct Grid<'a> {
    pub(crate) join: Join,
    /// The edges of the cells along each axis.
    pub(crate) places: [Numbers<'a>; 2],
    /// One for each cell if they are level, and otherwise for each corner.
    pub(crate) values: Numbers<'a>,
    /// Whether axis 0 is the second coordinate of the table as it was given.
    pub(crate) is_swapped: bool,
}

/// What is read from a [`Grid`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// Its derivative of some order along each axis. Over an interval, that is unbounded where a lower one jumps.
    Derivative(u8, u8),
    /// The first or the last place along an axis.
    End(usize, usize),
    /// How many values there are along axis 1.
    Stride,
    /// The cell along axis 0 that holds the first coordinate, and the weight there of the values after it.
    Row,
    /// That weight.
    Share,
}

/// A cell along one axis, and a share of its width.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub cell: usize,
    pub share: f64,
}

impl<'a> Grid<'a> {
    /// From the first coordinate's places with the values, and the second coordinate's places.
    #[inline]
    pub fn new(first: Knots<'a>, second: Knots<'a>, is_swapped: bool) -> Self {
        let places = if is_swapped { [second.places, first.places] } else { [first.places, second.places] };
        Self { join: first.join, places, values: first.heights, is_swapped }
    }

    /// How many values there are along an axis.
    #[inline]
    pub(crate) fn count(&self, axis: usize) -> usize {
        self.places[axis].len().saturating_sub(usize::from(self.join == Join::Level))
    }

    /// Whether it has a cell, and as many values as it needs.
    #[inline]
    pub(crate) fn is_whole(&self) -> bool {
        self.places[0].len().min(self.places[1].len()) >= 2
            && self.count(0).checked_mul(self.count(1)) == Some(self.values.len())
    }

    /// Where a coordinate is, if it is within the table.
    #[inline]
    pub(crate) fn place(&self, axis: usize, u: f64) -> Option<Place> {
        let (places, [start, end]) = (self.places[axis], self.places[axis].ends());
        let cell = places.partition_point(|place| place <= u).clamp(1, places.len() - 1) - 1;
        (u >= start && u <= end).then(|| self.within(axis, cell, u))
    }

    #[inline]
    fn width(&self, axis: usize, cell: usize) -> f64 {
        self.places[axis].at(cell + 1) - self.places[axis].at(cell)
    }

    /// The nearest place in a cell.
    #[inline]
    fn within(&self, axis: usize, cell: usize, u: f64) -> Place {
        Place { cell, share: ((u - self.places[axis].at(cell)) / self.width(axis, cell)).clamp(0.0, 1.0) }
    }

    #[inline]
    fn value(&self, i: usize, j: usize) -> f64 {
        self.values.at(if self.is_swapped { j * self.count(0) + i } else { i * self.count(1) + j })
    }

    /// A derivative within one cell.
    #[inline]
    pub(crate) fn local(&self, orders: [u8; 2], [a, b]: [Place; 2]) -> f64 {
        if self.join == Join::Level {
            return if orders == [0, 0] { self.value(a.cell, b.cell) } else { 0.0 };
        }
        let along = |axis: usize, place: Place, first: f64, last: f64| match orders[axis] {
            0 => ((1.0 - place.share) * first + place.share * last).max(first.min(last)).min(first.max(last)),
            1 => (last - first) / self.width(axis, place.cell),
            _ => 0.0,
        };
        let row = |i: usize| along(1, b, self.value(i, b.cell), self.value(i, b.cell + 1));
        along(0, a, row(a.cell), row(a.cell + 1))
    }

    /// The value at a point; NaN outside the table.
    pub fn at(&self, u: f64, v: f64) -> f64 {
        self.reading(Reading::Derivative(0, 0), u, v)
    }

    fn reading(&self, reading: Reading, u: f64, v: f64) -> f64 {
        let read = || match reading {
            Reading::Derivative(a, b) => Some(self.local([a, b], [self.place(0, u)?, self.place(1, v)?])),
            Reading::End(axis, side) => Some(self.places[axis].ends()[side]),
            Reading::Stride => Some(self.count(1) as f64),
            Reading::Row => Some(self.place(0, u).map_or(0, |place| place.cell) as f64),
            Reading::Share => {
                Some(if self.join == Join::Level { 0.0 } else { 1.0 } * self.place(0, u)?.share)
            }
        };
        self.is_whole().then(read).flatten().unwrap_or(f64::NAN)
    }

    /// The least and the greatest of a derivative over the part of a box that is in the table; NaN if there is none.
    fn range(&self, orders: [u8; 2], sides: [[f64; 2]; 2]) -> [f64; 2] {
        let cells = |axis: usize| {
            let ([lo, hi], [start, end]) = (sides[axis], self.places[axis].ends());
            (lo <= hi).then_some([self.place(axis, lo.max(start))?.cell, self.place(axis, hi.min(end))?.cell])
        };
        let Some((rows, columns)) = self.is_whole().then(|| cells(0).zip(cells(1))).flatten() else {
            return [f64::NAN; 2];
        };
        // The first order that a jump or a kink leaves without a bound.
        let rough = if self.join == Join::Level { 1 } else { 2 };
        if (orders[0] >= rough && rows[0] != rows[1]) || (orders[1] >= rough && columns[0] != columns[1]) {
            return [-INFINITY, INFINITY];
        } else if orders[0].max(orders[1]) >= rough {
            return [0.0; 2];
        }
        let (mut lo, mut hi) = (INFINITY, -INFINITY);
        // On a cell, each is at its extremes in corners.
        let ends = if self.join == Join::Level { 1 } else { 2 };
        for (i, x) in (rows[0]..=rows[1]).flat_map(|i| sides[0][..ends].iter().map(move |&x| (i, x))) {
            let a = self.within(0, i, x);
            for j in columns[0]..=columns[1] {
                for &y in &sides[1][..ends] {
                    let value = self.local(orders, [a, self.within(1, j, y)]);
                    (lo, hi) = (lo.min(value), hi.max(value));
                }
            }
        }
        let is_exact = ends == 1 || (sides[0][0] == sides[0][1] && sides[1][0] == sides[1][1]);
        let error = if is_exact { 0.0 } else { 8.0 * f64::EPSILON * hi.max(-lo) };
        [if lo >= 0.0 { (lo - error).max(0.0) } else { lo - error }, hi + error]
    }

    /// A derivative at two coordinates that both vary.
    #[inline]
    pub fn read<T: Real>(&self, reading: Reading, u: T, v: T) -> T {
        let (Reading::Derivative(a, b), mut second) = (reading, [f64::NAN; 2]) else { return u.unknown() };
        // These zeros carry what is known of where each is defined and within the table.
        let inside = u.apply(&Inside(self, 0)) + v.apply(&Inside(self, 1));
        let zero = v.stepwise(|range| {
            second = range;
            [0.0; 2]
        });
        u.stepwise(|first| self.range([a, b], [first, second])) + (zero + inside)
    }

    /// A reading as a function of the first coordinate, with the second fixed.
    #[inline]
    pub fn section(self, reading: Reading, v: f64) -> impl Function + 'a {
        Section { grid: self, reading, v }
    }
}

/// Zero where the coordinate along an axis is within a table, and NaN elsewhere.
struct Inside<'a>(&'a Grid<'a>, usize);

impl Function for Inside<'_> {
    fn at(&self, u: f64) -> f64 {
        if self.over(Interval::point(u)).is_defined() { 0.0 } else { f64::NAN }
    }

    fn over(&self, u: Interval) -> Interval {
        let [start, end] = if self.0.is_whole() { self.0.places[self.1].ends() } else { [0.0; 2] };
        u.on_domain(start, end, |u| u.stepwise(|_| [0.0; 2]))
    }
}

struct Section<'a> {
    grid: Grid<'a>,
    reading: Reading,
    v: f64,
}

impl Function for Section<'_> {
    fn at(&self, u: f64) -> f64 {
        self.grid.reading(self.reading, u, self.v)
    }

    fn over(&self, u: Interval) -> Interval {
        match self.reading {
            Reading::Derivative(a, b) if self.grid.is_whole() => {
                let [start, end] = self.grid.places[0].ends();
                u.on_domain(start, end, |u| u.stepwise(|first| self.grid.range([a, b], [first, [self.v; 2]])))
            }
            _ if u.lo == u.hi => Interval::point(self.at(u.lo)),
            _ => u.unknown(),
        }
    }
}
