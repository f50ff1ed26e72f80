//! `srou`: the ratio of uniforms from a rectangle that only needs the mode and the area (Leydold 2001).

use crate::fault::Fault;
use crate::method::Method;
use crate::number::power::Power;
use crate::proof::Shape;
use crate::simple::known::Known;
use crate::simple::ratio;
use crate::target::{Model, Options, Spec, Target};
#[cfg(feature = "alloc")]
use crate::{method::Plan, proof::Proofs};
use rand_core::Rng;

/// The method `srou`.
#[derive(Clone, Copy, Debug)]
pub struct Srou;

/// Knowing the CDF at the mode does better than the mirror.
#[inline]
fn mirrors(spec: &Spec) -> bool {
    spec.layout.options.mirror && spec.cdf_at_mode.is_none()
}

#[cfg(feature = "alloc")]
fn plan(target: &dyn Target, known: Known, mut half_widths: [f64; 2]) -> Plan {
    let mirror = mirrors(target.numbers());
    if mirror {
        half_widths = [half_widths[0].max(half_widths[1]); 2];
    }
    let words = ratio::words(known.top, half_widths, known.slack);
    let mut plan = Plan::under_hat(words.into(), ratio::log_hat(&words, mirror));
    plan.summary.log_area = known.log_area;
    plan
}

impl Method for Srou {
    const NAME: &'static str = "srou";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let known = Known::find(target, proofs)?;
        Ok(plan(target, known, known.half_widths(target)))
    }

    #[cfg(feature = "alloc")]
    fn confirm(target: &dyn Target, built: &mut Plan, proofs: &mut Proofs) -> Result<(), Fault> {
        let known = Known::recall(target, built, proofs)?;
        *built = plan(target, known, known.proved_half_widths(target)?);
        Ok(())
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        ratio::draw(words, mirrors(model.spec()), model, rng)
    }

    fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
        Known::once::<Self, M, R>(model, rng, |known, rng| {
            Self::draw(&ratio::words(known.top, known.half_widths(model), known.slack), model, rng)
        })
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        ratio::outline(words, x)
    }
}
