//! `inverse`: the given quantile function, the CDF solved for x or summed over knots, or else `pinv`.

use super::inversion::{DEFAULT_U_ERROR, Inversion, inversion_method};
#[cfg(feature = "program")]
use super::method::{by_building, general_once};
use super::pinv::Pinv;
use crate::draw::inversion::direct::Direct;
use crate::draw::inversion::segments::Segments;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Formula, Model, Shape, Source};
use crate::number::floats::unit;
#[cfg(feature = "program")]
use crate::once::root::Solver;
#[cfg(feature = "program")]
use crate::once::{self, Drawn};
#[cfg(feature = "alloc")]
use crate::setup::tables::{Plan, blend, lookup};
use rand_core::Rng;

/// The method `inverse`. Its words are those of a direct inversion, of segments, or of `pinv`.
#[derive(Clone, Copy, Debug)]
pub struct Inverse;

/// The u-error for a CDF, unless less is asked for: the least that the rounding of a CDF allows.
const FULL_PRECISION: f64 = 1e-14;

inversion_method!(
    Inverse,
    "inverse",
    |target, proofs| {
        let from_cdf = target.spec().layout.source == Source::Cdf;
        if let Some(direct) = Direct::new(target)? {
            return Ok(Plan::inverting(direct.to_words().into(), direct.route(), f64::NAN));
        }
        match blend::inverted(target, proofs) {
            Some(plan) => Ok(plan),
            None => lookup::plan(
                target,
                proofs,
                if from_cdf { FULL_PRECISION } else { DEFAULT_U_ERROR },
                lookup::newton::septic,
            ),
        }
    },
    {
        #[cfg(feature = "program")]
        fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn, Fault> {
            let model = checked.model();
            let (spec, layout) = (model.spec(), model.spec().layout);
            // A formula that could only be compared with the others at points is passed over.
            let repeats = (Formula::Quantile.bit() | Formula::Cdf.bit()) & layout.given;
            let is_cdf_sound = layout.source == Source::Cdf && !checked.may_jump();
            let agreed = spec.agreed | if is_cdf_sound { Formula::Cdf.bit() } else { 0 };
            if (layout.source == Source::Quantile || repeats & !agreed == 0)
                && let Some(direct) = Direct::new(model)?
            {
                let u = unit(rng.next_u64());
                if let Direct::Given(window) = direct {
                    checked.within(window, u)?;
                }
                return inversion::draw::<Self, M>(&direct.to_words(), model, u)
                    .map(|x| once::Route::Formula.drew(x));
            }
            if const { M::FACTOR.is_some() }
                && let Some(x) = once::blend::draw(model, rng)
            {
                return Ok(once::Route::Knots.drew(x));
            }
            if let Some(x) = by_root(checked, rng)? {
                return Ok(once::Route::Root.drew(x));
            }
            match general_once::<Self, M, R>(checked, rng) {
                Err(Fault::Precision { .. } | Fault::TooIntricate { .. }) if layout.source == Source::Cdf => {
                    by_building::<Self, M, R>(checked, rng)
                }
                outcome => outcome,
            }
        }
    }
);

/// One draw from a continuous CDF that is not known to be log-concave, unless it is too coarse.
#[cfg(feature = "program")]
#[inline]
fn by_root<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Option<f64>, Fault> {
    let (model, spec) = (checked.model(), checked.model().spec());
    let suits = spec.layout.source == Source::Cdf
        && !spec.log_concave
        && !once::needs_table(spec, checked.may_jump(), Shape::Any);
    let Some(warp) = model.warp().filter(|warp| suits && !warp.concave) else { return Ok(None) };
    let Some(solver) = Solver::new(model) else { return Ok(None) };
    let u = unit(rng.next_u64());
    // Another route would need a draw of its own, and keeping only the roots that were found would bias the whole.
    match solver.quantile(warp.variable, u) {
        Some(x) => Ok(Some(x)),
        #[cfg(feature = "alloc")]
        None => Ok(Some(Inverse::quantile(&Plan::of::<Inverse, M>(checked)?.words, model, u))),
        #[cfg(not(feature = "alloc"))]
        None => Err(Fault::NeedsAllocator),
    }
}

#[inline(always)]
fn segments<M: Model>(words: &[f64]) -> Option<Segments<'_>> {
    if const { M::FACTOR.is_some() } { Segments::read(words) } else { None }
}

impl Inversion for Inverse {
    #[inline]
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        if let Some(segments) = segments::<M>(words) {
            return segments.quantile(model.spec(), u);
        }
        Direct::read(words)
            .map_or_else(|| Pinv::quantile(words, model, u), |direct| direct.quantile(model, u))
    }

    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        if let Some(segments) = segments::<M>(words) {
            return values.iter_mut().for_each(|u| *u = segments.quantile(model.spec(), *u));
        }
        match Direct::read(words) {
            Some(direct) => values.iter_mut().for_each(|u| *u = direct.quantile(model, *u)),
            None => Pinv::quantiles(words, model, values),
        }
    }

    fn cdf<M: Model>(words: &[f64], model: &M, x: f64) -> f64 {
        if let Some(segments) = segments::<M>(words) {
            return segments.cdf(x);
        }
        Direct::read(words).map_or_else(|| Pinv::cdf(words, model, x), |direct| direct.cdf(model, x))
    }
}
