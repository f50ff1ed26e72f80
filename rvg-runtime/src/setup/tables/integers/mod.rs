//! Proves that the masses have a finite sum, and chooses and builds their tables.

mod list;
#[cfg(feature = "baking")]
pub mod poisson;
mod sums;

use super::alias::into_slots;
use super::boxes;
use super::plan::Plan;
use crate::draw::storage::summary::{Listing, Route};
use crate::error::{Fault, MassFault, Property};
use crate::model::stepped::Stepped;
use crate::model::{Evidence, Integers, Model, Proofs, Target};
use crate::number::integer::EXACT;
use crate::number::math::{floor, ln};
use crate::setup::bound::cover::HeapCover;
use crate::setup::integrate::summation::Summation;
use crate::setup::proof::masses::telescope::Telescope;
use crate::setup::proof::masses::{Verbatim, beyond};
use crate::setup::proof::written::AsWritten;
use alloc::vec::Vec;
use list::List;
use sums::Totals;

/// A support of so few integers is listed with no look at where its mass is.
const SMALL: f64 = 256.0;
/// Mass on so few integers is listed. The table is then no larger than one of boxes.
const LISTED: f64 = 8192.0;
/// Integers at the ends with less than this share of the mass are left out of a list: 2⁻⁷⁰.
const NEGLIGIBLE: f64 = 8e-22;
/// How many integers may be summed one by one: for `table`, which can do without, and for `inverse`.
const MOST_SUMMED: [usize; 2] = [1 << 13, 1 << 22];

/// The tables of `table`, or if it `inverts` of `inverse`.
#[inline]
pub fn plan<M: Model>(model: &M, inverts: bool, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let spec = model.spec();
    let (ends, kind) = (spec.integers()?, spec.layout.integers.ok_or(Fault::Constant)?);
    let mut plan =
        if const { M::SETTLED.is_list } || kind.is_weights && ends[1] - ends[0] < kind.most_listed(spec) {
            record(proofs, Evidence::Proved);
            listed(List::of_weights(model, ends)?, &kind, inverts)
        } else {
            Builder { model, inverts, proofs }.build(ends, &kind)
        }?;
    plan.words.shrink_to_fit();
    Ok(plan)
}

fn record(proofs: &mut Proofs, evidence: Evidence) {
    proofs.record(Property::MassDefined, evidence);
    proofs.record(Property::Summable, evidence);
}

/// Whether masses that could not be bounded or summed are few enough to be evaluated one by one.
#[inline]
fn is_worth_listing(fault: Fault, [first, last]: [f64; 2]) -> bool {
    matches!(fault, Fault::TooIntricate { .. } | Fault::Mass(MassFault::TooRough { .. }))
        && last - first < Integers::MOST_EXPLORED
}

struct Builder<'a> {
    model: &'a dyn AsWritten,
    inverts: bool,
    proofs: &'a mut Proofs,
}

impl Builder<'_> {
    #[inline]
    fn build(mut self, ends: [f64; 2], kind: &Integers) -> Result<Plan, Fault> {
        let spec = self.model.numbers();
        let list = if ends[1] - ends[0] < kind.most_listed(spec).max(SMALL) {
            record(self.proofs, Evidence::Proved);
            List::new(self.model, ends)
        } else if spec.is_opaque() {
            record(self.proofs, Evidence::Checked);
            List::explored(self.model, ends, kind.range)
        } else {
            match self.bounded(ends, kind) {
                Err(fault) if is_worth_listing(fault, ends) => *self.proofs = Proofs::default(),
                plan => return plan.map_err(|fault| kind.explain(fault, ends)),
            }
            record(self.proofs, Evidence::Proved);
            List::new(self.model, ends)
        };
        listed(list?, kind, self.inverts)
    }

    /// For a large support, whose masses can be bounded.
    #[inline]
    fn bounded(&mut self, [first, last]: [f64; 2], kind: &Integers) -> Result<Plan, Fault> {
        let (model, verbatim) = (self.model, Verbatim(self.model));
        let telescope = Telescope(model);
        let target = if telescope.serves() { &telescope } else { verbatim.if_needed() };
        let held = [first.max(kind.range[0]), last.min(kind.range[1])];
        if !(held[0] <= held[1]) {
            return Err(MassFault::BeyondType {
                k: if first > held[1] { first } else { last },
                ty: kind.name,
            }
            .into());
        }
        let (whole, steps) = (Stepped::new(target, [first, last]), Stepped::new(target, held));
        let cover = self.cover_within(&whole, &steps, kind)?;
        let [from, to] = cover.extent(&whole, NEGLIGIBLE);
        let ends = [from.max(held[0]), (to - 1.0).min(held[1])];
        if ends[1] - ends[0] < LISTED && ends[0].abs() < EXACT {
            return listed(List::new(model, ends)?, kind, self.inverts);
        }
        let cover = if held == [first, last] { cover } else { HeapCover::coarse(&steps)? };
        let mut totals = Totals::default();
        let (budget, sink) = (MOST_SUMMED[usize::from(self.inverts)], &mut |part| totals.add(part));
        let summed = Summation { masses: target, steps: &steps, budget, sink }.over(&cover);
        let mut plan = if self.inverts {
            Plan::inverting(Vec::new(), Route::Summed, f64::NAN)
        } else {
            self.boxed(&steps)?
        };
        plan.summary.listing.sums = plan.words.len();
        match summed {
            Ok(()) => {
                plan.summary.log_area = cover.log_area + totals.append_to(&mut plan.words, self.inverts)
            }
            Err(fault) if self.inverts => return Err(fault),
            Err(_) => {}
        }
        // As for a density, the rewritten formula is compared with the written one where the mass is.
        let heaviest = cover.cells().max_by(|a, b| a.log_box().total_cmp(&b.log_box()));
        let heaviest = heaviest.filter(|_| model.numbers().offset.is_finite());
        heaviest.map_or(Ok(()), |cell| model.confirm(floor(0.5 * cell.left + 0.5 * cell.right), f64::NAN))?;
        Ok(plan)
    }

    /// A cover of at least the `held` integers, if the rest of the `whole` support has no mass to speak of.
    #[inline]
    fn cover_within(
        &mut self,
        whole: &dyn Target,
        held: &dyn Target,
        kind: &Integers,
    ) -> Result<HeapCover, Fault> {
        match (!beyond::is_loose(whole)).then(|| HeapCover::coarse(whole)) {
            Some(Ok(cover)) => {
                self.proofs.record(Property::Summable, cover.evidence);
                let outside = cover.mass_outside(whole, [kind.range[0], kind.range[1] + 1.0]);
                outside.map_or(Ok(cover), |k| Err(MassFault::BeyondType { k, ty: kind.name }.into()))
            }
            Some(Err(fault)) if !beyond::is_out_of_reach(fault, kind) => Err(fault),
            _ => {
                let cover = HeapCover::coarse(held)?;
                self.proofs.record(Property::Summable, Evidence::Checked);
                beyond::check(whole, kind, cover.log_area).map(|()| cover)
            }
        }
    }

    #[inline]
    fn boxed(&mut self, steps: &Stepped) -> Result<Plan, Fault> {
        let mut proofs = *self.proofs;
        let plan = boxes::plan(steps, &mut proofs)?;
        self.proofs.record(Property::Summable, proofs.weakest());
        Ok(plan)
    }
}

fn listed(mut list: List, kind: &Integers, inverts: bool) -> Result<Plan, Fault> {
    list.hold_within(kind)?;
    let List { first, masses: mut words, log_unit } = list;
    let count = words.len();
    let total = sums::append_to_list(&mut words, first, inverts);
    let (slots, route) = if inverts { (0, Route::Summed) } else { (count, Route::Listed) };
    if inverts {
        words.drain(..count);
    } else {
        into_slots(&mut words[..count], total);
    }
    let mut plan = Plan::inverting(words, route, f64::NAN);
    plan.summary.listing = Listing { first: first as i64, count, slots, sums: slots };
    plan.summary.log_area = log_unit + ln(total);
    Ok(plan)
}
