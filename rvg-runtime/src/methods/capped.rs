//! `table(kib = …)`: `table`, with fewer boxes and a cold path that takes less room.

pub use crate::draw::table::capped::Step;

use super::method::Method;
use crate::draw::storage::holder::Holder;
use crate::draw::table::capped::{self, Capped};
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Proofs, Target};
use crate::number::ShortArray;
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `table` under a cap on its size.
#[derive(Clone, Copy, Debug)]
pub struct CappedTable;

impl CappedTable {
    /// The logarithm of a portion's area, and the steps that are not empty.
    #[inline]
    pub fn steps(words: &[f64]) -> (f64, impl Iterator<Item = Step>) {
        let table = Capped::new(words);
        let steps = (0..table.head.steps).map(move |i| table.step(i));
        (table.head.log_portion, steps.filter(|step| step.floor + step.cold > 0.0))
    }
}

#[cold]
#[inline(never)]
fn finish<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> f64 {
    capped::after_miss(holder.words(), holder.model(), rng, word).unwrap_or_else(|fault| holder.fail(fault))
}

impl Method for CappedTable {
    const NAME: &'static str = "table";
    type Variate = f64;

    #[cfg(feature = "alloc")]
    #[inline]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let target = checked.model();
        tables::capped::plan(target, proofs, target.numbers().layout.options.kib)
    }

    #[inline]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        let word = rng.next_u64();
        capped::hot(holder.words(), word)
            .map_or_else(|| capped::after_miss(holder.words(), holder.model(), rng, word), Ok)
    }

    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
        let word = rng.next_u64();
        match capped::hot(holder.words(), word) {
            Some(x) => x,
            None => finish(holder, rng, word),
        }
    }

    #[inline]
    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let is_over = |step: &Step| step.ends[0] <= x && x < step.ends[1] && step.pole.is_none();
        let step = Self::steps(words).1.find(is_over)?;
        Some([step.floor + step.cold, step.floor].mapped(|area| Capped::new(words).level(step.ends, area)))
    }
}
