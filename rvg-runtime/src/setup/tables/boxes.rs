//! Lays out the table: boxes under a cover, and stairs over what the boxes leave.

use super::fit::{Runs, Weighed, fit, weighed};
use super::plan::Plan;
use crate::draw::hat::line::along;
use crate::draw::integers::BOXED;
use crate::draw::pick::guide::Sector;
use crate::draw::storage::record::{Field, Record};
use crate::draw::table::boxes::{ENDLESS, Head, PORTIONS};
use crate::draw::table::stairs::{Stair, Stairs};
use crate::error::{Fault, Property};
use crate::model::{Proofs, Target};
use crate::number::ShortArray;
use crate::number::math::ln;
use crate::setup::bound::cell::Kind;
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// The area between the cover's lines, as a share of the whole. It is about a third of what the boxes lose.
const GOAL: f64 = 1e-3;
/// A stair takes another step as long as its capacity stays within this factor of its area.
const MOST_SLACK: f64 = 1.2;

/// The part of a box's loss that turns into slack in its stair, given [`MOST_SLACK`]. This and the next only
/// make the first guess of the hat's area good, so that one attempt is enough as a rule.
const SLACK_PER_LOSS: f64 = 0.07;
/// The portions that are lost to rounding at the ends of runs.
const SPARE_PORTIONS: f64 = 0.6;
/// An attempt that falls short is repeated with a tenth more than was missing, since boxes then fall differently.
const OVERSHOOT: f64 = 1.1;
/// And with this many portions more, so that even a tiny shortfall makes headway.
const LEAST_GROWTH: f64 = 0.3;
/// The growth goes with the square of the attempt, so this many fail only if the layout is erratic.
const MOST_ATTEMPTS: i32 = 19;
/// Slack under this part of a box costs less than another stair does.
const FREE_SLACK: f64 = 2e-4;

pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let cover = HeapCover::new(target, GOAL)?;
    let defined = proofs.is_complete();
    proofs.record(Property::Integrable, cover.evidence);
    proofs.record(Property::Hat, cover.evidence);
    let cells = weighed(&cover);
    let under_hat: f64 = cells.iter().map(|(cell, area)| area * cell.mean_hat()).sum();

    // The portions must also hold the stairs' slack, which goes with what the boxes lose: about half a portion
    // for each unit by which h changes.
    let lost = |&(cell, area): &Weighed| {
        (0.5 * (cell.ends[1][1] - cell.ends[0][1]).abs()).min(area * PORTIONS as f64)
    };
    let slack = SLACK_PER_LOSS * cells.iter().map(lost).sum::<f64>();
    let mut total = under_hat * (1.0 + (SPARE_PORTIONS + slack) / PORTIONS as f64);
    let reach = if target.is_stepped() { BOXED } else { f64::INFINITY };
    let interior = target.numbers().interior().mapped(|end| end.clamp(-reach, reach));
    for attempt in 1..=MOST_ATTEMPTS {
        let portion = total / PORTIONS as f64;
        let runs = fit(&cells, portion, interior);
        let mut rows = stairs(&cells, &runs, portion);
        let cold_portions = (PORTIONS + runs.starts.len()) as f64 - runs.edges.len() as f64;
        let spare = cold_portions * portion - rows.iter().map(|row| row.sector.size()).sum::<f64>();
        let shortfall = (-spare).max((runs.edges.len() as f64 - PORTIONS as f64) * portion);
        if shortfall > 0.0 {
            total += shortfall * f64::from(attempt * attempt) * OVERSHOOT + LEAST_GROWTH * portion;
            continue;
        }
        let mut words = Vec::with_capacity(PORTIONS + 1 + Head::WORDS + Stairs::words(rows.len() + 1));
        (0..runs.starts.len()).rev().for_each(|run| words.extend(&runs.edges[runs.range(run)]));
        words.resize(PORTIONS + 1, f64::NEG_INFINITY);
        let unbroken = if runs.starts.len() == 1 { runs.edges.len() - 1 } else { 0 };
        Head { defined, unbroken, endless: [f64::NEG_INFINITY, f64::INFINITY] }.append_to(&mut words);
        // The cold portions that no stair needs lead to one with no room, which rejects every trial.
        let nothing = [0.0; 2];
        let void = Stair {
            sector: Sector::weighing(spare),
            cell: nothing,
            peak: 0.0,
            hat: nothing,
            squeeze: nothing,
            box_area: portion,
            capacity: 1.0,
            span: nothing,
            first: ENDLESS,
            count: 1,
            power: 0.0,
        };
        rows.push(void);
        Stairs::append(&mut words, &rows, cold_portions * portion);
        let mut plan = Plan::under_hat(words, cover.log_area + ln(total));
        (plan.summary.log_area, plan.summary.unbroken) = (cover.log_area, unbroken);
        return Ok(plan);
    }
    Err(Fault::TooIntricate { x: cover.cell(0).left })
}

/// The stairs over every cell, from left to right.
fn stairs(cells: &[Weighed], runs: &Runs, portion: f64) -> Vec<Stair> {
    let mut rows = Vec::with_capacity(2 * cells.len() + 64);
    // The box that starts at `edges[next]` is the first that is not wholly behind.
    let (mut run, mut next) = (0, 0);
    for &(cell, area) in cells {
        let ends = [cell.left, cell.right];
        let stair = Stair {
            sector: Sector::weighing(area),
            cell: ends,
            peak: cell.peak,
            hat: cell.hat,
            squeeze: cell.squeeze,
            box_area: portion / area,
            capacity: 0.0,
            span: ends,
            first: ENDLESS,
            count: 1,
            power: 0.0,
        };
        if let Kind::Pole { power } = cell.kind {
            rows.push(Stair { power, ..stair });
            continue;
        }
        let mut x = cell.left;
        while x < cell.right {
            while run < runs.starts.len() && (next + 1 == runs.range(run).end || runs.edges[next + 1] <= x) {
                next += 1;
                run += usize::from(next == runs.range(run).end);
            }
            let box_start = runs.edges.get(next).copied().unwrap_or(f64::INFINITY);
            let stair = if box_start > x {
                let span = [x, box_start.min(cell.right)];
                x = span[1];
                Stair { span, capacity: area_under(&stair, span), ..stair }
            } else {
                let range = runs.range(run);
                let (count, capacity) = similar_steps(&stair, &runs.edges[next..range.end]);
                let first = runs.edges.len() - range.end + (next - range.start);
                x = runs.edges[next + count];
                next += count - 1;
                Stair { first, count, capacity, ..stair }
            };
            rows.push(Stair {
                sector: Sector::weighing(stair.capacity * stair.count as f64 * area),
                ..stair
            });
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
        let step =
            (area_under(stair, ends) - stair.box_area * ((ends[1] - ends[0]) / (right - left))).max(0.0);
        let slack = most.max(step) * (count + 1) as f64 - MOST_SLACK * (sum + step);
        if count > 0 && slack > FREE_SLACK * stair.box_area {
            break;
        }
        (count, sum, most) = (count + 1, sum + step, most.max(step));
    }
    (count, most)
}
