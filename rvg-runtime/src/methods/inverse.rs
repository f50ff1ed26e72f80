//! `inverse`: the given quantile function, the CDF solved for x, or else `pinv`.

use super::Pinv;
use crate::fault::Fault;
use crate::inversion::direct::Direct;
use crate::inversion::inversion_method;
use crate::method::Inversion;
use crate::target::Model;
use rand_core::Rng;

/// The method `inverse`. Its words are those of a direct inversion, or those of `pinv`.
#[derive(Clone, Copy, Debug)]
pub struct Inverse;

inversion_method!(
    Inverse,
    "inverse",
    |target, proofs| {
        use crate::target::Source;
        // A CDF is inverted to full precision unless less is asked for.
        let from_cdf = target.numbers().layout.source == Source::Cdf;
        match Direct::new(target)? {
            Some(direct) => {
                Ok(crate::method::Plan::inverting(direct.words().into(), direct.route(), f64::NAN))
            }
            None => {
                Pinv::plan(target, proofs, if from_cdf { 1e-14 } else { crate::inversion::DEFAULT_U_ERROR })
            }
        }
    },
    {
        fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
            use crate::target::{Formula, Source};
            let (spec, layout) = (model.spec(), model.spec().layout);
            // A formula that could only be compared with the others at points is passed over.
            let repeats = (Formula::Quantile.bit() | Formula::Cdf.bit()) & layout.given;
            if layout.source == Source::Quantile || repeats & !spec.agreed == 0 {
                spec.validate()?;
                if let Some(direct) = Direct::new(model)? {
                    crate::once::check_defined(model)?;
                    return Self::draw(&direct.words(), model, rng);
                }
            }
            match crate::once::draw::<Self, M, R>(model, rng) {
                Err(Fault::Precision { .. } | Fault::TooIntricate { .. }) if layout.source == Source::Cdf => {
                    crate::once::by_building::<Self, M, R>(model, rng)
                }
                outcome => outcome,
            }
        }
    }
);

impl Inversion for Inverse {
    #[inline]
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        Direct::read(words)
            .map_or_else(|| Pinv::quantile(words, model, u), |direct| direct.quantile(model, u))
    }

    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        match Direct::read(words) {
            Some(direct) => values.iter_mut().for_each(|u| *u = direct.quantile(model, *u)),
            None => Pinv::quantiles(words, model, values),
        }
    }

    fn cdf<M: Model>(words: &[f64], model: &M, x: f64) -> f64 {
        Direct::read(words).map_or_else(|| Pinv::cdf(words, model, x), |direct| direct.cdf(model, x))
    }
}
