//! Lays out a table within a given size: as many boxes as fit, and flat steps over them and over what they leave.

use super::fit::{Weighed, fit, weighed};
use super::flats::{Flat, Flats, append_quanta};
use super::plan::Plan;
use crate::draw::hat::line::along;
use crate::draw::pick::quanta::QUANTA;
use crate::draw::storage::record::Record;
use crate::draw::table::boxes::PORTIONS;
use crate::draw::table::capped::{Capped, Head, Pole};
use crate::error::{Fault, Property};
use crate::model::{Proofs, Target};
use crate::number::ShortArray;
use crate::number::math::{exp, ln};
use crate::setup::bound::cell::Kind;
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// The area between the cover's lines, as a share of the whole. Flat steps lose far more.
const GOAL: f64 = 2e-3;
/// The parts of the room that are tried for the portions. Bare steps take the rest.
const PARTS: [f64; 6] = [0.92, 0.82, 0.7, 0.55, 0.4, 0.2];
/// A table that needs more trials than this for each draw does not meet its cap.
const MOST_EXPECTED_TRIALS: f64 = 4.0;
/// A box whose flat hat has more than this many portions, as one next to a pole has, gives way to bare steps.
const MOST_WASTE: f64 = 3.0;
/// The hat's area is raised by what was missing and by this part more, since boxes then fall differently.
const HEADWAY: f64 = 2e-3;
/// Each step is given this much more than its area, which outweighs rounding.
const MARGIN: f64 = 1.0 + 1e-9;

/// A stretch under a flat hat. Heights and areas are relative to the cover's area.
#[derive(Clone, Copy)]
struct Stretch {
    ends: [f64; 2],
    log_top: f64,
    /// The power of a pole, or 0.
    power: f64,
}

impl Stretch {
    fn area(self) -> f64 {
        exp(self.log_top + ln(self.ends[1] - self.ends[0]))
    }

    /// The step over a box of `floor` portions.
    fn flat(self, portion: f64, floor: f64) -> Flat {
        Flat { ends: self.ends, cold: (self.area() / portion * MARGIN - floor).max(0.0) }
    }
}

#[inline]
pub fn plan(target: &dyn Target, proofs: &mut Proofs, kib: usize) -> Result<Plan, Fault> {
    let cover = HeapCover::new(target, GOAL)?;
    let builder =
        Builder { cells: weighed(&cover), log_area: cover.log_area, target, defined: proofs.is_complete() };
    proofs.record(Property::Integrable, cover.evidence);
    proofs.record(Property::Hat, cover.evidence);
    let (mut best, room): (Option<Laid>, _) = (None, 128 * kib);
    let steps = (room - Capped::words(0, 0)) * 4 / 5;
    for portions in PARTS.map(|part| PORTIONS.min((part * steps as f64) as usize)) {
        match (builder.with_portions(portions, room), &best) {
            (Some(laid), Some(earlier)) if laid.cold >= earlier.cold => break,
            (laid, _) => best = laid.or(best),
        }
    }
    let Laid { words, total, .. } = best.ok_or(Fault::OverCap { kib })?;
    let mut plan = Plan::under_hat(words, cover.log_area + ln(total));
    plan.summary.log_area = cover.log_area;
    Ok(plan)
}

struct Laid {
    words: Vec<f64>,
    /// The hat's area.
    total: f64,
    /// The cold trials for each draw.
    cold: f64,
}

struct Builder<'a> {
    target: &'a dyn Target,
    cells: Vec<Weighed<'a>>,
    log_area: f64,
    defined: bool,
}

impl Builder<'_> {
    /// A table of at most `room` words.
    #[inline]
    fn with_portions(&self, portions: usize, room: usize) -> Option<Laid> {
        let mut total = 1.0 + HEADWAY;
        while total < MOST_EXPECTED_TRIALS {
            let portion = total / portions as f64;
            let runs = fit(&self.cells, portion, self.target.numbers().interior());
            let pairs = (0..runs.starts.len()).flat_map(|run| runs.edges[runs.range(run)].windows(2));
            let mut boxes: Vec<Stretch> = pairs
                .map(|pair| Stretch { ends: [pair[0], pair[1]], log_top: f64::NEG_INFINITY, power: 0.0 })
                .collect();
            self.raise(&mut boxes);
            boxes.retain(|stretch| stretch.area() < MOST_WASTE * portion);
            let bare = self.raise(&mut boxes);
            let mut flats =
                Flats::on_boxes(&boxes.iter().map(|stretch| stretch.flat(portion, 1.0)).collect::<Vec<_>>());
            let (cold, mut poles) = (portions as f64 - boxes.len() as f64, Vec::new());
            let quantum = cold.max(1.0) / f64::from(QUANTA);
            for stretch in joined(bare, quantum * portion, flats.hot, room)? {
                flats.push(stretch.flat(portion, 0.0));
                let pole = Pole {
                    step: flats.colds.len() - 1,
                    power: stretch.power,
                    mass: stretch.area() / portion,
                };
                poles.extend((pole.power != 0.0).then_some(pole));
            }
            let totals = flats.totals(quantum);
            let shortfall = (totals.last()? * quantum - cold).max((flats.hot + 1) as f64 - portions as f64);
            if shortfall <= 0.0 {
                let (log_portion, defined, mut words) =
                    (self.log_area + ln(portion), self.defined, Vec::new());
                Head { portions, hot: flats.hot, steps: totals.len(), defined, log_portion, quantum }
                    .append_to(&mut words);
                words.extend(flats.edges);
                append_quanta(&mut words, &totals);
                poles.iter().for_each(|pole| pole.append_to(&mut words));
                words.shrink_to_fit();
                return Some(Laid { words, total, cold: cold * portion });
            }
            total = (total + shortfall * portion) * (1.0 + HEADWAY);
        }
        None
    }

    /// Raises the hat over each box to the cells', and gives the hats over what the boxes leave.
    #[inline]
    fn raise(&self, boxes: &mut [Stretch]) -> Vec<Stretch> {
        let (mut bare, mut next) = (Vec::new(), 0);
        for (cell, _) in &self.cells {
            let (power, mut x) = (if let Kind::Pole { power } = cell.kind { power } else { 0.0 }, cell.left);
            while x < cell.right {
                next += boxes[next..].iter().take_while(|stretch| stretch.ends[1] <= x).count();
                let [start, end] = boxes.get(next).map_or([f64::INFINITY; 2], |stretch| stretch.ends);
                let ends = [x, if start > x { start } else { end }.min(cell.right)];
                let [a, b] = ends.mapped(|x| along(cell.hat, (x - cell.left) / cell.width()));
                let log_top = cell.peak - self.log_area + ln(a.max(b));
                if start > x {
                    bare.push(Stretch { ends, log_top, power });
                } else {
                    boxes[next].log_top = boxes[next].log_top.max(log_top);
                }
                x = ends[1];
            }
        }
        bare
    }
}

/// Joins neighbours at an ever greater `cost` in area, until they fit in a table after `hot` other steps.
#[inline]
fn joined(mut bare: Vec<Stretch>, mut cost: f64, hot: usize, room: usize) -> Option<Vec<Stretch>> {
    let poles = bare.iter().filter(|stretch| stretch.power != 0.0).count();
    while cost < MOST_EXPECTED_TRIALS {
        bare.dedup_by(|next, last| {
            let both = Stretch {
                ends: [last.ends[0], next.ends[1]],
                log_top: last.log_top.max(next.log_top),
                ..*last
            };
            let may_join = last.ends[1] == next.ends[0] && last.power == 0.0 && next.power == 0.0;
            let joins = may_join && both.area() - last.area() - next.area() < cost;
            *last = if joins { both } else { *last };
            joins
        });
        let stretches = bare.chunk_by(|a, b| a.ends[1] == b.ends[0]).count();
        if Capped::words(hot + bare.len() + stretches, poles) <= room {
            return Some(bare);
        }
        cost *= 2.0;
    }
    None
}
