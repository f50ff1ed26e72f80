//! `arou`: the automatic ratio of uniforms (Leydold 2000).

use super::method::Method;
use crate::draw::rejection::polygon;
use crate::draw::storage::holder::Holder;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Options, Proofs, Shape, Target};
use crate::number::power::Power;
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `arou`.
#[derive(Clone, Copy, Debug)]
pub struct Arou;

impl Method for Arou {
    const NAME: &'static str = "arou";
    type Variate = f64;

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::polygon::plan(checked.model(), proofs)
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        polygon::draw(holder.words(), holder.model(), rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        polygon::outline(words, x)
    }
}
