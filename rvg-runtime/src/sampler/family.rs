//! What a generated type wraps if its definition is a family.

use super::extension::Inside;
use super::memo::Memo;
use super::report::{About, Report};
use super::tables::{Baked, Built, Tables};
use super::wrapper::{Sampler, fail, narrowed};
use crate::draw::family::{Member, Standard, draw, fill_fast};
use crate::error::{Arguments, Error, Fault};
use crate::methods::{Method, Table};
use crate::model::Model;
use crate::number::Float;
use crate::once::Route;
use crate::simd::streams::Buffered;
use core::ops::Deref;
use rand_core::Rng;

/// A sampler that draws from the family's tables if they serve its parameters, and otherwise has one of its own.
#[derive(Clone)]
pub struct Relative<M> {
    /// Its table is empty if the family's are used.
    general: Sampler<Table, M, Built>,
    member: Option<Member>,
    /// Whether it has no table of its own.
    borrows: bool,
}

impl<M> Deref for Relative<M> {
    type Target = Sampler<Table, M, Built>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.general
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<M: Model + Standard> Relative<M> {
    /// `Name::new`. Without an allocator, parameters that the tables do not serve are drawn as by `sample_once`.
    #[inline]
    pub fn build(about: &'static About, model: M, member: Option<Member>) -> Result<Self, Error> {
        let family = &const { M::FAMILY };
        let member =
            member.filter(|member| model.spec().validate().is_ok() && member.is_served(family, false));
        #[cfg(feature = "alloc")]
        let tables = match member {
            Some(member)
                if member.is_served(family, true)
                    && (!model.spec().layout.single || member.fits_singles(family)) =>
            {
                Built { words: alloc::vec::Vec::new(), summary: family.summary }
            }
            _ => return Sampler::build(about, model).map(|general| Self { general, member, borrows: false }),
        };
        #[cfg(not(feature = "alloc"))]
        let tables = match member {
            Some(_) => Baked(&[], family.summary),
            None => super::sample_once::<Table, f64, M, _>(
                about,
                &model,
                &mut crate::number::mixer::SplitMix::default(),
            )
            .map(|_| Baked(&[], family.summary))?,
        };
        Ok(Self { general: Sampler::new(about, model, tables), member, borrows: true })
    }

    /// Whether it has no table of its own.
    #[cfg(feature = "plot")]
    pub(crate) fn borrows(&self) -> bool {
        self.borrows
    }

    #[inline(always)]
    fn borrowed<F: Float, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Fault> {
        let x = match self.member.as_ref().and_then(|member| draw::<M, R>(member, rng)) {
            Some(x) => x,
            None => by_general_path(&self.general.model, rng)?,
        };
        narrowed(x, self.model.spec().support)
    }

    #[inline(always)]
    pub fn sample<F: Float, R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        if !self.borrows {
            return self.general.sample(rng);
        }
        self.borrowed(rng).unwrap_or_else(|fault| fail(self.about, fault))
    }

    #[inline]
    pub fn try_sample<F: Float, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Error> {
        if !self.borrows {
            return self.general.try_sample(rng);
        }
        self.borrowed(rng).map_err(|fault| Arguments(self.about.name).blame(fault))
    }

    #[inline]
    pub fn fill<F: Float, R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [F]) {
        if self.borrows { out.fill_with(|| self.sample(rng)) } else { self.general.fill(rng, out) }
    }

    pub fn report(&self) -> Report {
        let family = M::FAMILY;
        let route = if self.member.is_some() {
            Some(Route::Family)
        } else {
            Built::once_route::<Table, M>(&self.model)
        };
        if self.borrows {
            self.general.report_on(&Baked(family.words, family.summary), route)
        } else {
            self.general.report_on(&self.tables, route)
        }
    }
}

impl<F: Float, M: Model + Standard> Inside<F> for Relative<M> {
    fn definition(&self) -> &impl Model {
        &self.general.model
    }

    fn table(&self) -> &[f64] {
        self.general.tables.words()
    }

    #[inline]
    fn fill_from(&self, rng: &mut Buffered, out: &mut [F]) {
        if !self.borrows {
            return self.general.fill_from(rng, out);
        }
        match self.member.as_ref().and_then(|member| fill_fast::<M, F>(member, rng, out)) {
            Some(outcome) => outcome.unwrap_or_else(|fault| fail(self.about, fault)),
            None => self.fill(rng, out),
        }
    }

    #[inline]
    fn ln_pdf(&self, memo: &Memo, x: f64) -> f64 {
        Inside::<F>::ln_pdf(&self.general, memo, x)
    }

    fn moment(&self, variance: bool) -> Option<f64> {
        Inside::<F>::moment(&self.general, variance)
    }
}

/// What `sample_once` returns for a draw from the family's tables.
#[inline(always)]
pub fn member_drew<F: Float>(about: &About, member: &Member, x: f64) -> Result<F, Error> {
    narrowed(x, member.support).map_err(|fault| Arguments(about.name).blame(fault))
}

#[cold]
#[inline(never)]
fn by_general_path<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
    Table::once(model, rng).map(|drawn| drawn.x)
}
