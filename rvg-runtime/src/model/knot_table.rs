//! A measured table that a density reads, and where its knots lie in x.

use crate::error::{Arguments, Error};
use crate::number::floats::ulp;
use crate::number::{Join, Knots};
use core::ops::{Deref, RangeInclusive};

/// The mass of a sum of tables is worked out in plain floats if it is within these,
pub const MASSES: RangeInclusive<f64> = 1e-150..=1e300;
/// and if nothing larger than this multiplies what may have underflowed.
pub const MOST_FACTOR: f64 = 1e120;

/// A table that is read at `slope`·x + `level`.
#[derive(Clone, Copy, Debug)]
pub struct KnotTable<'a> {
    /// The table.
    pub knots: Knots<'a>,
    /// The factor of x; NaN if it is read at anything but a line, so that only the number of its knots is known.
    pub slope: f64,
    /// What is added to that.
    pub level: f64,
    /// What it is multiplied by, if the density as written is just the sum of its tables.
    pub weight: Option<f64>,
    /// What [`KnotTable::weigh`] gives for such a term; NaN if that is not known.
    pub weighed: f64,
}

impl KnotTable<'_> {
    /// Where the table is read for `x`.
    #[inline]
    pub(crate) fn place(self, x: f64) -> f64 {
        self.slope * x + self.level
    }

    /// The inverse of `place`.
    #[inline]
    pub(crate) fn x(self, place: f64) -> f64 {
        (place - self.level) / self.slope
    }

    /// Whether it is read at x itself.
    #[inline]
    pub(crate) fn is_at_x(self) -> bool {
        self.slope == 1.0 && self.level == 0.0
    }

    /// The mass of a term for each unit of the area under its knots.
    #[inline]
    pub(crate) fn factor(self) -> f64 {
        self.weight.map_or(f64::NAN, |weight| weight / self.slope.abs())
    }

    /// The part of a table that a support reads, unless that leaves the table by more than rounding.
    #[inline(always)]
    pub(crate) fn range(self, support: [f64; 2]) -> Option<[f64; 2]> {
        let ([start, end], a, b) = (self.knots.places.ends(), self.place(support[0]), self.place(support[1]));
        let [left, right] = if a < b { [a, b] } else { [b, a] };
        if start <= left && left < right && right <= end {
            return Some([left, right]);
        }
        let is_covered = left >= start - 8.0 * ulp(start) && right <= end + 8.0 * ulp(end);
        (is_covered && left.max(start) < right.min(end)).then(|| [left.max(start), right.min(end)])
    }

    /// The mass of a term over a support, by one pass over knots that nothing need have checked.
    ///
    /// It is NaN unless the table has no flaw, and neither it nor its weight is negative. For a table that is read at x
    /// itself, that proves the term to be defined on all of the support. For `interp_log` it is otherwise zero, since
    /// logarithms are dear and only a single draw needs its mass.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn weigh(self, support: [f64; 2]) -> f64 {
        let (knots, factor) = (self.knots, self.factor());
        if !((0.0..=MOST_FACTOR).contains(&factor) && knots.is_whole() && self.keeps_digits(support)) {
            return f64::NAN;
        }
        let [start, end] = knots.places.ends();
        let (area, is_sound) = match self.range(support) {
            Some(range) if range != support && self.is_at_x() => return f64::NAN,
            Some(_) if knots.join == Join::Power => (0.0, false),
            Some(range) if range == [start, end] => (knots.straight_area(), true),
            Some(range) => knots.straight_area_over(range),
            None => return f64::NAN,
        };
        let is_sound = (is_sound && -MOST_FACTOR < start && end < MOST_FACTOR) || knots.check().is_ok();
        if is_sound && area < f64::INFINITY { factor * area } else { f64::NAN }
    }

    /// The mass of a term that has been weighed.
    #[inline(always)]
    pub(crate) fn mass(self, support: [f64; 2]) -> f64 {
        if self.knots.join != Join::Power || self.weighed.is_nan() {
            return self.weighed;
        }
        self.range(support).map_or(f64::NAN, |range| self.factor() * self.knots.area(range))
    }

    /// Whether its line adds little enough to x that a place in the table tells x closely.
    #[inline]
    pub(crate) fn keeps_digits(self, [lower, upper]: [f64; 2]) -> bool {
        self.level == 0.0 || self.level.abs() <= 1e6 * self.slope.abs() * (upper - lower + lower.abs())
    }

    /// The knot that is nearest to `x` and strictly between two ends. Failing that, the last float before a knot at
    /// the right end, since the table has its next height there.
    #[inline]
    pub(crate) fn knot_near(self, x: f64, [left, right]: [f64; 2]) -> Option<f64> {
        let (places, place) = (self.knots.places, self.place(x));
        let next = places.partition_point(|knot| knot < place);
        let beside = || {
            places.part(next.saturating_sub(1)..places.len().min(next + 1)).iter().map(|knot| self.x(knot))
        };
        let inside = beside().filter(|&knot| left < knot && knot < right);
        let nearest = inside.min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()));
        nearest.or_else(|| beside().any(|knot| knot == right).then(|| right.next_down()))
    }
}

/// The checks of the arguments, less the passes over data that [`KnotTable::weigh`] stands in for.
#[derive(Clone, Copy)]
pub struct BeforeWeighing(Arguments);

impl Arguments {
    /// The same checks, less the passes over data.
    #[inline(always)]
    pub fn before_weighing(self) -> BeforeWeighing {
        BeforeWeighing(self)
    }
}

impl BeforeWeighing {
    #[inline(always)]
    pub fn data<T>(self, _name: &str, _values: T) -> Result<(), Error> {
        Ok(())
    }

    #[inline(always)]
    pub fn knots(self, _knots: Knots) -> Result<(), Error> {
        Ok(())
    }
}

impl Deref for BeforeWeighing {
    type Target = Arguments;

    #[inline(always)]
    fn deref(&self) -> &Arguments {
        &self.0
    }
}
