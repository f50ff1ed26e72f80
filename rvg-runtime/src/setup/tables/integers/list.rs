//! The masses of integers in a row. Evaluating each is the proof that it is valid.

use crate::error::{Fault, MassFault};
use crate::model::{Integers, Model};
use crate::number::integer::EXACT;
use crate::number::math::{exp, floor, ln, sqrt};
use crate::setup::bound::tails::DROPPED;
use crate::setup::proof::masses::{Heaviest, heaviest_weight, log_mass, weights};
use crate::setup::proof::written::AsWritten;
use crate::setup::search::landmarks;
use alloc::vec;
use alloc::vec::Vec;

/// Weights whose sum is within this of 1 need no logarithms.
const SAFE: f64 = 1e280;
/// Own code is first listed over so many integers, and then over ever half as many again.
const FIRST_STRETCH: usize = 16;
/// Out to here it is tried at every integer, so that no lone mass is missed.
const COMBED: f64 = 1024.0;
/// Out to here it is also tried at points, a few deviations of a Poisson apart. Own code is often slow far out.
const PROBED: f64 = 65_536.0;
/// And out to here at the numbers of its definition.
const FARTHEST_MARK: f64 = 2e6;
/// Mass whose logarithm is this far under the highest cannot be drawn.
const LOG_UNSEEN: f64 = -48.0;
/// After so many of those in a row, the masses have faded.
const FADED: usize = 8;

pub struct List {
    pub first: f64,
    /// Their sum is positive and finite.
    pub masses: Vec<f64>,
    /// The logarithm of their unit, on the scale of h.
    pub log_unit: f64,
}

/// Where its masses have faded, own code may overflow to what is no number, as ∞ / ∞ is. That says nothing.
#[inline]
fn may_be_overflow(fault: Fault, listed: &[f64], top: f64) -> bool {
    let has_faded = |last: &[f64; FADED]| last.iter().all(|&h| h < top + LOG_UNSEEN);
    matches!(fault, Fault::Mass(MassFault::Undefined { .. })) && listed.last_chunk().is_some_and(has_faded)
}

impl List {
    /// Room for the masses of these integers, and for the totals that will follow them in one table.
    fn room([first, last]: [f64; 2]) -> Result<Vec<f64>, Fault> {
        if first.abs().max(last.abs()) >= EXACT {
            return Err(Fault::Precision { x: first });
        }
        let count = (last - first) as usize + 1;
        let mut masses = Vec::with_capacity(2 * count + 16);
        masses.resize(count, 0.0);
        Ok(masses)
    }

    /// For masses that are data as they stand.
    #[inline]
    pub fn of_weights<M: Model>(model: &M, ends: [f64; 2]) -> Result<Self, Fault> {
        let (mut masses, first, log_unit) = (Self::room(ends)?, ends[0], -model.spec().offset);
        masses.iter_mut().zip(weights(model, ends)).for_each(|(slot, weight)| *slot = weight);
        let (is_valid, has_mass) = masses.iter().fold((true, false), |(is_valid, has_mass), &mass| {
            (is_valid & (0.0..SAFE).contains(&mass), has_mass | (mass > 1.0 / SAFE))
        });
        if is_valid && has_mass {
            return Ok(Self { first, masses, log_unit });
        }
        let heaviest = heaviest_weight(masses.iter().copied(), first)?;
        masses.iter_mut().for_each(|mass| *mass /= heaviest);
        Ok(Self { first, masses, log_unit: log_unit + ln(heaviest) })
    }

    #[inline]
    pub fn new(model: &dyn AsWritten, ends: [f64; 2]) -> Result<Self, Fault> {
        let (mut masses, first) = (Self::room(ends)?, ends[0]);
        for (i, slot) in masses.iter_mut().enumerate() {
            *slot = log_mass(model, first + i as f64)?;
        }
        Self::from_logarithms(model, first, masses)
    }

    #[inline]
    fn from_logarithms(model: &dyn AsWritten, first: f64, mut masses: Vec<f64>) -> Result<Self, Fault> {
        let mut heaviest = Heaviest::NONE;
        masses.iter().enumerate().for_each(|(i, &h)| heaviest.note(first + i as f64, h));
        heaviest.check_precision(model)?;
        let log_unit = masses.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        masses.iter_mut().for_each(|h| *h = exp(*h - log_unit));
        if log_unit > crate::model::LOG_ZERO {
            Ok(Self { first, masses, log_unit })
        } else {
            Err(MassFault::Zero.into())
        }
    }

    /// Lists the user's own code outwards from the integer nearest to zero, on each side until a long stretch has no mass
    /// and none shows at points beyond, within `range`.
    #[inline]
    pub fn explored(model: &dyn AsWritten, ends: [f64; 2], range: [f64; 2]) -> Result<Self, Fault> {
        let origin = 0f64.clamp(ends[0], ends[1]);
        let (mut sides, mut top) = ([vec![], vec![]], f64::NEG_INFINITY);
        let (starts, steps) = ([origin - 1.0, origin], [-1.0, 1.0]);
        let (mut is_open, mut marks) = ([true; 2], Vec::new());
        landmarks::each(model, &mut |x| {
            let k = floor(x + 0.5);
            if (k - origin).abs() < FARTHEST_MARK && k >= range[0].max(ends[0]) && k <= range[1].min(ends[1])
            {
                marks.push((k, model.h(k)));
            }
        });
        while is_open != [false; 2] {
            for side in (0..2).rev().filter(move |&side| is_open[side]) {
                let (listed, room) = (&mut sides[side], (ends[side] - starts[side]) * steps[side] + 1.0);
                let (k, from) = (|i: f64| starts[side] + steps[side] * i, listed.len());
                for i in from..(from + FIRST_STRETCH.max(from / 2)).min(room as usize) {
                    let h = match log_mass(model, k(i as f64)) {
                        Err(fault) if may_be_overflow(fault, listed, top) => f64::NEG_INFINITY,
                        h => h?,
                    };
                    listed.push(h);
                    top = top.max(h);
                }
                let highest = listed[from..].iter().copied().fold(f64::NEG_INFINITY, f64::max);
                let reach = room.min((range[side] - starts[side]) * steps[side] + 1.0).min(PROBED);
                let points = core::iter::successors(Some(listed.len() as f64), |&i| {
                    Some(if i < COMBED { i + 1.0 } else { floor(i + 4.0 * sqrt(i)) })
                });
                let has_mass = |h: f64| (top + LOG_UNSEEN..f64::INFINITY).contains(&h);
                let shows = |i: f64| has_mass(model.h(k(i)));
                let is_ahead = |mark: f64| (mark - starts[side]) * steps[side] >= listed.len() as f64;
                is_open[side] = (listed.len() as f64) < room
                    && (!(highest < top + LOG_UNSEEN)
                        || marks.iter().any(|&(mark, h)| is_ahead(mark) && has_mass(h))
                        || points.take_while(|&i| i < reach).any(shows));
                if is_open[side] && listed.len() as f64 > Integers::MOST_EXPLORED {
                    return Err(MassFault::TooManyToList.into());
                }
            }
        }
        let [mut all, above] = sides;
        let mut first = origin - all.len() as f64;
        all.reverse();
        all.extend(above);
        first += all.drain(..all.iter().take_while(|&&h| h < top + LOG_UNSEEN).count()).count() as f64;
        Self::from_logarithms(model, first, all)
    }

    /// Leaves out the integers that the type of a draw lacks, unless they have mass.
    #[inline]
    pub fn hold_within(&mut self, kind: &Integers) -> Result<(), Fault> {
        let place = |k: f64| ((k - self.first) as usize).min(self.masses.len());
        let (from, to) = (place(kind.range[0]), place(kind.range[1] + 1.0));
        if (from, to) == (0, self.masses.len()) {
            return Ok(());
        }
        let sum = |masses: &[f64]| masses.iter().sum::<f64>();
        let (least, ty) = (ln(DROPPED) + ln(sum(&self.masses)), kind.name);
        if ln(sum(&self.masses[to..])) > least {
            return Err(MassFault::BeyondType { k: self.first + to as f64, ty }.into());
        } else if ln(sum(&self.masses[..from])) > least {
            return Err(MassFault::BeyondType { k: self.first + from as f64 - 1.0, ty }.into());
        }
        self.masses.truncate(to);
        self.first += self.masses.drain(..from).count() as f64;
        Ok(())
    }
}
