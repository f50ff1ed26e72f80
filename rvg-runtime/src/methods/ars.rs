//! `ars`: Gilks and Wild's (1992) tangent hull and chord squeeze, refined before the first draw.

use super::method::Method;
use crate::draw;
use crate::error::Fault;
use crate::model::{Model, Options, Proofs, Shape, Target};
use crate::number::power::Power;
#[cfg(feature = "alloc")]
use crate::setup::hull::refine::Goal;
#[cfg(feature = "alloc")]
use crate::setup::tables;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use rand_core::Rng;

/// The method `ars`.
#[derive(Clone, Copy, Debug)]
pub struct Ars;

/// One draw in 200 evaluates the density, which then costs little even if that is a pass over data.
const SQUEEZED: f64 = 0.995;

impl Method for Ars {
    const NAME: &'static str = "ars";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(0.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::hull::plan(target, Power::LOG, proofs, Goal::Squeezed(SQUEEZED))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        draw::rejection::hull::draw(words, Power::LOG, model, rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        draw::rejection::hull::outline(words, Power::LOG, x)
    }
}
