//! What a generated type wraps if its definition is a family.

use super::report::{About, Report};
use super::tables::{Baked, Built, Tables, no_table};
use super::wrapper::{Sampler, narrowed};
use crate::draw::family::{Breach, Member, Placing, Standard, draw, fill_fast, finish};
use crate::draw::table::boxes;
use crate::error::{Arguments, Error, Fault};
use crate::methods::{Table, Variate, gated_once};
use crate::model::Model;
use crate::number::Output;
use crate::once::Route;
use crate::simd::buffered::Buffered;
use core::ops::Deref;
use rand_core::Rng;

type Own<M> = Sampler<Table, M, Built>;

/// A sampler that draws from the family's tables if they serve its parameters, and otherwise has one of its own.
///
/// No draw of a rigid family takes its address. So where `new` is followed by a draw, what that does not read is never
/// computed.
#[derive(Clone)]
pub struct Relative<M> {
    kept: Kept<M>,
    member: Option<Member>,
    /// From what a table gives to x, whichever table that is.
    placing: Placing,
}

#[derive(Clone)]
enum Kept<M> {
    /// Its table is empty.
    Bare(Own<M>),
    #[cfg(feature = "alloc")]
    Own(alloc::boxed::Box<Own<M>>),
}

impl<M> Deref for Relative<M> {
    type Target = Own<M>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match &self.kept {
            Kept::Bare(sampler) => sampler,
            #[cfg(feature = "alloc")]
            Kept::Own(sampler) => sampler,
        }
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<M: Model + Standard> Relative<M> {
    /// `Name::new`. Without an allocator, parameters that the tables do not serve are drawn as by `sample_once`.
    #[inline(always)]
    pub fn build<F: Output>(about: &'static About, model: M, member: Option<Member>) -> Result<Self, Error> {
        let (family, spec) = (&const { M::FAMILY }, *model.spec());
        let suits = |member: &Member| {
            member.is_served_well(family) && (!spec.layout.single || member.fits_singles(family))
        };
        let borrowed = member.filter(suits);
        let member =
            borrowed.or_else(|| member.filter(|member| spec.validate().is_ok() && member.is_served(family)));
        #[cfg(not(feature = "alloc"))]
        if member.is_none() && !model.is_lawful() {
            super::sample_once::<Table, F, M, _>(
                about,
                &model,
                &mut crate::number::mixer::SplitMix::default(),
            )?;
        }
        Ok(Self {
            kept: match borrowed {
                #[cfg(feature = "alloc")]
                None => Kept::Own(build_own(about, model)?),
                _ => Kept::Bare(Sampler::new(about, model, no_table(family.summary))),
            },
            member,
            placing: borrowed.map_or(Placing::none::<F>(spec.support), |member| member.placing::<F>()),
        })
    }

    /// The sampler with a table of its own, if there is one.
    #[inline(always)]
    pub(crate) fn own(&self) -> Option<&Own<M>> {
        (!matches!(self.kept, Kept::Bare(_))).then(|| &**self)
    }

    #[inline(always)]
    fn borrowed<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Fault> {
        let x = match self.member.as_ref().and_then(|member| draw::<M, R>(member, rng)) {
            Some(x) => x?,
            None if self.model.is_lawful() => self.model.without_table(rng)?,
            None => by_general_path(&self.model, rng)?,
        };
        narrowed(x.beside_gaps(&self.model), self.model.spec().support)
    }

    /// Each way is short enough to be inlined through `RngExt::sample`.
    #[inline(always)]
    pub fn sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        if const { M::FAMILY.is_rigid() && !M::HAS_GAPS && cfg!(feature = "alloc") } {
            let word = rng.next_u64();
            let z = match boxes::hot(const { M::FAMILY.words }, word) {
                Some(z) if self.own().is_none() => z,
                _ => finish_rigid(self.own(), rng, word),
            };
            return self.placing.x(z);
        }
        match self.own() {
            Some(own) if const { !M::FAMILY.axes.is_empty() } => own.sample(rng),
            _ => self.sample_apart(rng),
        }
    }

    #[inline(never)]
    fn sample_apart<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> F {
        match self.own() {
            Some(own) => own.sample(rng),
            None => self.or_fail(self.borrowed(rng)),
        }
    }

    #[inline]
    pub fn try_sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<F, Error> {
        match self.own() {
            Some(own) => own.try_sample(rng),
            None => self.borrowed(rng).map_err(|fault| self.about.blame(fault)),
        }
    }

    #[inline]
    pub fn fill<F: Output, R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [F]) {
        match self.own() {
            Some(own) => own.fill(rng, out),
            None => out.fill_with(|| self.sample(rng)),
        }
    }

    #[inline]
    pub fn fill_fast<F: Output>(&self, rng: &mut Buffered, out: &mut [F]) {
        match (self.own(), &self.member) {
            (Some(own), _) => own.fill_fast(rng, out),
            (None, Some(member)) if M::FAMILY.is_rigid() && !M::HAS_GAPS => {
                self.or_fail(fill_fast::<M, F>(member, rng, out))
            }
            _ => self.fill(rng, out),
        }
    }

    pub fn report(&self) -> Report {
        let family = M::FAMILY;
        let route = self.member.map(|_| Route::Family).or_else(|| self.once_route());
        match self.own() {
            Some(own) => own.report_on(&own.tables, route),
            None => self.report_on(&Baked(family.words, family.summary), route),
        }
    }
}

/// What `sample_once` returns for a draw from the family's tables.
#[inline(always)]
pub fn member_drew<F: Output>(about: &About, member: &Member, x: Result<f64, Breach>) -> Result<F, Error> {
    let x = x.map_err(|breach| about.blame(breach.into()))?;
    narrowed(x, member.support).map_err(|fault| about.blame(fault))
}

/// A draw from the family's tables, kept from being rounded to where the density is zero.
#[inline]
pub fn beside_gaps(model: &impl Model, x: Result<f64, Breach>) -> Result<f64, Breach> {
    x.map(|x| x.beside_gaps(model))
}

#[cfg(feature = "alloc")]
#[cold]
#[inline(never)]
fn build_own<M: Model>(about: &'static About, model: M) -> Result<alloc::boxed::Box<Own<M>>, Error> {
    Own::build_or_borrow(about, model).map(alloc::boxed::Box::new)
}

/// What the table of a rigid family's sampler gives for the draw that starts with `word`.
#[cold]
#[inline(never)]
fn finish_rigid<M: Model + Standard, R: Rng + ?Sized>(own: Option<&Own<M>>, rng: &mut R, word: u64) -> f64 {
    let drawn = match own {
        Some(own) => boxes::finish_with(own.tables.words(), &own.model, rng, word),
        None => finish::<M, R>(rng, word),
    };
    drawn.unwrap_or_else(|fault| panic!("{}", Arguments(M::NAME).blame(fault)))
}

#[cold]
#[inline(never)]
fn by_general_path<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
    gated_once::<Table, M, R>(model, rng).map(|(x, _)| x)
}
