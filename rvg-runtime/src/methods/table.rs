//! `table`: boxes of equal area under the curve, and rejection for what they leave (after Ahrens 1995).

pub use crate::draw::table::boxes::PORTIONS;
pub use crate::draw::table::stairs::Step;

use super::method::Method;
#[cfg(feature = "program")]
use super::method::{by_building, general_once};
use crate::draw::storage::holder::Holder;
use crate::draw::table::{boxes, bulk, segments};
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{KnotTable, Model, Proofs, Target};
use crate::number::{Join, Output};
#[cfg(feature = "program")]
use crate::once::{Drawn, Route, blend};
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// The method `table`.
#[derive(Clone, Copy, Debug)]
pub struct Table;

impl Table {
    /// The boxes, each of which a trial picks with probability 1 / [`PORTIONS`].
    pub fn boxes(words: &[f64]) -> impl Iterator<Item = [f64; 2]> {
        boxes::edges(words).windows(2).map(|pair| [pair[0], pair[1]]).filter(|[left, right]| left < right)
    }

    /// The steps of the cold path, from left to right.
    pub fn steps(words: &[f64]) -> impl Iterator<Item = Step> {
        boxes::steps(words)
    }
}

/// Otherwise it has segments, or it is a law with no table.
#[inline(always)]
fn has_boxes<H: Holder>(holder: &H) -> bool {
    !(const { H::Model::FACTOR.is_some() } && segments::is_used(holder.words())
        || const { H::Model::HAS_LAW } && holder.words().is_empty())
}

/// One draw from a density that has a measured table as a factor, or is a sum of them that has no mass for each.
#[cfg(feature = "program")]
#[inline(never)]
fn once_with_knots<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn, Fault> {
    // Segments take one pass over the knots, and bounds that adapt take many.
    let is_straight = M::FACTOR != Some(Join::Power);
    let suits = |table: KnotTable| {
        (table.weight.is_some() && is_straight) || table.knots.places.len() > segments::FEW
    };
    if cfg!(feature = "alloc") && checked.model().knots(0).is_some_and(suits) {
        return by_building::<Table, M, R>(checked, rng);
    }
    general_once::<Table, M, R>(checked, rng)
}

impl Method for Table {
    const NAME: &'static str = "table";
    type Variate = f64;

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let target = checked.model();
        if const { M::FACTOR.is_none() } {
            return tables::boxes::plan(target, proofs);
        }
        let of_knots =
            tables::blend::aliased(target, proofs).or_else(|| tables::segments::plan(target, proofs));
        of_knots.map_or_else(|| tables::boxes::plan(target, proofs), Ok)
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        if const { H::Model::FACTOR.is_some() } && segments::is_used(holder.words()) {
            return segments::draw(holder.words(), holder.model(), rng);
        }
        boxes::draw(holder.words(), holder.model(), rng)
    }

    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
        if const { H::Model::FACTOR.is_some() } && holder.summary().listing.count > 0 {
            return segments::sample(holder, rng);
        }
        boxes::sample(holder, rng)
    }

    #[inline]
    fn fill<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, out: &mut [f64]) -> Result<(), Fault> {
        let (words, model) = (holder.words(), holder.model());
        if !has_boxes(holder) {
            return out.iter_mut().try_for_each(|slot| Self::draw(holder, rng).map(|x| *slot = x));
        }
        boxes::fill(words, model, rng, out)
    }

    #[inline]
    fn fill_fast<H: Holder, F: Output>(holder: &H, rng: &mut Buffered, out: &mut [F]) -> Result<(), Fault> {
        if !has_boxes(holder) {
            return F::fill(out, holder.model().spec().support, |out| Self::fill(holder, rng, out));
        }
        bulk::fill(holder.words(), holder.model(), rng, out)
    }

    #[cfg(feature = "program")]
    #[inline]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn, Fault> {
        if const { M::FACTOR.is_none() } {
            return general_once::<Self, M, R>(checked, rng);
        }
        match blend::draw(checked.model(), rng) {
            Some(x) => Ok(Route::Knots.drew(x)),
            None => once_with_knots(checked, rng),
        }
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        if words.is_empty() {
            None
        } else if segments::is_used(words) {
            segments::outline(words, target, x)
        } else {
            boxes::outline(words, x)
        }
    }

    fn edges(words: &[f64]) -> &[f64] {
        if words.is_empty() || segments::is_used(words) { &[] } else { &boxes::edges(words)[..PORTIONS] }
    }
}
