//! Cuts the box that has most to gain, until the caps are near the floors or the table is full.

use super::Purpose;
use super::bound::{Bounded, Bounder, FAR_RIM};
use crate::error::{Fault, Trouble};
use crate::joint::cells::words_per_cell;
use crate::joint::model::{HEAD, Outline};
use crate::joint::region::FARTHEST;
use crate::number::math::{exp, ln};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

/// The share of trials that evaluate the density, below which more cells gain nothing.
const FINE: f64 = 0.02;
/// The share of the volume under the caps that may lie in the rim.
const MOST_RIM: f64 = 1e-12;
/// A box whose cap holds under 2⁻⁸⁰ of what the largest does is left out: no alias table could pick it.
const LOG_NEGLIGIBLE: f64 = -55.5;
/// The most cuts, unless `kib` makes room for more.
const MOST_CUTS: usize = 150_000;
/// After so many cuts of boxes that are all rim, the mass there is taken not to go away.
const MOST_RIM_CUTS: f64 = 1500.0;
/// What such a cut counts for if the box is loose.
const LOOSE_CUT: f64 = 1.0 / 16.0;
/// The share of the way to its goal at which a cover's volume tells how well its axes suit the density.
const TELLING: f64 = 0.25;

/// When to stop.
struct Goal {
    /// The most cells.
    room: usize,
    /// So many cells, or so many cuts, are enough if the floors hold `floors` of what the caps do.
    cells: usize,
    cuts: usize,
    floors: f64,
    /// The cuts that plain axes get before sheared ones have any, whose boxes cost more to bound.
    lead: usize,
}

impl Goal {
    fn new(outline: &Outline, purpose: Purpose, allowance: usize) -> Self {
        let cells_in = |kib: usize| (kib * 128 - HEAD) / words_per_cell(outline.count);
        let room = cells_in(if outline.kib > 0 { outline.kib } else { 256 << outline.count });
        let usual = cells_in(if outline.count == 2 { 512 } else { 1024 });
        let floors = [0.6, 0.3, 0.15][outline.count - 2];
        match purpose {
            Purpose::Table => Self { room, cells: usual.min(room), cuts: allowance / 16, floors, lead: 0 },
            Purpose::Once => Self { room, cells: 0, cuts: 0, floors: 0.01, lead: 60 << (2 * outline.count) },
        }
    }
}

/// The volumes under the caps and the floors and in the rim, in units of e^`top`.
struct Totals {
    top: f64,
    caps: f64,
    floors: f64,
    rim: f64,
    /// How many boxes are not negligible.
    cells: usize,
}

/// Every box that there has been, so that an earlier state can be gone back to.
#[derive(Default)]
struct Tree {
    boxes: Vec<Bounded>,
    /// The place of each one's first half, if it has been cut.
    halves: Vec<usize>,
    /// Of equal priorities the newest comes first, so a pole is soon run to ground.
    queue: BinaryHeap<(i64, usize)>,
}

impl Tree {
    fn push(&mut self, it: Bounded) {
        let priority = it.priority();
        if priority > f64::NEG_INFINITY {
            let bits = priority.to_bits() as i64;
            self.queue.push((if bits < 0 { bits ^ i64::MAX } else { bits }, self.boxes.len()));
        }
        self.boxes.push(it);
        self.halves.push(usize::MAX);
    }

    /// The boxes that were uncut when there were `length` in all.
    fn leaves(&self, length: usize) -> Vec<&Bounded> {
        let (mut leaves, mut i) = (Vec::with_capacity(length / 2 + 1), 0);
        let (boxes, halves) = (self.boxes.as_slice(), self.halves.as_slice());
        while i < length {
            if halves[i] >= length {
                leaves.push(&boxes[i]);
            }
            i += 1;
        }
        leaves
    }

    fn totals(&self, length: usize) -> Totals {
        let leaves = self.leaves(length);
        let top = leaves.iter().fold(f64::NEG_INFINITY, |top, it| top.max(it.log_mass()));
        let mut totals = Totals { top, caps: 0.0, floors: 0.0, rim: 0.0, cells: 0 };
        for it in leaves {
            let log = it.log_mass() - top;
            if log > LOG_NEGLIGIBLE {
                let mass = exp(log);
                totals.caps += mass;
                totals.floors += mass * it.floor_share;
                totals.rim += mass * it.rim;
                totals.cells += 1;
            }
        }
        totals
    }

    fn cells(&self, length: usize) -> Vec<Bounded> {
        let (top, mut cells) = (self.totals(length).top, Vec::new());
        for it in self.leaves(length) {
            if it.log_mass() - top > LOG_NEGLIGIBLE {
                cells.push(*it);
            }
        }
        cells
    }
}

/// The boxes along one set of axes, while they are being cut.
pub struct Cover<'a> {
    bounder: Bounder<'a>,
    goal: Goal,
    /// The most boxes that may be bounded.
    allowance: usize,
    tree: Tree,
    /// The box that was last cut.
    worst: Bounded,
    cuts: usize,
    rim_cuts: f64,
    /// The length of the tree when its cells last made a table that there is room for, and the logarithm of its volume.
    fitting: usize,
    log_volume: f64,
    /// Whether its volume shows by now how well its axes suit the density.
    is_telling: bool,
    /// How it has ended.
    end: Option<Result<(), Fault>>,
}

impl<'a> Cover<'a> {
    pub fn new(bounder: Bounder<'a>, purpose: Purpose, allowance: usize) -> Result<Self, Fault> {
        let goal = Goal::new(bounder.target.numbers(), purpose, allowance);
        let worst = bounder.first(bounder.whole)?;
        let mut tree = Tree::default();
        tree.push(worst);
        Ok(Self {
            bounder,
            goal,
            allowance,
            tree,
            worst,
            cuts: 0,
            rim_cuts: 0.0,
            fitting: 0,
            log_volume: f64::INFINITY,
            is_telling: false,
            end: None,
        })
    }

    /// Cuts this and a `rival` in turn until the better of the two shows. If both fail, the fault is this one's.
    pub fn or_better(mut self, mut rival: Self) -> Self {
        while !self.is_telling && !rival.is_telling {
            match (self.end, rival.end) {
                (Some(Err(Fault::Joint(fault))), _) if fault.trouble == Trouble::Undefined => return self,
                (Some(_), Some(_)) => break,
                (None, None) if self.cuts <= rival.cuts + self.goal.lead => self.advance(),
                (_, None) => rival.advance(),
                (None, _) => self.advance(),
            }
        }
        if rival.log_volume < self.log_volume && self.finds_nothing_beyond(&rival) { rival } else { self }
    }

    /// A steep shear takes part of the support further out than boxes reach. Plain ones must show that no mass is there.
    fn finds_nothing_beyond(&self, sheared: &Self) -> bool {
        let (mut whole, mut left) = (self.bounder.whole, Vec::new());
        // Without the rim, the far end of the ridge itself is out of the way.
        whole.sides.as_flattened_mut().iter_mut().for_each(|end| *end = end.clamp(-FAR_RIM, FAR_RIM));
        for axis in 0..whole.count {
            let ([lo, hi], reach) =
                (whole.sides[axis], 0.25 * FARTHEST / sheared.bounder.axes.steepest(axis));
            for side in [[lo, hi.min(-reach)], [lo.max(reach), hi]] {
                if side[0] < side[1] {
                    let mut region = whole;
                    region.sides[axis] = side;
                    let Ok(it) = self.bounder.first(region) else { return false };
                    left.push(it);
                }
            }
        }
        for _ in 0..MOST_CUTS.min(self.allowance / 2) {
            let Some(it) = left.pop() else { return true };
            if !(it.log_mass() < sheared.log_volume + LOG_NEGLIGIBLE) {
                let Ok(Some([first, second])) = self.bounder.halves(&it) else { return false };
                left.push(first);
                left.push(second);
            }
        }
        false
    }

    /// Boxes that hold all of the mass that can be drawn.
    pub fn finish(mut self) -> Result<(Vec<Bounded>, Bounder<'a>), Fault> {
        while self.end.is_none() {
            self.advance();
        }
        self.end.transpose()?;
        Ok((self.tree.cells(self.fitting), self.bounder))
    }

    fn advance(&mut self) {
        if let Err(fault) = self.round() {
            (self.end, self.log_volume, self.is_telling) = (Some(Err(fault)), f64::INFINITY, false);
        }
    }

    /// Takes stock, and makes a round of cuts unless it has finished.
    fn round(&mut self) -> Result<(), Fault> {
        let (goal, outline, length) = (&self.goal, self.bounder.target.numbers(), self.tree.boxes.len());
        let (cuts, most_cuts) = (self.cuts, MOST_CUTS.max(2 * goal.room).min(self.allowance / 2));
        let Totals { top, caps, floors, rim, cells } = self.tree.totals(length);
        if top == f64::NEG_INFINITY {
            return Err(Fault::ZeroDensity);
        }
        let is_settled = top < f64::INFINITY && rim <= MOST_RIM * caps;
        if is_settled && cells <= goal.room {
            (self.fitting, self.log_volume) = (length, top + ln(caps));
        }
        let is_enough = floors >= goal.floors * caps && (cells >= goal.cells || cuts >= goal.cuts);
        let is_full = cells + goal.room / 64 >= goal.room;
        let is_done = is_settled && (floors >= (1.0 - FINE) * caps || is_enough || is_full);
        self.is_telling = is_settled && cells <= goal.room && floors >= TELLING * goal.floors * caps;
        if is_done || cuts >= most_cuts || self.tree.queue.is_empty() {
            self.end = Some(Ok(()));
            return match () {
                () if self.fitting > 0 => Ok(()),
                () if is_settled && outline.kib > 0 => Err(Fault::OverCap { kib: outline.kib }),
                () if cuts >= self.allowance / 2 && self.allowance / 2 < MOST_CUTS / 4 => {
                    Err(Fault::OverBudget { evaluations: self.allowance as u64, burden: outline.cost.burden })
                }
                () => Err(self.worst.blame(Trouble::TooIntricate)),
            };
        }
        let wanted = if cells < goal.cells { goal.cells } else { goal.room };
        let room_left = if is_settled { wanted - cells } else { usize::MAX };
        for _ in 0..(cuts / 4 + 4).min(room_left.max(goal.room / 64 + 1)).min(most_cuts - cuts) {
            self.cut(is_settled)?;
        }
        Ok(())
    }

    /// Cuts the box that has most to gain.
    fn cut(&mut self, is_settled: bool) -> Result<(), Fault> {
        let Some((_, place)) = self.tree.queue.pop() else { return Ok(()) };
        let (worst, outline) = (self.tree.boxes[place], self.bounder.target.numbers());
        (self.worst, self.cuts) = (worst, self.cuts + 1);
        if worst.rim == 1.0 && !is_settled {
            self.rim_cuts += if worst.is_loose() { LOOSE_CUT } else { 1.0 };
        }
        match self.bounder.halves(&worst)? {
            _ if self.rim_cuts > MOST_RIM_CUTS && worst.rim == 1.0 && lasts(&worst, outline) => {
                return Err(unbounded(&worst, outline));
            }
            Some([first, second]) => {
                self.tree.halves[place] = self.tree.boxes.len();
                self.tree.push(first);
                self.tree.push(second);
            }
            None if worst.cap == f64::INFINITY => return Err(unbounded(&worst, outline)),
            None => {}
        }
        Ok(())
    }
}

/// Whether a box that is all rim shows mass there. Beyond the largest `f32`, a loose cap may yet come down.
fn lasts(it: &Bounded, outline: &Outline) -> bool {
    !outline.single || it.is_far() || it.floor_share > 0.0 || !is_beyond_singles(it)
}

fn is_beyond_singles(it: &Bounded) -> bool {
    it.region.sides.as_flattened().iter().any(|end| end.abs() > f32::MAX.into())
}

fn unbounded(it: &Bounded, outline: &Outline) -> Fault {
    match () {
        () if it.is_far() => it.blame(Trouble::Endless),
        () if outline.single && it.cap < f64::INFINITY && is_beyond_singles(it) => Fault::BeyondSingles,
        () => it.blame(Trouble::Pole),
    }
}
