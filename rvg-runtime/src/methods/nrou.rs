//! `nrou`: the ratio of uniforms from the smallest rectangle around the mode (Kinderman and Monahan 1977).

use super::method::Method;
use crate::draw::rejection::rectangle::Rectangle;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Proofs, Target};
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `nrou`.
#[derive(Clone, Copy, Debug)]
pub struct Nrou;

impl Method for Nrou {
    const NAME: &'static str = "nrou";
    type Variate = f64;

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::rectangle::plan(checked.model(), proofs)
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        Rectangle::draw(holder.words(), false, holder.model(), rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        Some(Rectangle::read(words).outline(x))
    }
}
