//! Measured tables: functions that go through knots.
//!
//! An enclosure looks at every knot in its range. Set-up halves its ranges, so that comes to a few passes over the
//! table, and needs no memory.

use super::numbers::Numbers;
use crate::number::math::{exp, ln, ln_1p};
use crate::number::{Function, Interval, Real};

const INFINITY: f64 = f64::INFINITY;

/// What lies between two knots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Join {
    /// A straight line.
    Line,
    /// A line that is straight in log-log, or zero if an end is.
    Power,
    /// One height.
    Level,
}

impl Join {
    /// The function of `rvg::math` that joins knots so.
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "interp",
            Self::Power => "interp_log",
            Self::Level => "histogram",
        }
    }
}

/// A table. Where a place is repeated it jumps, and has the later height.
#[derive(Clone, Copy, Debug)]
pub struct Knots<'a> {
    /// What lies between two knots.
    pub join: Join,
    /// Where they are, in order.
    pub places: Numbers<'a>,
    /// One for each knot, or for each bin between two if they are joined by levels.
    pub heights: Numbers<'a>,
}

/// A number that proofs about a table rest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// The first place.
    Start,
    /// The last place.
    End,
    /// The number of knots.
    Count,
    /// The least height.
    Lowest,
    /// The least change of height from one knot to the next.
    LeastRise,
    /// The largest.
    MostRise,
    /// The number of jumps.
    Jumps,
}

/// The part of a table between two knots.
#[derive(Clone, Copy)]
pub(crate) struct Segment {
    pub join: Join,
    pub ends: [f64; 2],
    pub heights: [f64; 2],
}

/// ln(b / a), even if they are close or the quotient overflows.
#[inline]
pub(crate) fn ln_ratio(a: f64, b: f64) -> f64 {
    if b > 0.5 * a && b < 2.0 * a { ln_1p((b - a) / a) } else { ln(b) - ln(a) }
}

impl Segment {
    /// The one between two knots.
    #[inline(always)]
    pub fn new(join: Join, ends: [f64; 2], heights: [f64; 2]) -> Self {
        let vanishes = join == Join::Power && (heights[0] == 0.0 || heights[1] == 0.0);
        Self { join, ends, heights: if vanishes { [0.0; 2] } else { heights } }
    }

    fn is_level(self) -> bool {
        self.heights[0] == self.heights[1]
    }

    /// The exponent of a power.
    pub fn exponent(self) -> f64 {
        ln_ratio(self.heights[0], self.heights[1]) / ln_ratio(self.ends[0], self.ends[1])
    }

    /// A value or a derivative, and the size that its rounding is relative to.
    #[inline]
    fn local(self, order: u8, u: f64) -> [f64; 2] {
        let Self { ends: [left, right], heights: [first, last], .. } = self;
        if self.is_level() {
            return [if order == 0 { first } else { 0.0 }, 0.0];
        } else if self.join == Join::Power {
            let (exponent, log) = (self.exponent(), ln(first));
            let value = exp(log + exponent * ln_ratio(left, u));
            let size = value * 1e4 * (1.0 + exponent.abs()).min(1e3);
            return (0..order).map(f64::from).fold([value, size], |[value, size], k| {
                [value * (exponent - k) / u, size * (exponent.abs() + k) / u]
            });
        }
        match order {
            0 => {
                let parts = [(right - u) / (right - left) * first, (u - left) / (right - left) * last];
                [parts[0] + parts[1], parts[0].abs() + parts[1].abs()]
            }
            1 => [(last - first) / (right - left); 2],
            _ => [0.0; 2],
        }
    }

    /// The height at a point of it.
    #[inline]
    pub fn at(self, u: f64) -> f64 {
        let [first, last] = self.heights;
        match () {
            () if u == self.ends[0] => first,
            () if u == self.ends[1] => last,
            () => self.local(0, u)[0].max(first.min(last)).min(first.max(last)),
        }
    }

    fn enclose(self, order: u8, u: f64) -> Interval {
        let [first, last] = self.heights;
        if order == 0 && (u == self.ends[0] || u == self.ends[1]) {
            return Interval::point(self.at(u));
        }
        let [value, size] = self.local(order, u);
        if self.is_level() || (order > 1 && self.join == Join::Line) {
            return Interval::point(value);
        }
        let error = 4.0 * f64::EPSILON * size.abs() + f64::MIN_POSITIVE;
        let result =
            if error < INFINITY { Interval::new(value - error, value + error) } else { Interval::ENTIRE };
        match order {
            0 => result.within(first.min(last), first.max(last)),
            1 => result.on_side(last - first),
            _ => result,
        }
    }

    /// Every derivative is monotone on a segment.
    fn over(self, order: u8, u: Interval) -> Interval {
        let (left, right) = (u.lo.max(self.ends[0]), u.hi.min(self.ends[1]));
        let first = self.enclose(order, left);
        let is_constant = left == right || (order != 0 && self.join != Join::Power);
        if is_constant { first } else { first.hull(self.enclose(order, right)) }
    }
}

impl<'a> Knots<'a> {
    /// The table as a function, or its derivative of some order. Over an interval, that is unbounded at a jump in each
    /// lower derivative from the one numbered `first_marked`.
    #[inline]
    pub fn derivative(self, order: u8, first_marked: u8) -> impl Function + 'a {
        Derivative { knots: self, order, first_marked }
    }

    /// Whether it has a segment, and as many heights as it needs.
    #[inline]
    pub(crate) fn is_whole(self) -> bool {
        self.places.len() >= 2
            && self.places.len() == self.heights.len() + usize::from(self.join == Join::Level)
    }

    /// The segment that starts at a knot.
    #[inline(always)]
    pub(crate) fn segment(self, index: usize) -> Segment {
        let heights =
            [self.heights.at(index), self.heights.at(index + usize::from(self.join != Join::Level))];
        Segment::new(self.join, [self.places.at(index), self.places.at(index + 1)], heights)
    }

    /// The segments that meet a range within the table, and are more than a point.
    pub(crate) fn segments(self, [left, right]: [f64; 2]) -> impl Iterator<Item = Segment> + 'a {
        let first = self.find(left);
        let last = if right < self.places.at(first + 1) { first } else { self.find(right) };
        (first..last + 1).map(move |i| self.segment(i)).filter(|segment| segment.ends[0] < segment.ends[1])
    }

    /// The index of the segment that holds a point of the table.
    fn find(self, u: f64) -> usize {
        let [_, end] = self.places.ends();
        self.places.partition_point(|place| place <= u && place < end).clamp(1, self.places.len() - 1) - 1
    }

    /// The height at a point; NaN outside the table.
    pub fn at(self, u: f64) -> f64 {
        self.derivative(0, 0).at(u)
    }

    /// One of the numbers that proofs rest on.
    #[inline]
    pub fn fact(self, fact: Fact) -> f64 {
        if !self.is_whole() {
            return f64::NAN;
        }
        let ends = self.places.ends();
        match fact {
            Fact::Start => ends[0],
            Fact::End => ends[1],
            Fact::Count => self.places.len() as f64,
            Fact::Lowest => self.heights.over_pairs(|_, next| next).least.min(self.heights.at(0)),
            Fact::LeastRise => self.heights.over_pairs(|own, next| next - own).least,
            Fact::MostRise => -self.heights.over_pairs(|own, next| own - next).least,
            Fact::Jumps => {
                let pairs = self.segments(ends).zip(self.segments(ends).skip(1));
                pairs.filter(|(before, after)| before.heights[1] != after.heights[0]).count() as f64
            }
        }
    }
}

struct Derivative<'a> {
    knots: Knots<'a>,
    order: u8,
    first_marked: u8,
}

impl Derivative<'_> {
    /// What a jump or a kink between two segments adds.
    fn marks(&self, before: Segment, after: Segment) -> Interval {
        let place = after.ends[0];
        let step = |order: u8| match order {
            0 => Interval::point(after.heights[0] - before.heights[1]),
            _ => after.enclose(order, place) - before.enclose(order, place),
        };
        // The slope of a mark has both signs.
        let sign = (self.first_marked..self.order).fold(Interval::point(0.0), |lower, order| {
            if lower.lo == 0.0 && lower.hi == 0.0 { step(order) } else { Interval::ENTIRE }
        });
        Interval::new(if sign.lo < 0.0 { -INFINITY } else { 0.0 }, if sign.hi > 0.0 { INFINITY } else { 0.0 })
    }
}

impl Function for Derivative<'_> {
    fn at(&self, u: f64) -> f64 {
        let knots = self.knots;
        if !(knots.is_whole() && u >= knots.places.at(0) && u <= knots.places.ends()[1]) {
            return f64::NAN;
        }
        let segment = knots.segment(knots.find(u));
        if self.order == 0 { segment.at(u) } else { segment.local(self.order, u)[0] }
    }

    fn over(&self, u: Interval) -> Interval {
        let knots = self.knots;
        if !knots.is_whole() {
            return Interval::EMPTY;
        }
        let [start, end] = knots.places.ends();
        u.on_domain(start, end, |u| {
            let (mut lo, mut hi, mut before) = (INFINITY, -INFINITY, None);
            for segment in knots.segments([u.lo, u.hi]) {
                let mut range = segment.over(self.order, u);
                if let Some(before) = before.replace(segment).filter(|_| self.order != 0) {
                    let marks = self.marks(before, segment);
                    range = Interval::new(range.lo + marks.lo, range.hi + marks.hi);
                }
                (lo, hi) = (lo.min(range.lo), hi.max(range.hi));
                if lo == -INFINITY && hi == INFINITY {
                    break;
                }
            }
            if lo <= hi { Interval { lo, hi, ..u } } else { u.unknown() }
        })
    }
}
