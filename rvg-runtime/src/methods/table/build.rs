//! Lays out the table: boxes under a cover, and stairs over what the boxes leave.

use super::boxes::{Runs, Weighed, fit};
use super::stairs::{Ground, Stair, Stairs};
use super::{SHARES, STAIRS};
use crate::analysis::cell::{Kind, along};
use crate::analysis::cover::HeapCover;
use crate::fault::Fault;
use crate::method::Plan;
use crate::number::floats::word;
use crate::number::math::ln;
use crate::proof::{Proofs, Property};
use crate::target::Target;
use alloc::vec::Vec;

/// The area between the cover's lines, as a share of the whole. It is about a third of what the boxes lose.
const GOAL: f64 = 1e-3;
/// A stair takes another step as long as its capacity stays within this factor of its area.
const MOST_SLACK: f64 = 1.2;
/// A cell with less than this share of the mass is left out: 2⁻⁸⁰.
const NEGLIGIBLE: f64 = 8e-25;

type Row = [f64; Stair::WORDS];

pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let cover = HeapCover::new(target, GOAL)?;
    let defined = proofs.is_complete();
    proofs.record(Property::Integrable, cover.proved);
    proofs.record(Property::Hat, cover.proved);
    let weighed = cover.cells().map(|cell| (cell, cover.share(cell)));
    let cells: Vec<Weighed> = weighed.filter(|&(_, area)| area > NEGLIGIBLE).collect();
    let under_hat: f64 = cells.iter().map(|(cell, area)| area * cell.mean_hat()).sum();

    // The shares must also hold the stairs' slack, which goes with what the boxes lose: about half a share
    // for each unit by which h changes.
    let lost =
        |&(cell, area): &Weighed| (0.5 * (cell.ends[1][1] - cell.ends[0][1]).abs()).min(area * SHARES as f64);
    let slack = 0.07 * cells.iter().map(lost).sum::<f64>();
    let mut total = under_hat * (1.0 + (0.6 + slack) / SHARES as f64);
    for attempt in 1..20 {
        let share = total / SHARES as f64;
        let runs = fit(&cells, share, target.numbers().interior());
        let mut rows = stairs(&cells, &runs, share);
        let cold_shares = (SHARES + runs.starts.len()) as f64 - runs.edges.len() as f64;
        let spare = cold_shares * share - rows.iter().map(|row| row[1]).sum::<f64>();
        let shortfall = (-spare).max((runs.edges.len() as f64 - SHARES as f64) * share);
        if shortfall > 0.0 {
            total += shortfall * f64::from(attempt * attempt) * 1.1 + 0.3 * share;
            continue;
        }
        let mut words = Vec::with_capacity(STAIRS + 2048 + (rows.len() + 1) * Stair::WORDS);
        (0..runs.starts.len()).rev().for_each(|run| words.extend(&runs.edges[runs.range(run)]));
        words.resize(SHARES + 1, f64::NEG_INFINITY);
        let unbroken = if runs.starts.len() == 1 { runs.edges.len() - 1 } else { 0 };
        words.extend([f64::from(u8::from(defined)), word(unbroken)]);
        let nothing = [0.0; 2];
        let void = Stair {
            cell: nothing,
            peak: 0.0,
            hat: nothing,
            squeeze: nothing,
            share,
            capacity: 1.0,
            ground: Ground::Bare(nothing),
        };
        rows.push(void.row(spare));
        Stairs::append(&mut words, &mut rows, cold_shares * share);
        let mut plan = Plan::under_hat(words, cover.log_area + ln(total));
        plan.summary.log_area = cover.log_area;
        return Ok(plan);
    }
    Err(Fault::TooIntricate { x: cover.cell(0).left })
}

impl Runs {
    fn range(&self, run: usize) -> core::ops::Range<usize> {
        self.starts[run]..self.starts.get(run + 1).copied().unwrap_or(self.edges.len())
    }
}

/// The stairs over every cell, from left to right.
fn stairs(cells: &[Weighed], runs: &Runs, share: f64) -> Vec<Row> {
    let mut rows = Vec::with_capacity(2 * cells.len() + 64);
    // The box that starts at `edges[next]` is the first that is not wholly behind.
    let (mut run, mut next) = (0, 0);
    for &(cell, area) in cells {
        let ground = Ground::Bare([cell.left, cell.right]);
        let ends = [cell.left, cell.right];
        let stair = Stair {
            cell: ends,
            peak: cell.peak,
            hat: cell.hat,
            squeeze: cell.squeeze,
            share: share / area,
            capacity: 0.0,
            ground,
        };
        if let Kind::Pole { power } = cell.kind {
            rows.push(Stair { ground: Ground::Pole(power), ..stair }.row(area));
            continue;
        }
        let mut x = cell.left;
        while x < cell.right {
            while run < runs.starts.len() && (next + 1 == runs.range(run).end || runs.edges[next + 1] <= x) {
                next += 1;
                run += usize::from(next == runs.range(run).end);
            }
            let box_start = runs.edges.get(next).copied().unwrap_or(f64::INFINITY);
            let (ground, capacity, count);
            if box_start > x {
                let ends = [x, box_start.min(cell.right)];
                (ground, capacity, count) = (Ground::Bare(ends), area_under(&stair, ends), 1);
                x = ends[1];
            } else {
                let range = runs.range(run);
                (count, capacity) = similar_steps(&stair, &runs.edges[next..range.end]);
                ground = Ground::Boxes { first: runs.edges.len() - range.end + (next - range.start), count };
                x = runs.edges[next + count];
                next += count - 1;
            }
            rows.push(Stair { ground, capacity, ..stair }.row(capacity * count as f64 * area));
        }
    }
    rows
}

#[inline]
fn area_under(stair: &Stair, [left, right]: [f64; 2]) -> f64 {
    let width = stair.cell[1] - stair.cell[0];
    (right - left) / width * along(stair.hat, ((left - stair.cell[0]) + 0.5 * (right - left)) / width)
}

/// How many boxes from the first of `edges` have steps of about one size, and the largest of those sizes.
fn similar_steps(stair: &Stair, edges: &[f64]) -> (usize, f64) {
    let (mut count, mut sum, mut most) = (0, 0.0, 0.0f64);
    while count + 1 < edges.len() && edges[count] < stair.cell[1] {
        let (left, right) = (edges[count], edges[count + 1]);
        let ends = [left.max(stair.cell[0]), right.min(stair.cell[1])];
        let step = (area_under(stair, ends) - stair.share * ((ends[1] - ends[0]) / (right - left))).max(0.0);
        // Slack that is tiny beside a box costs less than another stair does.
        let slack = most.max(step) * (count + 1) as f64 - MOST_SLACK * (sum + step);
        if count > 0 && slack > 2e-4 * stair.share {
            break;
        }
        (count, sum, most) = (count + 1, sum + step, most.max(step));
    }
    (count, most)
}
