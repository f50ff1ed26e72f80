//! `tdr`: transformed density rejection (Hörmann 1995), on the hull that `ars` uses.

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

/// The method `tdr`.
#[derive(Clone, Copy, Debug)]
pub struct Tdr;

/// One draw in 100 evaluates the density. It is UNU.RAN's default too.
const SQUEEZED: f64 = 0.99;

impl Method for Tdr {
    const NAME: &'static str = "tdr";

    fn shape(options: &Options) -> Shape {
        Shape::Concave(options.c)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let Options { c, points, .. } = target.numbers().layout.options;
        let goal = if points == 0 { Goal::Squeezed(SQUEEZED) } else { Goal::Points(points) };
        tables::hull::plan(target, Power(c), proofs, goal)
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        draw::rejection::hull::draw(words, Power(model.spec().layout.options.c), model, rng)
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        draw::rejection::hull::outline(words, Power(target.numbers().layout.options.c), x)
    }
}
