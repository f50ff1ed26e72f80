//! `nrou`: the ratio of uniforms from the smallest rectangle around the mode (Kinderman and Monahan 1977).

#[cfg(feature = "alloc")]
mod search;

use crate::fault::Fault;
use crate::method::Method;
use crate::simple::ratio;
use crate::target::{Model, Target};
use rand_core::Rng;

/// The method `nrou`.
#[derive(Clone, Copy, Debug)]
pub struct Nrou;

impl Method for Nrou {
    const NAME: &'static str = "nrou";

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        let words = if target.numbers().t_concave {
            search::local(target, proofs)
        } else {
            search::global(target, proofs)
        }?;
        Ok(crate::method::Plan::under_hat(words.into(), ratio::log_hat(&words, false)))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        ratio::draw(words, false, model, rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        ratio::outline(words, x)
    }
}
