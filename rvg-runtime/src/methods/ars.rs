//! `ars`: Gilks and Wild's (1992) tangent hull and chord squeeze, refined before the first draw.

use crate::fault::Fault;
use crate::hull::frozen;
use crate::method::Method;
use crate::number::power::Power;
use crate::proof::Shape;
use crate::target::{Model, Options, Target};
use rand_core::Rng;

/// The method `ars`.
#[derive(Clone, Copy, Debug)]
pub struct Ars;

impl Method for Ars {
    const NAME: &'static str = "ars";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(0.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        use crate::hull::refine::{Goal, Refined};
        Ok(frozen::plan(&Refined::new(target, Power::LOG, proofs, Goal::Squeezed(0.995))?))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        frozen::draw(words, Power::LOG, model, rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        frozen::outline(words, Power::LOG, x)
    }
}
