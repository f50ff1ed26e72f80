//! `table`: boxes of equal area under the curve, and rejection for what they leave (after Ahrens 1995).

pub use crate::draw::boxes::SHARES;
pub use crate::draw::stairs::Step;

use super::method::Method;
use crate::draw::holder::Holder;
use crate::draw::{boxes, bulk};
use crate::error::Fault;
use crate::model::{Model, Proofs, Target};
use crate::number::Float;
#[cfg(feature = "alloc")]
use crate::setup::tables;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// The method `table`.
#[derive(Clone, Copy, Debug)]
pub struct Table;

impl Table {
    /// The boxes, each of which a trial picks with probability 1 / [`SHARES`].
    pub fn boxes(words: &[f64]) -> impl Iterator<Item = [f64; 2]> {
        boxes::edges(words).windows(2).map(|pair| [pair[0], pair[1]]).filter(|[left, right]| left < right)
    }

    /// The steps of the cold path, from left to right.
    pub fn steps(words: &[f64]) -> impl Iterator<Item = Step> {
        boxes::steps(words)
    }
}

impl Method for Table {
    const NAME: &'static str = "table";

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::boxes::plan(target, proofs)
    }

    #[inline(always)]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        boxes::draw(words, model, rng)
    }

    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
        boxes::sample(holder, rng)
    }

    #[inline]
    fn fill_fast<F: Float, M: Model>(
        words: &[f64],
        model: &M,
        rng: &mut Buffered,
        out: &mut [F],
    ) -> Result<(), Fault> {
        bulk::fill(words, model, rng, out)
    }

    #[inline]
    fn fill<M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Fault> {
        boxes::fill(words, model, rng, out)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        boxes::outline(words, x)
    }

    fn edges(words: &[f64]) -> &[f64] {
        &boxes::edges(words)[..SHARES]
    }
}
