//! Fits boxes of one area side by side under the cells' lower lines.

use crate::draw::hat::line::along;
use crate::number::floats::ulp;
use crate::number::math::sqrt;
use crate::setup::bound::cell::{Cell, Kind};
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// A cell with less than this share of the mass is left out: 2⁻⁸⁰.
const NEGLIGIBLE: f64 = 8e-25;
/// A box is not worth fitting if the hat over it has more than this many times its area.
const MOST_WASTE: f64 = 4.0;
/// How many cells one box may span.
const MOST_CELLS: usize = 100;
/// Boxes are fitted as if they were this much larger, which outweighs rounding.
const MARGIN: f64 = 1.0 + 1e-9;
/// The quick march needs a lower line at least this high, which keeps every box within [`MOST_WASTE`].
const FULL_CELL: f64 = 0.5;
/// In a narrower cell, the widths of boxes would be subnormal and lose digits.
const NARROWEST: f64 = 1e-290;
/// On a fall gentler than this, a box is wider than the last by under 1% and twice the gentleness.
const GENTLE: f64 = 0.02;
/// That 1%.
const GENTLE_GROWTH: f64 = 1.01;
/// Where the spacing of floats would waste more of a box than this, `spanning` places each edge exactly.
const MOST_PADDING: f64 = 1e-3;

/// A cell, and the area of its bounding box.
pub type Weighed<'a> = (&'a Cell, f64);

/// The cells of a cover that have mass.
pub fn weighed(cover: &HeapCover) -> Vec<Weighed<'_>> {
    cover.cells().map(|cell| (cell, cover.share(cell))).filter(|&(_, area)| area > NEGLIGIBLE).collect()
}

/// The edges of the boxes from left to right, and the index at which each unbroken run of them starts.
pub struct Runs {
    pub edges: Vec<f64>,
    pub starts: Vec<usize>,
}

impl Runs {
    /// The places of a run's edges.
    pub fn range(&self, run: usize) -> core::ops::Range<usize> {
        self.starts[run]..self.starts.get(run + 1).copied().unwrap_or(self.edges.len())
    }
}

/// Fits as many boxes of area `portion` as it can, strictly inside `interior`.
pub fn fit(cells: &[Weighed], portion: f64, interior: [f64; 2]) -> Runs {
    let mut runs =
        Runs { edges: Vec::with_capacity(crate::draw::table::boxes::PORTIONS + 16), starts: Vec::new() };
    let (mut i, mut x) = (0, interior[0]);
    while i < cells.len() {
        x = x.max(cells[i].0.left);
        let Some((last, end)) = spanning(cells, i, x, portion).filter(|&(_, end)| end <= interior[1]) else {
            i += 1;
            continue;
        };
        if runs.edges.last() != Some(&x) {
            runs.starts.push(runs.edges.len());
            runs.edges.push(x);
        }
        runs.edges.push(end);
        i = last;
        x = within(cells[i], end, portion, interior[1], &mut runs.edges);
    }
    runs
}

/// The least width at which a box reaches `area`, under a line that starts at `height` and has `slope`.
#[inline]
fn width_under(height: f64, slope: f64, area: f64) -> f64 {
    if slope >= 0.0 {
        area / height
    } else {
        2.0 * area / (height + sqrt(height * height + 4.0 * slope * area))
    }
}

/// Adds the boxes that fit from `x` to the end of one cell, and returns where they end. Most boxes are these.
fn within((cell, area): Weighed, mut x: f64, portion: f64, limit: f64, edges: &mut Vec<f64>) -> f64 {
    let (width, local) = (cell.width(), portion / area * MARGIN);
    let (slope, limit) = (cell.squeeze[1] - cell.squeeze[0], limit.min(cell.right));
    let spacing = 2.0 * ulp(cell.left.abs().max(cell.right.abs()));
    if cell.squeeze[0].min(cell.squeeze[1]) < FULL_CELL || width < NARROWEST {
        return x;
    }
    // The march runs in `t`, so that rounding `x` is not on the path from one box to the next.
    let (mut t, padding) = ((x - cell.left) / width, 2.0 * spacing / width);
    // On a gentle fall a box is only a little wider than the last, which bounds its far end without a root.
    let fall = (-slope).max(0.0);
    let gentleness = fall * local / (cell.squeeze[1] * cell.squeeze[1]);
    let (mut step, reach) =
        (width_under(cell.squeeze[0] + slope * t, slope, local), fall * (GENTLE_GROWTH + 2.0 * gentleness));
    loop {
        let height = cell.squeeze[0] + slope * t;
        step = if gentleness < GENTLE {
            local / (height - reach * step)
        } else {
            width_under(height, slope, local)
        };
        t += step + padding;
        let end = cell.left + t * width;
        if !(end < limit) || padding > MOST_PADDING * local || !(step > 0.0) {
            return x;
        }
        edges.push(end);
        x = end;
    }
}

/// The cell in which a box from `start` ends, and where, if such a box is worth having.
fn spanning(cells: &[Weighed], first: usize, start: f64, portion: f64) -> Option<(usize, f64)> {
    // The lowest height so far, as the area it gives to each unit of x.
    let (mut lowest, mut under_hat) = (f64::INFINITY, 0.0);
    for (i, &(cell, area)) in cells.iter().enumerate().skip(first).take(MOST_CELLS) {
        let (width, unit) = (cell.width(), area / cell.width());
        let contiguous = i == first || cells[i - 1].0.right == cell.left;
        if !(1e-300..1e300).contains(&unit) || matches!(cell.kind, Kind::Pole { .. }) || !contiguous {
            return None;
        }
        let from = start.max(cell.left);
        let (t, behind) = ((from - cell.left) / width, (from - start) / width);
        let (height, slope, local) =
            (along(cell.squeeze, t), cell.squeeze[1] - cell.squeeze[0], portion / area);
        lowest = lowest.min(height * unit);
        // The box is held down by an earlier low point, or by this cell's line at its far end.
        let by_line =
            if slope < 0.0 { width_under(height - slope * behind, slope, local * MARGIN) } else { 0.0 };
        let needed = (local * MARGIN * unit / lowest).max(by_line).max(behind);
        let end = (from + (needed - behind) * width).next_up();
        if end <= cell.right && !by_line.is_nan() {
            let t_end = (end - cell.left) / width;
            let fits = lowest.min(along(cell.squeeze, t_end) * unit) * (end - start) >= portion;
            under_hat += area * (t_end - t) * along(cell.hat, 0.5 * (t + t_end));
            return (fits && under_hat <= MOST_WASTE * portion).then_some((i, end));
        }
        lowest = lowest.min(cell.squeeze[1] * unit);
        under_hat += area * (1.0 - t) * along(cell.hat, 0.5 * (t + 1.0));
        if under_hat > MOST_WASTE * portion || lowest <= 0.0 {
            return None;
        }
    }
    None
}
