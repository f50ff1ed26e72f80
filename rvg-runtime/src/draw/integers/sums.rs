//! The CDF of a distribution on the integers: a running total for each piece, where a piece is one integer or a panel
//! over many whose masses change slowly.

use crate::draw::inversion::panel::Panel;
use crate::draw::storage::record::{Field, Reader, Rows, record};
use crate::number::integer::EXACT;
use crate::number::math::{ceil, floor};

record! {
    /// The runs follow, then the totals, the guide and the panels.
    pub struct Head {
        pub runs: usize,
        pub pieces: usize,
        /// Entry i of the guide is the first piece whose total reaches i / `guide`, and there is one more than that.
        pub guide: usize,
    }
}

record! {
    /// Integers in a row, each a piece; or one panel.
    pub struct Run {
        /// Half a unit before its first integer, or where its panel starts.
        pub from: f64,
        /// Its first piece.
        pub piece: usize,
        /// The number of its panel, from 1; or 0.
        pub panel: usize,
    }
}

/// A view of the table.
#[derive(Clone, Copy)]
pub struct Sums<'a> {
    runs: Rows<'a, Run>,
    totals: &'a [f64],
    guide: &'a [f64],
    panels: Rows<'a, Panel>,
}

impl<'a> Sums<'a> {
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        let mut reader = Reader(words);
        let Head { runs, pieces, guide } = reader.record();
        let (runs, totals, guide) = (reader.rows(runs), reader.floats(pieces), reader.floats(guide + 1));
        Self { runs, totals, guide, panels: Rows::new(reader.rest()) }
    }

    /// The chance of `k` or less.
    #[inline]
    pub fn cdf(self, k: f64) -> f64 {
        let after = self.runs.count_while(0..self.runs.len(), |from| from < k + 0.5);
        let Some(run) = after.checked_sub(1).map(|i| self.runs.get(i)) else { return 0.0 };
        if run.panel > 0 {
            let panel = self.panels.get(run.panel - 1);
            let whole = self.totals[run.piece];
            return if k + 0.5 < panel.end(1) { panel.mass_beyond(0, k + 0.5).min(whole) } else { whole };
        }
        let end = if after < self.runs.len() { self.runs.get(after).piece } else { self.totals.len() };
        self.totals[run.piece.saturating_add((k - run.from) as usize).min(end - 1)]
    }

    /// The least integer with mass whose CDF reaches `u`, for a `u` from 0 to 1.
    #[inline(always)]
    pub fn quantile(self, u: f64) -> f64 {
        let (u, slots) = (u.max(f64::MIN_POSITIVE), self.guide.len() - 1);
        let [from, to] = Field::load(self.guide, ((u * slots as f64) as usize).min(slots - 1));
        let piece: usize = from + self.totals[from..to].partition_point(|&total| total < u);
        let run = self.runs.get(0);
        if self.runs.len() == 1 && run.panel == 0 {
            run.from + 0.5 + piece as f64
        } else {
            self.within(piece, u)
        }
    }

    #[inline(never)]
    fn within(self, piece: usize, u: f64) -> f64 {
        let (mut at, mut length) = (0, self.runs.len());
        while length > 1 {
            at += if self.runs.get(at + length / 2).piece <= piece { length / 2 } else { 0 };
            length -= length / 2;
        }
        let run = self.runs.get(at);
        if run.panel == 0 {
            return run.from + 0.5 + (piece - run.piece) as f64;
        }
        let panel = self.panels.get(run.panel - 1);
        let (first, last) = (floor(panel.end(0) + 0.5), ceil(panel.end(1) - 0.5));
        let k = ceil(panel.solve(0, u, f64::NAN) - 0.5).max(first).min(last);
        // The root is only right to its rounding, and the CDF has the last word.
        match k {
            _ if k.abs() >= EXACT => k,
            _ if k > first && self.cdf(k - 1.0) >= u => k - 1.0,
            _ if k < last && self.cdf(k) < u => k + 1.0,
            _ => k,
        }
    }
}
