//! A definition together with its table: what a generated type wraps.

use super::report::{About, Report, expected_trials};
use super::tables::Tables;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::summary::Summary;
use crate::error::{Error, Fault};
use crate::methods::{Inversion, Method, Variate, gated_once};
use crate::model::formulas::Slope;
use crate::model::{Density, Formula, Model, Target};
use crate::number::mixer::SplitMix;
use crate::number::{Output, Primitive};
use crate::once::{Route, needs_table};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::simd::buffered::Buffered;
use core::marker::PhantomData;
use rand_core::Rng;

/// A model `M` and the tables `T` that the method `K` built for it.
#[derive(Clone)]
pub struct Sampler<K, M, T> {
    pub(crate) about: &'static About,
    pub(crate) model: M,
    pub(crate) tables: T,
    method: PhantomData<K>,
}

/// The relative step of a central difference: about the cube root of the rounding, which balances its two errors.
const DIFFERENCE_STEP: f64 = 1e-5;

#[cold]
#[inline(never)]
fn fail(about: &About, fault: Fault) -> ! {
    panic!("{}", about.blame(fault))
}

#[cfg(feature = "alloc")]
impl<K: Method, M: Model> Sampler<K, M, Plan> {
    /// Builds at run time.
    pub fn build(about: &'static About, model: M) -> Result<Self, Error> {
        let plan = Plan::tried::<K, M>(&model).map_err(|fault| about.blame(fault))?;
        Ok(Self::new(about, model, plan))
    }
}

/// `Name::sample_once`.
#[inline]
pub fn sample_once<K: Method, F: Output<K::Variate>, M: Model, R: Rng + ?Sized>(
    about: &About,
    model: &M,
    rng: &mut R,
) -> Result<F, Error> {
    gated_once::<K, M, R>(model, rng)
        .and_then(|(x, _)| narrowed(x.beside_gaps(model), model.spec().support))
        .map_err(|fault| about.blame(fault))
}

/// A draw in its own type, from a definition that is not known to fit that type.
#[inline(always)]
pub(super) fn narrowed<V: Variate, F: Output<V>>(x: V, support: [f64; 2]) -> Result<F, Fault> {
    F::checked(x, support)
        .ok_or_else(|| if (x.real() as f32).is_finite() { Fault::NoSingle } else { Fault::BeyondSingles })
}

impl<K, M: Model, T: Tables> Holder for Sampler<K, M, T> {
    const IS_CONSTANT: bool = T::IS_CONSTANT;
    type Model = M;

    #[inline(always)]
    fn words(&self) -> &[f64] {
        self.tables.words()
    }

    #[inline(always)]
    fn summary(&self) -> &Summary {
        self.tables.kept()
    }

    #[inline(always)]
    fn model(&self) -> &M {
        &self.model
    }

    #[inline(always)]
    fn fail(&self, fault: Fault) -> ! {
        fail(self.about, fault)
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<K: Method, M: Model, T: Tables> Sampler<K, M, T> {
    pub const fn new(about: &'static About, model: M, tables: T) -> Self {
        Self { about, model, tables, method: PhantomData }
    }

    #[inline(always)]
    pub fn sample<F: Output<K::Variate>, R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        F::nearest(self.beside_gaps(K::sample(self, rng)), self.tables.kept().singles)
    }

    #[inline]
    pub fn try_sample<F: Output<K::Variate>, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Error> {
        match K::draw(self, rng) {
            Ok(x) => Ok(F::nearest(self.beside_gaps(x), self.tables.kept().singles)),
            Err(fault) => Err(self.about.blame(fault)),
        }
    }

    #[inline]
    pub fn fill<F: Output<K::Variate>, R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [F]) {
        self.or_fail(F::fill(out, self.model.spec().support, |out| {
            K::fill(self, rng, out).map(|()| self.all_beside_gaps(out))
        }));
    }

    #[inline]
    pub fn fill_fast<F: Output<K::Variate>>(&self, rng: &mut Buffered, out: &mut [F]) {
        self.or_fail(if const { M::HAS_GAPS } {
            F::fill(out, self.model.spec().support, |out| {
                K::fill_fast(self, rng, out).map(|()| self.all_beside_gaps(out))
            })
        } else {
            K::fill_fast(self, rng, out)
        });
    }

    /// One run of boxes lies wholly under the density, so a draw well within it needs no look at h.
    #[inline(always)]
    fn beside_gaps(&self, x: K::Variate) -> K::Variate {
        if const { !M::HAS_GAPS } {
            return x;
        }
        let (run, rounded) =
            (K::edges(self.words()).get(..=self.summary().unbroken), f64::from(x.real() as f32));
        match run {
            Some(&[first, .., last]) if rounded > first && rounded < last => x,
            _ => x.beside_gaps(&self.model),
        }
    }

    #[inline(always)]
    fn all_beside_gaps(&self, out: &mut [K::Variate]) {
        if const { M::HAS_GAPS } {
            out.iter_mut().for_each(|x| *x = self.beside_gaps(*x));
        }
    }

    #[inline(always)]
    pub(super) fn or_fail<A>(&self, result: Result<A, Fault>) -> A {
        match result {
            Ok(value) => value,
            Err(fault) => fail(self.about, fault),
        }
    }

    /// The ends of the support, or its first and its last integer. It has been built, so there are some.
    fn ends(&self) -> [f64; 2] {
        let spec = self.model.spec();
        if const { K::Variate::IS_INTEGER } { spec.integers().unwrap_or([0.0; 2]) } else { spec.support }
    }

    pub fn report(&self) -> Report {
        self.report_on(&self.tables, self.once_route())
    }

    /// The route that `sample_once` takes with these parameters, if the sampler has one.
    pub(super) fn once_route(&self) -> Option<Route> {
        let spec = self.model.spec();
        if const { T::IS_CONSTANT } {
            None
        } else if self.model.is_lawful() {
            Some(Route::Law)
        } else if spec.has(Formula::Proposal)
            && needs_table(spec, spec.may_jump(), K::shape(&spec.layout.options))
        {
            // A proposal is the user's to run, and only the method's whole set-up would run it.
            Some(Route::Table)
        } else {
            gated_once::<K, M, _>(&self.model, &mut SplitMix::default()).ok().map(|(_, route)| route)
        }
    }

    pub(super) fn report_on(&self, tables: &impl Tables, once: Option<Route>) -> Report {
        let (words, summary) = (tables.words(), tables.summary(&self.model));
        Report {
            about: self.about,
            method: K::NAME,
            support: self.ends(),
            summary,
            trials: expected_trials(&summary, K::spill(words, &self.model)),
            bytes: size_of_val(words),
            once,
            is_discrete: K::Variate::IS_INTEGER,
            is_lawful: self.model.is_lawful(),
            atoms: (0, 0.0),
        }
    }

    /// Writes the generated type's `Debug`, which leaves out the table.
    pub fn debug(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let [lower, upper] = self.ends();
        let support: &dyn core::fmt::Debug =
            if const { K::Variate::IS_INTEGER } { &(lower..=upper) } else { &(lower, upper) };
        f.debug_struct(self.about.name)
            .field("method", &K::NAME)
            .field("support", support)
            .finish_non_exhaustive()
    }

    pub(super) fn is_outside(&self, x: f64) -> bool {
        x < self.model.spec().support[0] || x > self.model.spec().support[1]
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<K: Method<Variate = f64>, M: Model, T: Tables> Sampler<K, M, T> {
    pub fn support(&self) -> (f64, f64) {
        self.model.spec().support.into()
    }

    pub fn log_density(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if self.is_outside(x) => f64::NEG_INFINITY,
            _ => self.model.h(x) + self.model.spec().offset,
        }
    }

    pub fn log_density_derivative(&self, x: f64) -> f64 {
        let (spec, target): (_, &dyn Target) = (self.model.spec(), &self.model);
        if spec.has_slope() {
            return target.evaluate::<Slope<_>>(x).slope;
        }
        let room = (x - spec.support[0]).min(spec.support[1] - x);
        let step = DIFFERENCE_STEP * x.abs().max(1.0).min(room);
        (self.model.h(x + step) - self.model.h(x - step)) / (2.0 * step)
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<K: Inversion, M: Model, T: Tables> Sampler<K, M, T> {
    #[inline(always)]
    pub fn quantile(&self, u: f64) -> f64 {
        K::quantile(self.tables.words(), &self.model, u)
    }

    #[inline]
    pub fn quantiles(&self, values: &mut [f64]) {
        K::quantiles(self.tables.words(), &self.model, values);
    }

    pub fn cdf(&self, x: f64) -> f64 {
        match self.model.spec().support {
            _ if x.is_nan() => x,
            [lower, _] if x <= lower => 0.0,
            [_, upper] if x >= upper => 1.0,
            _ => K::cdf(self.tables.words(), &self.model, x),
        }
    }
}
