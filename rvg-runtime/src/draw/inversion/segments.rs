//! The table of `inverse` for a sum of measured tables: the CDF at each knot, and the closed form between two.
//!
//! It is the head of a table of segments, a row for each knot, and a guide with two entries for each (Chen and Asau 1974).

use super::outside;
use crate::draw::pick::quanta::in_word;
use crate::draw::storage::record::{Reader, Rows, record};
use crate::model::Spec;
use crate::number::Join;
use crate::number::areas::Spread;

record! {
    /// What comes first.
    pub struct Head {
        /// [`TAG`].
        pub tag: f64,
        pub knots: usize,
        pub join: Join,
    }
}

/// No other table of `inverse` starts so.
pub const TAG: f64 = f64::INFINITY;

record! {
    /// A knot.
    pub struct Knot {
        pub x: f64,
        /// The CDF there. The last is 1.
        pub below: f64,
        /// That of the [`Spread`] up to the next.
        pub shape: f64,
    }
}

/// The entry of the guide for a probability. It holds the last knot whose CDF has an earlier entry.
#[inline(always)]
pub fn entry(u: f64, knots: usize) -> usize {
    (u * (2 * knots as i64 - 1) as f64) as u32 as usize
}

pub struct Segments<'a> {
    join: Join,
    knots: Rows<'a, Knot>,
    guide: &'a [u32],
}

impl<'a> Segments<'a> {
    /// Nothing if `words` are another table.
    #[inline(always)]
    pub fn read(words: &'a [f64]) -> Option<Self> {
        (words.first() == Some(&TAG)).then_some(())?;
        let mut reader = Reader(words);
        let Head { knots, join, .. } = reader.record();
        Some(Self { join, knots: reader.rows(knots), guide: bytemuck::must_cast_slice(reader.rest()) })
    }

    #[inline(always)]
    fn spread(&self, from: Knot, to: Knot) -> Spread {
        Spread { join: self.join, ends: [from.x, to.x], shape: from.shape }
    }

    /// The least x whose CDF is `u`.
    #[inline(always)]
    pub fn quantile(&self, spec: &Spec, u: f64) -> f64 {
        if let Some(end) = outside(spec, u) {
            return end;
        }
        let mut i = self.guide[in_word(entry(u, self.knots.len()), 2)] as usize;
        // The first step is common enough to be taken without a branch.
        i += usize::from(u > self.knots.get(i + 1).below);
        while u > self.knots.get(i + 1).below {
            i += 1;
        }
        let (from, to) = (self.knots.get(i), self.knots.get(i + 1));
        spec.confine(self.spread(from, to).quantile((u - from.below) / (to.below - from.below)))
    }

    /// The CDF strictly inside the support.
    pub fn cdf(&self, x: f64) -> f64 {
        let next = self.knots.count_while(0..self.knots.len() - 1, |knot| knot <= x).max(1);
        let (from, to) = (self.knots.get(next - 1), self.knots.get(next));
        (from.below + (to.below - from.below) * self.spread(from, to).share_below(x)).min(to.below)
    }
}
