//! The table of a density that is just a measured table in two coordinates, and the draws from it.
//!
//! Its words are the number of edges along each axis, those edges, and then one of these:
//! - Under `table`, an alias table of the values. A bilinear table is a sum of tents, one over each knot, so no draw reads
//!   the values themselves.
//! - Under `inverse`, the running totals of the marginal, those along each row of values, and if it is bilinear the values.

#[cfg(feature = "std")]
use super::region::Region;
use crate::draw::pick::alias::Alias;
use crate::number::floats::{index, unit, within};
use crate::number::math::sqrt;
use core::hint::select_unpredictable;
use rand_core::Rng;

/// Which kind of table it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageKind {
    /// `histogram_2d`, and not `interp_2d`.
    pub is_level: bool,
    /// `#[method(inverse)]`.
    pub inverts: bool,
}

/// A table, read.
#[derive(Clone, Copy)]
pub struct Image<'a> {
    kind: ImageKind,
    edges: [&'a [f64]; 2],
    rest: &'a [f64],
}

/// The place at a share of a cell. It is never the upper edge, which belongs to the next.
#[inline(always)]
fn in_cell(edges: &[f64], cell: usize, share: f64) -> f64 {
    let (lo, hi) = (edges[cell], edges[cell + 1]);
    let x = lo + share * (hi - lo);
    if x < hi { x } else { hi.next_down() }
}

/// A draw from the tent over a knot.
#[inline(always)]
fn under_tent(edges: &[f64], knot: usize, word: u64) -> f64 {
    let (left, peak, right) =
        (edges[knot.saturating_sub(1)], edges[knot], edges[(knot + 1).min(edges.len() - 1)]);
    let (u, share) = (unit(word), (peak - left) / (right - left));
    let (foot, area) = select_unpredictable(u < share, (left, u * share), (right, (u - 1.0) * (share - 1.0)));
    foot + sqrt(area) * (right - left).copysign(peak - foot)
}

/// The share of a cell below which lies a `share` of the area under a line with these `heights` at its ends.
#[inline]
fn under_line(share: f64, [first, last]: [f64; 2]) -> f64 {
    let a = first / (first + last);
    let root = a + sqrt(a * a * (1.0 - share) + (1.0 - a) * (1.0 - a) * share);
    if root > 0.0 { (share / root).min(1.0) } else { 0.0 }
}

/// The cell of `count` that holds the share `u` of some running totals, which is never an empty one; and the share of that
/// cell's own mass that is below it.
#[inline(always)]
fn search(count: usize, u: f64, total: impl Fn(usize) -> f64) -> (usize, f64) {
    let (whole, mut cell, mut size) = (total(count), 0, count);
    let mass = (u * whole).min(whole.next_down());
    while size > 1 {
        let half = size / 2;
        cell = select_unpredictable(total(cell + half) <= mass, cell + half, cell);
        size -= half;
    }
    (cell, within((u * whole - total(cell)) / (total(cell + 1) - total(cell)), [0.0, 1.0]))
}

impl<'a> Image<'a> {
    #[inline(always)]
    pub fn new(words: &'a [f64], kind: ImageKind) -> Self {
        let (xs, rest) = words[2..].split_at(index(words[0]));
        let (ys, rest) = rest.split_at(index(words[1]));
        Self { kind, edges: [xs, ys], rest }
    }

    #[inline(always)]
    pub fn draw<R: Rng + ?Sized>(self, rng: &mut R) -> [f64; 2] {
        let [xs, ys] = self.edges;
        if self.kind.inverts {
            return self.quantile([unit(rng.next_u64()), unit(rng.next_u64())]);
        }
        // An alias table has under 2³² slots, and a short division is quicker.
        let (pick, stride) = (
            Alias(self.rest).pick(rng.next_u64()) as u32,
            (ys.len() - usize::from(self.kind.is_level)) as u32,
        );
        let (i, j) = ((pick / stride) as usize, (pick % stride) as usize);
        if self.kind.is_level {
            [in_cell(xs, i, unit(rng.next_u64())), in_cell(ys, j, unit(rng.next_u64()))]
        } else {
            [under_tent(xs, i, rng.next_u64()), under_tent(ys, j, rng.next_u64())]
        }
    }

    /// The first coordinate by its marginal, and the second by its conditional. Both probabilities are from 0 to 1.
    #[inline]
    pub fn quantile(self, [u, v]: [f64; 2]) -> [f64; 2] {
        let ([xs, ys], n) = (self.edges, self.edges[1].len());
        let (marginal, rest) = self.rest.split_at(xs.len());
        let (i, share) = search(xs.len() - 1, u, |i| marginal[i]);
        if self.kind.is_level {
            let row = &rest[i * n..][..n];
            let (j, part) = search(n - 1, v, |j| row[j]);
            return [in_cell(xs, i, share), in_cell(ys, j, part)];
        }
        let (totals, values) = (&rest[i * n..][..2 * n], &rest[(xs.len() + i) * n..][..2 * n]);
        let masses = [totals[n - 1], totals[2 * n - 1]];
        let t = under_line(share, masses);
        // On a row with no mass, the conditional is the limit of those beside it.
        let weight = if (1.0 - t) * masses[0] + t * masses[1] > 0.0 { t } else { 0.5 };
        let mixed = |rows: &[f64], j: usize| (1.0 - weight) * rows[j] + weight * rows[n + j];
        let (j, part) = search(n - 1, v, |j| mixed(totals, j));
        [in_cell(xs, i, t), in_cell(ys, j, under_line(part, [mixed(values, j), mixed(values, j + 1)]))]
    }

    #[cfg(feature = "std")]
    pub fn each_cell(self, visit: &mut dyn FnMut(&Region)) {
        for x in self.edges[0].windows(2) {
            self.edges[1].windows(2).for_each(|y| visit(&Region::within(&[[x[0], x[1]], [y[0], y[1]]])));
        }
    }
}
