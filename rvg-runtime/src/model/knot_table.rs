//! A measured table that a density reads, and where its knots lie in x.

use crate::number::Knots;

/// A table that is read at `slope`·x + `level`.
#[derive(Clone, Copy, Debug)]
pub struct KnotTable<'a> {
    /// The table.
    pub knots: Knots<'a>,
    /// The factor of x; NaN if it is read at anything but a line, so that only the number of its knots is known.
    pub slope: f64,
    /// What is added to that.
    pub level: f64,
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

    /// The knot that is nearest to `x` and strictly between two ends. Failing that, the last float before a knot at
    /// the right end, since the table has its next height there.
    #[inline]
    pub(crate) fn knot_near(self, x: f64, [left, right]: [f64; 2]) -> Option<f64> {
        let (places, place) = (self.knots.places, self.place(x));
        let next = places.partition_point(|&knot| knot < place);
        let beside =
            || places[next.saturating_sub(1)..places.len().min(next + 1)].iter().map(|&knot| self.x(knot));
        let inside = beside().filter(|&knot| left < knot && knot < right);
        let nearest = inside.min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()));
        nearest.or_else(|| beside().any(|knot| knot == right).then(|| right.next_down()))
    }
}
