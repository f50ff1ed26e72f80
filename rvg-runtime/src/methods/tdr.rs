//! `tdr`: transformed density rejection (Hörmann 1995), on the hull that `ars` uses.

use crate::fault::Fault;
use crate::hull::frozen;
use crate::method::Method;
use crate::number::power::Power;
use crate::proof::Shape;
use crate::target::{Model, Options, Target};
use rand_core::Rng;

/// The method `tdr`.
#[derive(Clone, Copy, Debug)]
pub struct Tdr;

impl Method for Tdr {
    const NAME: &'static str = "tdr";

    fn shape(options: &Options) -> Shape {
        Shape::Concave(options.c)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        use crate::hull::refine::{Goal, Refined};
        let Options { c, points, .. } = target.numbers().layout.options;
        let goal = if points == 0 { Goal::Squeezed(0.99) } else { Goal::Points(points) };
        Ok(frozen::plan(&Refined::new(target, Power(c), proofs, goal)?))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        frozen::draw(words, Power(model.spec().layout.options.c), model, rng)
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        frozen::outline(words, Power(target.numbers().layout.options.c), x)
    }
}
