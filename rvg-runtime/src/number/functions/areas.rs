//! The areas under a measured table, and the points that divide them.

use super::knots::{Join, Knots, Segment, ln_ratio};
use super::numbers::{Tally, real, with_slice};
use crate::number::floats::{lesser, within};
use crate::number::math::{exp, exp_m1, ln, ln_1p, sqrt};

impl Segment {
    /// Its part in a range that it meets.
    #[inline(always)]
    pub fn cut(self, [left, right]: [f64; 2]) -> Self {
        if self.ends[0] >= left && self.ends[1] <= right {
            return self;
        }
        let ends = [self.ends[0].max(left), self.ends[1].min(right)];
        Self { ends, heights: [self.at(ends[0]), self.at(ends[1])], ..self }
    }

    #[inline(always)]
    pub fn area(self) -> f64 {
        self.measured().0
    }

    #[inline(always)]
    pub fn spread(self) -> Spread {
        self.measured().1
    }

    /// Its area, and how that is spread if it has any.
    #[inline(always)]
    pub fn measured(self) -> (f64, Spread) {
        let Self { ends: ends @ [left, right], heights: [first, last], join } = self;
        let straight = 0.5 * (first + last) * (right - left);
        let [area, shape] = match join {
            Join::Line if first + last > 0.0 => [straight, first / (first + last)],
            Join::Power if first > 0.0 && left < right => self.of_power(),
            _ => [straight, 0.5],
        };
        (area, Spread { join, ends, shape })
    }

    /// In ln x it is an exponential, which runs between its two values of x·y.
    #[inline]
    fn of_power(self) -> [f64; 2] {
        let Self { ends: [left, right], heights: [first, last], .. } = self;
        let (span, start, end) = (ln_ratio(left, right), first * left, last * right);
        let ratio = end / start;
        if start.is_normal() && end.is_normal() && ratio.is_normal() {
            // The rounding of the ratio cancels between its logarithm and its distance from 1.
            let rise = ln(ratio);
            return [start * if ratio == 1.0 { 1.0 } else { (ratio - 1.0) / rise } * span, rise / span];
        }
        let rise = ln_ratio(first, last) + span;
        [
            start.max(end) * span * if rise == 0.0 { 1.0 } else { -exp_m1(-rise.abs()) / rise.abs() },
            rise / span,
        ]
    }
}

/// The distribution within one segment.
#[derive(Clone, Copy)]
pub(crate) struct Spread {
    pub join: Join,
    pub ends: [f64; 2],
    /// For a line, the first height over the sum of both. For a power, the power of x that its area goes with.
    pub shape: f64,
}

impl Spread {
    /// The point that has this `share` of the area below it, which is above 0 and at most 1.
    #[inline(always)]
    pub fn quantile(self, share: f64) -> f64 {
        let Self { join, ends: [left, right], shape } = self;
        let x = match join {
            Join::Level => left + (right - left) * share,
            Join::Line => {
                // The root of the quadratic, in a form in which nothing cancels.
                let height = sqrt((1.0 - share) * shape * shape + share * (1.0 - shape) * (1.0 - shape));
                left + (right - left) * (share / (shape + height))
            }
            Join::Power => self.quantile_of_power(share),
        };
        within(x, self.ends)
    }

    fn quantile_of_power(self, share: f64) -> f64 {
        let Self { ends: [left, right], shape: power, .. } = self;
        let span = ln_ratio(left, right);
        // A steep rise is taken from its top, so that nothing overflows.
        let (start, step) = match power * span {
            0.0 => (left, share * span),
            rise if rise > 1.0 => (right, ln(share + (1.0 - share) * exp(-rise)) / power),
            rise => (left, ln_1p(share * exp_m1(rise)) / power),
        };
        let half = exp(0.5 * step);
        start * half * half
    }

    /// The share of the area below a point of it.
    pub fn share_below(self, x: f64) -> f64 {
        let Self { join, ends: [left, right], shape } = self;
        if join != Join::Power {
            let t = (x - left) / (right - left);
            return t * (shape * (2.0 - t) + (1.0 - shape) * t);
        }
        let (part, span) = (ln_ratio(left, x), ln_ratio(left, right));
        match -shape.abs() {
            0.0 => part / span,
            fall => exp(shape.max(0.0) * (part - span)) * exp_m1(fall * part) / exp_m1(fall * span),
        }
    }
}

impl<'a> Knots<'a> {
    /// The first and the last segment that reach into a range within the table.
    #[inline(always)]
    fn span(self, [left, right]: [f64; 2]) -> [usize; 2] {
        let ([start, end], before) = (self.places.ends(), self.places.len() - 1);
        let first = if left == start { 1 } else { self.places.partition_point(|place| place <= left) };
        let last = if right == end { before } else { self.places.partition_point(|place| place < right) };
        [first.saturating_sub(1), last.saturating_sub(1)]
    }

    /// The segments from one index up to another.
    #[inline(always)]
    fn part(self, from: usize, to: usize) -> Self {
        let heights = self.heights.part(from..to + usize::from(self.join != Join::Level));
        Self { places: self.places.part(from..to + 1), heights, ..self }
    }

    /// The parts of its segments in a range within it. Some may be points.
    #[inline(always)]
    fn cut(self, range: [f64; 2]) -> impl DoubleEndedIterator<Item = Segment> + 'a {
        let [first, last] = self.span(range);
        (first..last + 1).map(move |index| self.segment(index).cut(range))
    }

    /// Those that are more than a point.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn listed(self, range: [f64; 2]) -> alloc::vec::Vec<Segment> {
        let [first, last] = self.span(range);
        let (Self { join, places, heights }, mut has_points) = (self.part(first, last + 1), false);
        let mut segments: alloc::vec::Vec<_> = with_slice!(places, |xs| with_slice!(heights, |ys| {
            let heights = ys.iter().zip(&ys[usize::from(join != Join::Level)..]);
            let segments = xs.iter().zip(&xs[1..]).zip(heights).map(|((&left, &right), (&first, &last))| {
                has_points |= left == right;
                Segment::new(join, [real(left), real(right)], [real(first), real(last)])
            });
            segments.collect()
        }));
        for index in [0, last - first] {
            segments[index] = segments[index].cut(range);
        }
        if has_points {
            segments.retain(|segment| segment.ends[0] < segment.ends[1]);
        }
        segments
    }

    /// The area of all of a table that has straight segments and the right lengths. It is not finite if a number of it
    /// is not, and NaN if its knots are out of order or a height is negative.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn straight_area(self) -> f64 {
        let Tally { least, sum } = with_slice!(self.places, |xs| with_slice!(self.heights, |ys| {
            let (count, next) = (xs.len() - 1, usize::from(self.join != Join::Level));
            Tally::of([&xs[..count], &xs[1..]], [ys, &ys[next..]], |[left, right], [first, last]| {
                [lesser(right - left, last), (right - left) * (first + last)]
            })
        }));
        if least >= 0.0 && (self.heights.len() == 0 || self.heights.at(0) >= 0.0) {
            0.5 * sum
        } else {
            f64::NAN
        }
    }

    /// The same over a range within its ends, and whether the rest of the table is as sound. That is one pass too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn straight_area_over(self, range: [f64; 2]) -> (f64, bool) {
        let ([first, last], count) = (self.span(range), self.places.len() - 1);
        if !(first <= last && last < count) {
            return (f64::NAN, false);
        }
        let mut areas = [0.0; 3];
        for (area, [from, to]) in
            areas.iter_mut().zip([[0, first + 1], [last.min(first + 1), last], [last, count]])
        {
            *area = self.part(from, to).straight_area();
        }
        let [before, mut inner, after] = areas;
        for index in [first, last].into_iter().take(1 + usize::from(first < last)) {
            let segment = self.segment(index);
            let is_valid = segment.heights[0] >= 0.0 && segment.heights[1] >= 0.0;
            inner += if is_valid { segment.cut(range).area() } else { f64::NAN };
        }
        (inner, before + inner + after < f64::INFINITY)
    }

    /// The area over a range within a table that has no flaw.
    pub(crate) fn area(self, range: [f64; 2]) -> f64 {
        self.cut(range).map(Segment::area).sum()
    }

    /// The segment, cut to a range, in which the area from the start of that range passes `area`. It has some area
    /// of its own, if any has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn segment_past(self, range: [f64; 2], mut area: f64) -> Option<Segment> {
        let [first, last] = self.span(range);
        let front = self.segment(first).cut(range);
        area -= front.area();
        if area < 0.0 {
            return Some(front);
        }
        let inner = if first < last { self.part(first + 1, last).index_past(area) } else { None };
        match inner {
            Some(index) => Some(self.segment(first + 1 + index)),
            // That also takes what rounding has left over.
            None => self.cut(range).rfind(|segment| segment.area() > 0.0),
        }
    }

    #[inline(always)]
    fn index_past(self, mut area: f64) -> Option<usize> {
        let count = self.places.len() - 1;
        if self.join == Join::Power {
            return (0..count).position(|index| {
                area -= self.segment(index).area();
                area < 0.0
            });
        }
        let (mut twice, next) = (2.0 * area, usize::from(self.join != Join::Level));
        with_slice!(self.places, |xs| with_slice!(self.heights, |ys| {
            let (lefts, rights, firsts, lasts) =
                (&xs[..count], &xs[1..][..count], &ys[..count], &ys[next..][..count]);
            (0..count).find(|&i| {
                twice -= (real(rights[i]) - real(lefts[i])) * (real(firsts[i]) + real(lasts[i]));
                twice < 0.0
            })
        }))
    }
}
