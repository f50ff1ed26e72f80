//! The hypergeometric law. It counts the least cell of a table of two by two, by a search or under the hat of four cells.

use super::cells::{Cells, MOST_PRECISION};
use super::search::{search, total};
use crate::laws::law::{Count, Failure, is_whole};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::lesser;
use crate::number::integer::small_round;
use core::hint::select_unpredictable;
use rand_core::Rng;

/// How many of the items that are taken are marked.
#[derive(Clone, Copy, Debug)]
pub struct Hypergeometric {
    /// How many items are marked.
    pub marked: f64,
    /// How many are not.
    pub unmarked: f64,
    /// How many are taken.
    pub taken: f64,
}

impl Count for Hypergeometric {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let is_count = |count: f64| is_whole(count) & (count >= 0.0);
        is_count(self.marked)
            & is_count(self.unmarked)
            & is_count(self.taken)
            & (self.taken <= self.marked + self.unmarked)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        let Self { marked, unmarked, taken } = *self;
        let (all, left) = (marked + unmarked, marked + unmarked - taken);
        let (row, column) = (lesser(marked, unmarked), lesser(taken, left));
        // The sides of the table, each with the halves that two cells add.
        let ([a, b], [c, d]) = ([row + 1.0, all - row + 1.0], [column + 1.0, all - column + 1.0]);
        let (whole, inverse) = (all + 2.0, 1.0 / ((a * b) * (c * d)));
        let precision = whole * whole * whole * inverse;
        let least = if precision > MOST_PRECISION {
            let rest = all - row - column;
            let rate = |k: f64| (a - k) * (c - k) / (rest + k);
            search(total(rate), rate, source)?
        } else {
            let (skew, unit) = (precision * whole * inverse * (b - a) * (d - c), 1.0 / whole);
            let centres = [a * c * unit, a * d * unit, b * d * unit, b * c * unit];
            Cells {
                centres,
                variance: 1.0 / precision,
                precision,
                skew,
                last: small_round(lesser(row, column)),
            }
            .draw(source)?
        } as i64;
        let of_row = select_unpredictable(taken <= left, least, small_round(row) - least);
        Ok(select_unpredictable(marked <= unmarked, of_row, small_round(taken) - of_row).into())
    }
}
