//! Refuses mass at integers where the arithmetic of a `pmf` passes 2⁵³, so that floats would give it wrongly.

use super::ROUNDING;
use crate::error::{Fault, MassFault};
use crate::model::formulas::Digits;
use crate::model::{Formula, Integers, LOG_ZERO, Model, Target};
use crate::number::Interval;
use crate::number::integer::EXACT;
use crate::number::math::{ceil, floor, ln};
use crate::setup::bound::tails::DROPPED;
use crate::setup::proof::written::AsWritten;
use crate::setup::search::bisection::{Outcome, THOROUGH, Verdict, search};
use core::f64::consts::LN_2;

/// How many intervals a search takes, unless it would end in a refusal.
const QUICK: usize = 96;
/// The user's own code is tried out to here on a support that is too long to list.
const PROBED: f64 = 65_536.0;

/// Checks the integers from the first to the last.
#[inline]
pub fn check<M: Model>(model: &M, [first, last]: [f64; 2]) -> Result<(), Fault> {
    if model.spec().support.iter().any(|end| (EXACT..f64::INFINITY).contains(&end.abs())) {
        rounded_ends(model, [first, last])?;
    }
    if !model.spec().has(Formula::Digits) {
        return Ok(());
    }
    let Digits { lost, blurred } = model.fields(Interval::new(first, last));
    if lost.hi <= 0.0 && blurred.hi <= 0.0 { Ok(()) } else { weigh(model, [first, last]) }
}

/// An end beyond 2⁵² has been moved inwards. Refuses a lump or a pole among the integers that this left out.
#[cold]
fn rounded_ends(model: &dyn AsWritten, ends: [f64; 2]) -> Result<(), Fault> {
    let (masses, origin) = (Masses { model, top: f64::NEG_INFINITY }, 0f64.clamp(ends[0], ends[1]));
    for (kept, end) in ends.into_iter().zip(model.numbers().support) {
        if !(EXACT..f64::INFINITY).contains(&end.abs()) {
            continue;
        }
        // Masses no higher than twice the last that is kept are too few to matter.
        let level =
            (masses.highest(kept, kept) + LN_2).max(masses.lowest(origin) + ln(DROPPED / (end - kept).abs()));
        let judge = &mut |left: f64, right: f64, middle: Option<f64>| match middle {
            _ if masses.highest(left, right) <= level => Verdict::Holds,
            Some(_) => Verdict::Open,
            None => core::iter::successors(Some(left), |k| Some(k.next_up()).filter(|&k| k <= right))
                .find(|&k| masses.lowest(k) > level.max(LOG_ZERO))
                .map_or(Verdict::Holds, Verdict::Fails),
        };
        if let Outcome::Refuted(k) = search([kept.min(end), kept.max(end)], THOROUGH, judge) {
            return Err(MassFault::Lump { k }.into());
        }
    }
    Ok(())
}

#[cold]
fn weigh(model: &dyn AsWritten, [first, last]: [f64; 2]) -> Result<(), Fault> {
    let spec = model.numbers();
    let mut held = spec.layout.integers.ok_or(Fault::Constant)?.range;
    if spec.is_opaque() && last - first >= Integers::MOST_EXPLORED {
        let origin = 0f64.clamp(first, last);
        held = [held[0].max(origin - PROBED), held[1].min(origin + PROBED)];
    }
    let range = [first.max(held[0]), last.min(held[1])];
    if !(range[0] <= range[1]) {
        return Ok(());
    }
    let mut masses = Masses { model, top: f64::NEG_INFINITY };
    (0..4).for_each(|k| masses.note((0f64.clamp(range[0], range[1]) + f64::from(k)).min(range[1])));
    for is_lost in [true, false] {
        if masses.witness(range, is_lost, QUICK).is_some() {
            masses.climb(range);
            masses.witness(range, is_lost, THOROUGH).map_or(Ok(()), |k| Err(MassFault::Rounded { k }))?;
        }
    }
    Ok(())
}

struct Masses<'a> {
    model: &'a dyn AsWritten,
    /// The highest logarithm of a mass that has been seen.
    top: f64,
}

impl Masses<'_> {
    fn digits(&self, first: f64, last: f64) -> Digits<Interval> {
        (self.model as &dyn Target).enclose(first, last)
    }

    /// A bound on the logarithms of the masses.
    fn highest(&self, first: f64, last: f64) -> f64 {
        let (spec, integers) = (self.model.numbers(), Interval::new(first, last));
        let bound = |enclosure: Interval| if enclosure.is_empty() { f64::NEG_INFINITY } else { enclosure.hi };
        match spec.is_opaque() {
            // A mass that is rounded to zero may not be zero.
            true if first == last => self.model.written_at(first).max(self.model.written_at(first - 1.0)),
            true => f64::INFINITY,
            false if !spec.offset.is_finite() => bound(self.model.written_over(integers)),
            false => bound(self.model.h_over(integers)) + spec.offset,
        }
    }

    /// The logarithm of a mass, or less. At a jump, the floats decide.
    fn lowest(&self, k: f64) -> f64 {
        let (plain, offset) = (self.model.written_at(k), self.model.numbers().offset);
        let rewritten = if offset.is_finite() { self.model.h(k) + offset } else { plain };
        if plain.is_nan() { f64::NEG_INFINITY } else { plain.min(rewritten) }
    }

    fn note(&mut self, k: f64) {
        if self.digits(k, k).lost.hi <= 0.0 && !self.model.numbers().offset.is_nan() {
            let enclosed = self.model.written_over(Interval::point(k)).lo;
            let h = if self.model.numbers().is_opaque() { self.model.written_at(k) } else { enclosed };
            self.top = if h.is_finite() { self.top.max(h) } else { self.top };
        }
    }

    /// Looks for the highest mass that is computed rightly.
    fn climb(&mut self, range: [f64; 2]) {
        let _ = search([range[0] - 0.5, range[1] + 0.5], THOROUGH, &mut |left, right, middle| {
            let (first, last) = (ceil(left), floor(right));
            if first > last || self.highest(first, last) < self.top + 1.0 {
                return Verdict::Holds;
            }
            self.note(middle.map_or(first, floor).clamp(first, last));
            if first == last || self.digits(first, last).lost.lo > 0.0 {
                Verdict::Holds
            } else {
                Verdict::Open
            }
        });
    }

    /// An integer at which digits are lost, or else blurred, and the mass is not negligible. Where they are lost, it must
    /// be proved to be, unless it comes from the user's own code.
    fn witness(&self, range: [f64; 2], is_lost: bool, budget: usize) -> Option<f64> {
        let excess = |first: f64, last: f64| {
            let Digits { lost, blurred } = self.digits(first, last);
            if is_lost { lost } else { blurred }
        };
        let (least, mut open) = (self.top + ln(DROPPED), None);
        let outcome = search([range[0] - 0.5, range[1] + 0.5], budget, &mut |left, right, middle| {
            let (first, last) = (ceil(left), floor(right));
            let span = ln(last - first + 1.0);
            if first > last || excess(first, last).hi <= 0.0 || self.highest(first, last) + span <= least {
                return Verdict::Holds;
            }
            let k = middle.map_or(first, floor).clamp(first, last);
            let is_wide = excess(k, k).hi > 0.0;
            open = if is_wide { Some(k) } else { open };
            // It stands for the integers around it, as far as it is from zero.
            if is_wide
                && (is_lost || self.is_unsure(k))
                && self.highest(k, k) + span.min(ln(k.abs() + 1.0)) > least
            {
                Verdict::Fails(k)
            } else if first == last {
                Verdict::Holds
            } else {
                Verdict::Open
            }
        });
        match outcome {
            Outcome::Refuted(k) => Some(k),
            Outcome::Undecided if is_lost && !self.model.numbers().is_opaque() => open,
            Outcome::Undecided | Outcome::Proved => None,
        }
    }

    /// Whether rounding leaves h in doubt, by more than it would a number of that size.
    fn is_unsure(&self, k: f64) -> bool {
        let h = self.model.h_over(Interval::point(k));
        !self.model.numbers().is_opaque() && !(h.width() <= ROUNDING * (1.0 + ROUNDING * h.hi.abs()))
    }
}
