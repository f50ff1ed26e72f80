//! A definition together with its table: what a generated type wraps.

use super::report::{About, Report};
use super::tables::Tables;
use crate::error::{Arguments, Error, Fault};
use crate::methods::{Inversion, Method};
use crate::model::formulas::Slope;
use crate::model::{Density, Model, Target};
use crate::once::Route;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use core::convert::Infallible;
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

/// Gives tests and benchmarks the inside of a generated type.
pub trait Exposed {
    /// Its method.
    type Method: Method;
    /// Its definition.
    fn model(&self) -> &impl Model;
    /// Its table.
    fn words(&self) -> &[f64];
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
pub fn sample_once<K: Method, M: Model, R: Rng + ?Sized>(
    about: &About,
    model: &M,
    rng: &mut R,
) -> Result<f64, Error> {
    K::once(model, rng).map(|drawn| drawn.x).map_err(|fault| Arguments(about.name).blame(fault))
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<K: Method, M: Model, T: Tables> Sampler<K, M, T> {
    pub const fn new(about: &'static About, model: M, tables: T) -> Self {
        Self { about, model, tables, method: PhantomData }
    }

    #[inline(always)]
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let Ok(x) = K::draw_or::<Infallible, _, _>(self.tables.words(), &self.model, rng, |fault| {
            fail(self.about, fault)
        });
        x
    }

    #[inline]
    pub fn try_sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Error> {
        K::draw(self.tables.words(), &self.model, rng)
            .map_err(|fault| Arguments(self.about.name).blame(fault))
    }

    #[inline]
    pub fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        if let Err(fault) = K::fill(self.tables.words(), &self.model, rng, out) {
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
        if self.is_outside(x) { f64::NEG_INFINITY } else { self.model.h(x) + self.model.spec().offset }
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
