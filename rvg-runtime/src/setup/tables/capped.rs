//! Lays out a table within a given size: as many boxes as fit, and flat steps over them and over what they leave.

use super::fit::{Weighed, fit, weighed};
use super::plan::Plan;
use crate::draw::capped::{Capped, Head, Pole, TICKS};
use crate::draw::line::along;
use crate::draw::record::Record;
use crate::error::{Fault, Property};
use crate::model::{Proofs, Target};
use crate::number::math::{exp, ln};
use crate::setup::bound::cell::Kind;
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// The area between the cover's lines, as a share of the whole. Flat steps lose far more.
const GOAL: f64 = 2e-3;
/// The powers of two that the number of shares may be. A word has 12 bits to spare for them.
const SHARE_BITS: core::ops::RangeInclusive<u32> = 4..=12;
/// A table that needs more trials than this for each draw does not meet its cap.
const MOST_EXPECTED_TRIALS: f64 = 4.0;
/// A box whose flat hat has more than this many shares, as one next to a pole has, gives way to bare steps.
const MOST_WASTE: f64 = 3.0;
/// With so few trials, fewer shares could not do better.
const FEW_TRIALS: f64 = 1.1;
/// The hat's area is raised by what was missing and by this part more, since boxes then fall differently.
const HEADWAY: f64 = 2e-3;
/// Each step is given this much more than its area, which outweighs rounding.
const MARGIN: f64 = 1.0 + 1e-9;

/// A stretch under a flat hat. Heights and areas are relative to the cover's area.
#[derive(Clone, Copy)]
struct Flat {
    ends: [f64; 2],
    log_top: f64,
    /// The power of a pole, or 0.
    power: f64,
}

impl Flat {
    fn area(self) -> f64 {
        exp(self.log_top + ln(self.ends[1] - self.ends[0]))
    }
}

/// The steps of a table, in its order.
#[derive(Default)]
struct Steps {
    edges: Vec<f64>,
    /// The area of each, above its box.
    areas: Vec<f64>,
    poles: Vec<Pole>,
}

impl Steps {
    /// Adds a step, after an empty one if it does not start where the last ended.
    fn push(&mut self, flat: Flat, share: f64, floor: f64) {
        if self.edges.last() != Some(&flat.ends[0]) {
            self.areas.extend(self.edges.first().map(|_| 0.0));
            self.edges.push(flat.ends[0]);
        }
        let area = flat.area() / share;
        self.poles.extend((flat.power != 0.0).then_some(Pole {
            step: self.areas.len(),
            power: flat.power,
            mass: area,
        }));
        self.edges.push(flat.ends[1]);
        self.areas.push((area * MARGIN - floor).max(0.0));
    }
}

#[inline]
pub fn plan(target: &dyn Target, proofs: &mut Proofs, kib: usize) -> Result<Plan, Fault> {
    let cover = HeapCover::new(target, GOAL)?;
    let builder =
        Builder { cells: weighed(&cover), log_area: cover.log_area, target, defined: proofs.is_complete() };
    proofs.record(Property::Integrable, cover.evidence);
    proofs.record(Property::Hat, cover.evidence);
    let mut best: Option<(f64, Vec<f64>)> = None;
    for shares in
        SHARE_BITS.rev().map(|bits| 1 << bits).filter(|&shares| Capped::words(shares, 0) < 128 * kib)
    {
        let most = best.as_ref().map_or(MOST_EXPECTED_TRIALS, |(total, _)| *total);
        best = builder.with_shares(shares, 128 * kib, most).or(best);
        if best.as_ref().is_some_and(|(total, _)| *total < FEW_TRIALS) {
            break;
        }
    }
    let (total, words) = best.ok_or(Fault::OverCap { kib })?;
    let mut plan = Plan::under_hat(words, cover.log_area + ln(total));
    plan.summary.log_area = cover.log_area;
    Ok(plan)
}

struct Builder<'a> {
    target: &'a dyn Target,
    cells: Vec<Weighed<'a>>,
    log_area: f64,
    defined: bool,
}

impl Builder<'_> {
    /// The hat's area and a table of at most `room` words, if that area is under `most`.
    fn with_shares(&self, shares: usize, room: usize, most: f64) -> Option<(f64, Vec<f64>)> {
        let mut total = 1.0 + HEADWAY;
        while total < most {
            let share = total / shares as f64;
            let runs = fit(&self.cells, share, self.target.numbers().interior());
            let pairs = (0..runs.starts.len()).flat_map(|run| runs.edges[runs.range(run)].windows(2));
            let mut boxes: Vec<Flat> = pairs
                .map(|pair| Flat { ends: [pair[0], pair[1]], log_top: f64::NEG_INFINITY, power: 0.0 })
                .collect();
            self.raise(&mut boxes);
            boxes.retain(|flat| flat.area() < MOST_WASTE * share);
            let bare = self.raise(&mut boxes);
            let (mut steps, cold) = (Steps::default(), shares as f64 - boxes.len() as f64);
            // From right to left, so that the step between two runs is not a box.
            for run in boxes.chunk_by(|a, b| a.ends[1] == b.ends[0]).rev() {
                run.iter().for_each(|&flat| steps.push(flat, share, 1.0));
            }
            let (hot, tick) = (steps.areas.len(), cold.max(1.0) / f64::from(TICKS));
            let steps = with_bare_ground(steps, bare, [share, tick], room)?;
            let ticks: Vec<f64> = steps.areas.iter().map(|area| libm::ceil(area / tick)).collect();
            let shortfall = (ticks.iter().sum::<f64>() * tick - cold).max((hot + 1) as f64 - shares as f64);
            if shortfall <= 0.0 {
                let (log_share, defined) = (self.log_area + ln(share), self.defined);
                let head = Head { mask: shares - 1, hot, steps: ticks.len(), defined, log_share, tick };
                return Some((total, write(head, &steps, &ticks)));
            }
            total = (total + shortfall * share) * (1.0 + HEADWAY);
        }
        None
    }

    /// Raises the hat over each box to the cells', and gives the hats over what the boxes leave.
    fn raise(&self, boxes: &mut [Flat]) -> Vec<Flat> {
        let (mut bare, mut next) = (Vec::new(), 0);
        for (cell, _) in &self.cells {
            let (power, mut x) = (if let Kind::Pole { power } = cell.kind { power } else { 0.0 }, cell.left);
            while x < cell.right {
                next += boxes[next..].iter().take_while(|flat| flat.ends[1] <= x).count();
                let [start, end] = boxes.get(next).map_or([f64::INFINITY; 2], |flat| flat.ends);
                let ends = [x, if start > x { start } else { end }.min(cell.right)];
                let [a, b] = ends.map(|x| along(cell.hat, (x - cell.left) / cell.width()));
                let log_top = cell.peak - self.log_area + ln(a.max(b));
                if start > x {
                    bare.push(Flat { ends, log_top, power });
                } else {
                    boxes[next].log_top = boxes[next].log_top.max(log_top);
                }
                x = ends[1];
            }
        }
        bare
    }
}

/// Adds the bare stretches, joining neighbours at an ever greater cost in area until the table fits.
fn with_bare_ground(
    mut steps: Steps,
    mut bare: Vec<Flat>,
    [share, tick]: [f64; 2],
    room: usize,
) -> Option<Steps> {
    let (mut cost, poles) = (tick * share, bare.iter().filter(|flat| flat.power != 0.0).count());
    while cost < MOST_EXPECTED_TRIALS {
        bare.dedup_by(|next, last| {
            let both =
                Flat { ends: [last.ends[0], next.ends[1]], log_top: last.log_top.max(next.log_top), ..*last };
            let may_join = last.ends[1] == next.ends[0] && last.power == 0.0 && next.power == 0.0;
            let joins = may_join && both.area() - last.area() - next.area() < cost;
            *last = if joins { both } else { *last };
            joins
        });
        let stretches = bare.chunk_by(|a, b| a.ends[1] == b.ends[0]).count();
        if Capped::words(steps.areas.len() + bare.len() + stretches, poles) <= room {
            bare.into_iter().for_each(|flat| steps.push(flat, share, 0.0));
            return Some(steps);
        }
        cost *= 2.0;
    }
    None
}

fn write(head: Head, steps: &Steps, ticks: &[f64]) -> Vec<f64> {
    let (mut words, mut total) = (Vec::with_capacity(Capped::words(ticks.len(), steps.poles.len())), 0);
    head.append_to(&mut words);
    words.extend(&steps.edges);
    for four in ticks.chunks(4) {
        let totals = four.iter().zip([0, 16, 32, 48]).map(|(&ticks, shift)| {
            total += ticks as u64;
            total << shift
        });
        words.push(f64::from_bits(totals.sum()));
    }
    steps.poles.iter().for_each(|pole| pole.append_to(&mut words));
    words
}
