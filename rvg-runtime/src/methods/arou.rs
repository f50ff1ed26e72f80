//! `arou`: the automatic ratio of uniforms (Leydold 2000).

use super::method::Method;
use crate::draw;
use crate::error::Fault;
use crate::model::{Model, Options, Proofs, Shape, Target};
use crate::number::power::Power;
#[cfg(feature = "alloc")]
use crate::setup::tables;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use rand_core::Rng;

/// The method `arou`.
#[derive(Clone, Copy, Debug)]
pub struct Arou;

impl Method for Arou {
    const NAME: &'static str = "arou";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::polygon::plan(target, proofs)
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        draw::rejection::polygon::draw(words, model, rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        draw::rejection::polygon::outline(words, x)
    }
}
