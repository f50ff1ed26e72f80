//! What a sampling method must provide. Each one builds a flat table of floats, and draws from it.

use crate::fault::{Fault, Part};
use crate::number::math::exp;
use crate::proof::{Proofs, Shape};
use crate::target::formulas::Written;
use crate::target::{Density, Model, Options, Target};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use rand_core::Rng;

/// How many rejections in a row end a draw. Methods accept one trial in 200 or more, or raise the limit.
pub(crate) const MOST_TRIALS: usize = 20_000;

/// A sampling method.
pub trait Method: Sized {
    /// Its name in `#[method(…)]`.
    const NAME: &'static str;

    /// The shape that it needs.
    fn shape(_options: &Options) -> Shape {
        Shape::Any
    }

    /// Builds its table, for a definition with that shape.
    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault>;

    /// Proves what can only be proved of the finished table, and mends the table if need be.
    #[cfg(feature = "alloc")]
    fn confirm(_target: &dyn Target, _plan: &mut Plan, _proofs: &mut Proofs) -> Result<(), Fault> {
        Ok(())
    }

    /// One draw.
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault>;

    /// `draw`, with a fault turned into `E` where it arises. If `E` is empty, no result passes through memory.
    #[inline(always)]
    fn draw_or<E, M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        convert: impl FnOnce(Fault) -> E,
    ) -> Result<f64, E> {
        Self::draw(words, model, rng).map_err(convert)
    }

    /// Many draws, the same as `draw` would give.
    #[inline]
    fn fill<M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Fault> {
        for slot in out {
            *slot = Self::draw(words, model, rng)?;
        }
        Ok(())
    }

    /// One draw with the least set-up.
    #[inline]
    fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
        crate::once::draw::<Self, M, R>(model, rng)
    }

    /// The hat and the squeeze at `x`, on the scale of h.
    fn outline(_words: &[f64], _target: &dyn Target, _x: f64) -> Option<[f64; 2]> {
        None
    }

    /// The edges of the table's boxes, if it has any.
    fn edges(_words: &[f64]) -> &[f64] {
        &[]
    }

    /// How many trials there are for each one that lands in the support.
    fn spill<M: Model>(_words: &[f64], _model: &M) -> f64 {
        1.0
    }
}

/// A method that maps one uniform number to one draw, monotonically.
pub trait Inversion: Method {
    /// The quantile at `u`.
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64;

    /// The quantile at each `u`, in place.
    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        values.iter_mut().for_each(|u| *u = Self::quantile(words, model, *u));
    }

    /// The CDF at an `x` strictly inside the support.
    fn cdf<M: Model>(words: &[f64], model: &M, x: f64) -> f64;
}

/// How an inversion method inverts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// It is a rejection method.
    Rejection,
    /// By the given `quantile`.
    Given,
    /// By the `cdf`, solved for x.
    Solved,
    /// By polynomials.
    Interpolation,
    /// By root finding.
    RootFinding,
}

/// What there is to report of a table. A figure that is unknown or does not apply is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// What is proved and what is only checked.
    pub proofs: Proofs,
    /// How the method inverts.
    pub route: Route,
    /// The logarithm of the area under the hat, on the scale of h.
    pub log_hat: f64,
    /// The logarithm of the area under e^h.
    pub log_area: f64,
    /// The envelope constant of `rejection`.
    pub envelope: f64,
    /// The largest |F(x(u)) − u| of an approximate inversion.
    pub u_error: f64,
}

/// A built table.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct Plan {
    /// The table. Its layout is the method's own.
    pub words: Vec<f64>,
    /// What there is to report of it.
    pub summary: Summary,
}

#[cfg(feature = "alloc")]
impl Plan {
    /// Proves what the method `K` assumes, and builds its table. The macro and `new` both come here.
    pub fn new<K: Method>(target: &dyn Target) -> Result<Self, Fault> {
        Self::prove_and_build::<K>(target).map_err(|fault| match fault {
            // The logarithm of an opaque density is all that shows that it is negative.
            Fault::Undefined { part: Part::Density, x, valid }
                if target.numbers().is_opaque() && target.plain::<Written<_>>(x).size < 0.0 =>
            {
                Fault::Negative { part: Part::Density, x, valid }
            }
            fault => fault,
        })
    }

    fn prove_and_build<K: Method>(target: &dyn Target) -> Result<Self, Fault> {
        let layout = target.numbers().layout;
        let mut proofs = crate::proof::verify(target, K::shape(&layout.options))?;
        let mut plan = K::build(target, &mut proofs)?;
        K::confirm(target, &mut plan, &mut proofs)?;
        plan.summary.proofs = proofs;
        proofs.enforce(layout).map(|()| plan)
    }

    pub(crate) fn under_hat(words: Vec<f64>, log_hat: f64) -> Self {
        let (proofs, unknown) = (Proofs::default(), f64::NAN);
        let route = Route::Rejection;
        Self {
            words,
            summary: Summary {
                proofs,
                route,
                log_hat,
                log_area: unknown,
                envelope: unknown,
                u_error: unknown,
            },
        }
    }

    pub(crate) fn inverting(words: Vec<f64>, route: Route, u_error: f64) -> Self {
        let mut plan = Self::under_hat(words, f64::NAN);
        (plan.summary.route, plan.summary.u_error) = (route, u_error);
        plan
    }

    /// The summary with the area filled in, which set-up skips where only a report needs it.
    pub fn full_summary(&self, target: &dyn Target) -> Summary {
        let mut summary = self.summary;
        if summary.route == Route::Rejection && summary.log_area.is_nan() {
            let quadrature = crate::analysis::quadrature::Quadrature::plain(target);
            summary.log_area = quadrature.map_or(f64::NAN, |table| table.log_area);
        }
        summary
    }
}

/// h at `x`, less `level`. NaN is a fault unless the hat is proved, which a `slack` of ∞ stands for; then it can
/// only be rounding at the edge of a domain.
#[inline(always)]
pub(crate) fn h_above<M: Model>(model: &M, x: f64, level: f64, slack: f64) -> Result<f64, Fault> {
    let h = model.h(x) - level;
    if slack < f64::INFINITY && h.is_nan() {
        Err(Fault::Undefined { part: Part::Density, x, valid: None })
    } else {
        Ok(h)
    }
}

/// How many trials a draw may take, given the logarithm of about how many it needs.
pub(crate) fn trial_limit(log_trials: f64) -> Result<f64, Fault> {
    let trials = exp(log_trials);
    if trials <= 1e6 {
        Ok((100.0 * trials).max(MOST_TRIALS as f64))
    } else {
        Err(Fault::Inefficient { trials })
    }
}
