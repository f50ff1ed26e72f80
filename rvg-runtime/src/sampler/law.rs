//! What a generated type calls if its formula is a standard law.

use super::report::About;
use super::tables::{Built, Tables, no_table};
use super::wrapper::{Sampler, narrowed};
use crate::draw::inversion::direct::Direct;
use crate::draw::inversion::lookup::Lookup;
use crate::draw::storage::summary::{Route, Summary};
use crate::error::{Arguments, Error, Fault, Property};
use crate::methods::{Inverse, Method, Table, gated_once, held};
use crate::model::{Evidence, Model, Source, Spec};
use crate::number::integer::Integer;
use crate::number::mixer::SplitMix;
use crate::number::{Output, Primitive};
use crate::setup::proof::validity;
use rand_core::Rng;

/// Whether a fault says that no table can be built, and nothing against the distribution.
#[cfg(feature = "alloc")]
pub(super) fn is_only_of_table(fault: &Fault) -> bool {
    matches!(
        fault,
        Fault::Precision { .. }
            | Fault::TooIntricate { .. }
            | Fault::Inefficient { .. }
            | Fault::OverBudget { .. }
    )
}

impl<K: Method, M: Model> Sampler<K, M, Built> {
    /// `Name::new`. A table draws faster than any law with a shape does. The law stands in for one that cannot be built,
    /// for want of digits or of an allocator.
    #[inline]
    pub fn build_or_borrow(about: &'static About, model: M) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        match crate::Plan::tried::<K, M>(&model) {
            Ok(plan) => return Ok(Self::new(about, model, plan)),
            Err(fault) if is_only_of_table(&fault) && model.is_lawful() => {}
            Err(fault) => return Err(about.blame(fault)),
        }
        let is_discrete = K::Variate::IS_INTEGER;
        if !model.is_lawful() {
            // The general routes say what is wrong, and on the reals they make the draws if nothing is.
            let fault = gated_once::<K, M, _>(&model, &mut SplitMix::default()).err();
            if let Some(fault) = fault.or(is_discrete.then_some(Fault::NeedsAllocator)) {
                return Err(about.blame(fault));
            }
        }
        let (is_proved, [first, last]) = (model.is_lawful(), model.spec().interior());
        if first > last && !is_discrete {
            return Err(about.blame(Fault::Precision { x: last }));
        }
        Ok(Self::tableless(about, model, is_proved, f64::NAN))
    }

    /// One whose draws are made by its law or its parts.
    #[inline]
    pub(super) fn tableless(about: &'static About, model: M, is_proved: bool, log_area: f64) -> Self {
        let is_discrete = K::Variate::IS_INTEGER;
        let singles = <f32 as Output>::interior(model.spec().support);
        let mut summary = Summary { route: Route::Law, singles, log_area, ..Summary::UNKNOWN };
        let evidence = if is_proved { Evidence::Proved } else { Evidence::Checked };
        summary.proofs.record(if is_discrete { Property::MassDefined } else { Property::Defined }, evidence);
        summary.proofs.record(if is_discrete { Property::Summable } else { Property::Integrable }, evidence);
        Self::new(about, model, no_table(summary))
    }
}

impl<M: Model> Sampler<Inverse, M, Built> {
    /// `Name::new`, for parameters at which the macro's proof of the solved CDF holds.
    #[inline(always)]
    pub fn solved(about: &'static About, model: M) -> Self {
        let mut summary = Summary { route: Route::Solved, ..Summary::UNKNOWN };
        summary.proofs.record(validity(Source::Cdf), Evidence::Proved);
        Self::new(about, model, no_table(summary))
    }

    /// `Name::quantile`, for a definition that has such a proof. Nothing takes the sampler's address, so
    /// what the solution does not read is never computed.
    #[inline(always)]
    pub fn solved_quantile(&self, u: f64) -> f64 {
        #[inline(never)]
        fn by_table(words: &[f64], spec: &Spec, u: f64) -> f64 {
            Lookup::<8>::new(words).quantile(spec, u)
        }
        let (words, spec) = (self.tables.words(), self.model.spec());
        match Direct::read(words) {
            Some(direct) => direct.quantile(&self.model, u),
            None => by_table(words, &Spec { offset: 0.0, log_concave: false, t_concave: false, ..*spec }, u),
        }
    }
}

/// [`Model::without_table`], given the draw of the law if that serves.
#[inline]
pub fn without_table<M: Model, R: Rng + ?Sized>(
    model: &M,
    by_law: Option<Result<f64, Fault>>,
    rng: &mut R,
) -> Result<f64, Fault> {
    let x = match by_law {
        Some(x) => x?,
        // It would have a table, so the general routes need not be compiled.
        None if cfg!(feature = "alloc") => return Err(Fault::ZeroDensity),
        None => gated_once::<Table, M, R>(model, rng)?.0,
    };
    let spec = model.spec();
    if spec.layout.single { narrowed::<f64, f32>(x, spec.support).map(|_| x) } else { Ok(x) }
}

/// What `sample_once` returns for a law's draw within a `support`.
#[inline(always)]
pub fn law_drew<F: Output>(about: &About, x: Result<f64, Fault>, support: [f64; 2]) -> Result<F, Error> {
    x.and_then(|x| narrowed(x, support)).map_err(|fault| Arguments(about.name).blame_in_place(fault))
}

/// The same on the integers.
#[inline(always)]
pub fn law_counted<I: Integer>(about: &About, k: Result<i128, Fault>) -> Result<I, Error> {
    k.and_then(held).map_err(|fault| Arguments(about.name).blame_in_place(fault))
}

/// The same for a mixture, whose counts are floats.
#[inline(always)]
pub fn mixture_counted<I: Integer>(about: &About, k: Result<f64, Fault>, _: [f64; 2]) -> Result<I, Error> {
    law_counted(about, k.map(|k| (k as i64).into()))
}

/// The result of `general`, which is the rare way to a draw and is kept out of line. Its error comes back apart from its
/// draw, for the reason that `blame_in_place` gives.
#[inline(always)]
pub fn rarely<F>(about: &About, general: impl FnOnce() -> Result<F, Error>) -> Result<F, Error> {
    #[cold]
    #[inline(never)]
    fn apart<F>(general: impl FnOnce() -> Result<F, Error>, failure: &mut Error) -> Option<F> {
        general().map_err(|error| *failure = error).ok()
    }
    let mut failure = Arguments(about.name).blame_in_place(Fault::Stuck);
    apart(general, &mut failure).ok_or(failure)
}
