//! A definition together with its table: what a generated type wraps.

use super::extension::Inside;
use super::memo::Memo;
use super::report::{About, Report};
use super::tables::Tables;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::summary::Summary;
use crate::error::{Arguments, Error, Fault};
use crate::methods::{Inversion, Method};
use crate::model::formulas::Slope;
use crate::model::{Density, Formula, Model, Target};
use crate::number::Float;
use crate::once::Route;
use crate::setup::integrate::moments;
use crate::setup::proof::lifetime;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::simd::buffered::Buffered;
use core::marker::PhantomData;
use rand_core::Rng;

/// A model `M` and the tables `T` that the method `K` built for it.
#[derive(Clone)]
pub struct Sampler<K, M, T> {
    pub(crate) about: &'static About,
    /// The definition.
    pub model: M,
    /// The table.
    pub tables: T,
    method: PhantomData<K>,
}

/// The relative step of a central difference: about the cube root of the rounding, which balances its two errors.
const DIFFERENCE_STEP: f64 = 1e-5;

#[cold]
#[inline(never)]
pub(super) fn fail(about: &About, fault: Fault) -> ! {
    panic!("{}", Arguments(about.name).blame(fault))
}

#[cfg(feature = "alloc")]
impl<K: Method, M: Model> Sampler<K, M, Plan> {
    /// Builds at run time.
    pub fn build(about: &'static About, model: M) -> Result<Self, Error> {
        let plan = Plan::tried::<K, M>(&model).map_err(|fault| Arguments(about.name).blame(fault))?;
        Ok(Self::new(about, model, plan))
    }
}

/// `Name::sample_once`.
#[inline]
pub fn sample_once<K: Method, F: Float, M: Model, R: Rng + ?Sized>(
    about: &About,
    model: &M,
    rng: &mut R,
) -> Result<F, Error> {
    let all_fail = if model.spec().has(Formula::Survivors) { lifetime::all_fail(model) } else { Ok(()) };
    all_fail
        .and_then(|()| K::once(model, rng))
        .and_then(|drawn| narrowed(drawn.x, model.spec().support))
        .map_err(|fault| Arguments(about.name).blame(fault))
}

/// A draw in its own type, from a definition that is not known to fit that type.
#[inline(always)]
pub(super) fn narrowed<F: Float>(x: f64, support: [f64; 2]) -> Result<F, Fault> {
    F::checked(x, support)
        .ok_or_else(|| if (x as f32).is_finite() { Fault::NoSingle } else { Fault::BeyondSingles })
}

impl<K, M: Model, T: Tables> Holder for Sampler<K, M, T> {
    const IS_CONSTANT: bool = T::IS_CONSTANT;
    const FACTOR: Option<crate::number::Join> = M::FACTOR;

    #[inline(always)]
    fn words(&self) -> &[f64] {
        self.tables.words()
    }

    #[inline(always)]
    fn summary(&self) -> &Summary {
        self.tables.kept()
    }

    #[inline(always)]
    fn model(&self) -> &impl Model {
        &self.model
    }

    #[inline(always)]
    fn fail(&self, fault: Fault) -> ! {
        fail(self.about, fault)
    }
}

impl<F: Float, K: Method, M: Model, T: Tables> Inside<F> for Sampler<K, M, T> {
    fn definition(&self) -> &impl Model {
        &self.model
    }

    fn table(&self) -> &[f64] {
        self.tables.words()
    }

    #[inline]
    fn fill_from(&self, rng: &mut Buffered, out: &mut [F]) {
        K::fill_fast(self.tables.words(), &self.model, rng, out).unwrap_or_else(|fault| self.fail(fault));
    }

    #[inline]
    fn ln_pdf(&self, memo: &Memo, x: f64) -> f64 {
        let log_area = || moments::log_area(&self.model).unwrap_or_else(|fault| self.fail(fault));
        if self.is_outside(x) || x.is_infinite() {
            f64::NEG_INFINITY
        } else {
            self.model.h(x) - memo.get_or(log_area)
        }
    }

    fn moment(&self, variance: bool) -> Option<f64> {
        moments::moment(&self.model, variance).unwrap_or_else(|fault| self.fail(fault))
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<K: Method, M: Model, T: Tables> Sampler<K, M, T> {
    pub const fn new(about: &'static About, model: M, tables: T) -> Self {
        Self { about, model, tables, method: PhantomData }
    }

    #[inline(always)]
    pub fn sample<F: Float, R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        F::nearest(K::sample(self, rng), self.tables.kept().singles)
    }

    #[inline]
    pub fn try_sample<F: Float, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Error> {
        match K::draw(self.tables.words(), &self.model, rng) {
            Ok(x) => Ok(F::nearest(x, self.tables.kept().singles)),
            Err(fault) => Err(Arguments(self.about.name).blame(fault)),
        }
    }

    #[inline]
    pub fn fill<F: Float, R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [F]) {
        let fill = |out: &mut [f64]| K::fill(self.tables.words(), &self.model, rng, out);
        if let Err(fault) = F::fill(out, self.model.spec().support, fill) {
            fail(self.about, fault);
        }
    }

    pub fn support(&self) -> (f64, f64) {
        self.model.spec().support.into()
    }

    fn is_outside(&self, x: f64) -> bool {
        x < self.model.spec().support[0] || x > self.model.spec().support[1]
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

    pub fn report(&self) -> Report {
        self.report_on(&self.tables, T::once_route::<K, M>(&self.model))
    }

    pub(super) fn report_on(&self, tables: &impl Tables, once: Option<Route>) -> Report {
        let (words, summary) = (tables.words(), tables.summary(&self.model));
        Report::new(
            self.about,
            K::NAME,
            self.model.spec().support,
            summary,
            K::spill(words, &self.model),
            size_of_val(words),
            once,
        )
    }

    /// Writes the generated type's `Debug`, which leaves out the table.
    pub fn debug(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct(self.about.name)
            .field("method", &K::NAME)
            .field("support", &self.support())
            .finish_non_exhaustive()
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
