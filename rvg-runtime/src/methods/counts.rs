//! `table` and `inverse` for masses at the integers.

use super::method::Method;
#[cfg(feature = "program")]
use super::method::general_once;
use super::variate::held;
use crate::draw::integers::sums::Sums;
use crate::draw::integers::{boxed, from_boxes, listed};
use crate::draw::storage::holder::Holder;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Proofs};
use crate::number::Output;
use crate::number::floats::unit;
use crate::number::integer::Integer;
#[cfg(feature = "program")]
use crate::once::Drawn;
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use crate::simd::buffered::Buffered;
use core::marker::PhantomData;
use rand_core::Rng;

/// `fill_fast` makes this many words at a time.
const BATCH: usize = 256;

/// The method for draws of the integer type `I`: `inverse` if it `INVERTS`, and otherwise `table`.
#[derive(Clone, Copy, Debug)]
pub struct Counts<I, const INVERTS: bool>(PhantomData<I>);

impl<I: Integer, const INVERTS: bool> Counts<I, INVERTS> {
    /// The draw that starts with `word`, where that takes few enough instructions to be inlined.
    #[inline(always)]
    fn quick<H: Holder>(holder: &H, word: u64) -> Option<i64> {
        let (words, listing) = (holder.words(), &holder.summary().listing);
        match listing.slots {
            _ if INVERTS => None,
            0 if H::IS_CONSTANT => boxed(words, word),
            _ => listed(words, listing, word),
        }
    }

    #[inline]
    fn finish<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> Result<I, Fault> {
        match Self::quick(holder, word) {
            Some(k) => Ok(I::wrapped(k)),
            None if INVERTS => Ok(Self::quantile(holder.words(), unit(word))),
            None if const { H::Model::HAS_LAW } && holder.words().is_empty() => {
                holder.model().count_without_table(rng).and_then(held)
            }
            // Every word picks from a list.
            None if const { H::Model::SETTLED.is_list } => Err(Fault::OutOfBakedBounds),
            None => from_boxes(holder.words(), holder.model(), rng, word).map(I::saturated),
        }
    }

    #[inline(never)]
    fn finish_apart<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> I {
        Self::finish(holder, rng, word).unwrap_or_else(|fault| holder.fail(fault))
    }

    #[inline(always)]
    fn sample_from<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> I {
        match Self::quick(holder, word) {
            Some(k) => I::wrapped(k),
            None => Self::finish_apart(holder, rng, word),
        }
    }

    /// The chance of `k` or less, from the table of `inverse`.
    pub fn cdf(words: &[f64], k: f64) -> f64 {
        Sums::new(words).cdf(k)
    }

    /// The quantile at `u`, from the table of `inverse`.
    #[inline(always)]
    pub(crate) fn quantile(words: &[f64], u: f64) -> I {
        let k = Sums::new(words).quantile(u);
        // `k as i128` is a call.
        I::saturated(if k < i64::MAX as f64 { (k as i64).into() } else { k as i128 })
    }
}

impl<I: Integer, const INVERTS: bool> Method for Counts<I, INVERTS> {
    const NAME: &'static str = if INVERTS { "inverse" } else { "table" };
    type Variate = I;

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::integers::plan(checked.model(), INVERTS, proofs)
    }

    #[inline]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<I, Fault> {
        let word = rng.next_u64();
        Self::finish(holder, rng, word)
    }

    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> I {
        let word = rng.next_u64();
        Self::sample_from(holder, rng, word)
    }

    #[inline]
    fn fill<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, out: &mut [I]) -> Result<(), Fault> {
        out.iter_mut().for_each(|slot| *slot = Self::sample(holder, rng));
        Ok(())
    }

    #[inline]
    fn fill_fast<H: Holder, F: Output<I>>(
        holder: &H,
        rng: &mut Buffered,
        out: &mut [F],
    ) -> Result<(), Fault> {
        let mut words = [0; BATCH];
        for part in out.chunks_mut(BATCH) {
            rng.fill_words(&mut words[..part.len()]);
            for (slot, &word) in part.iter_mut().zip(&words) {
                *slot = F::rounded(Self::sample_from(holder, rng, word));
            }
        }
        Ok(())
    }

    /// Where a table must be built for one draw, that of `inverse` is the least work.
    #[cfg(feature = "program")]
    #[inline]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn<I>, Fault> {
        general_once::<Counts<I, true>, M, R>(checked, rng)
    }
}
