//! What a generated type wraps if its definition is on the integers.

use super::extension::Inside;
use super::memo::Memo;
use super::report::{About, Report};
use super::tables::Tables;
use super::wrapper::fail;
use crate::draw::integers::sums::Sums;
use crate::draw::integers::{boxed, from_boxes, listed};
use crate::draw::storage::summary::Summary;
use crate::error::{Arguments, Error, Fault, MassFault};
use crate::model::{Integers, Model};
use crate::number::ShortArray;
use crate::number::floats::unit;
use crate::number::integer::{EXACT, Integer, dithered, small_round};
use crate::number::math::{exp, ln};
use crate::number::mixer::SplitMix;
use crate::once::{self, Route};
use crate::setup::integrate::moments;
use crate::setup::proof::masses::log_mass;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// `fill_fast` makes this many words at a time.
const BATCH: usize = 256;
/// The rounding of a larger logarithm of the sum would show in a probability.
const ROUNDED_AREA: f64 = 1e3;

/// A model `M` and its tables `T`: those of `inverse` if it `INVERTS`, and otherwise those of `table`.
#[derive(Clone)]
pub struct Counts<const INVERTS: bool, M, T> {
    pub(crate) about: &'static About,
    model: M,
    tables: T,
}

#[cfg(feature = "alloc")]
impl<const INVERTS: bool, M: Model> Counts<INVERTS, M, Plan> {
    /// Builds at run time.
    #[inline]
    pub fn build(about: &'static About, model: M) -> Result<Self, Error> {
        let tables =
            Plan::of_integers(&model, INVERTS).map_err(|fault| Arguments(about.name).blame(fault))?;
        Ok(Self { about, model, tables })
    }
}

#[inline]
fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<(i128, Route), Fault> {
    match once::integers::draw(model, &mut || rng.next_u64())? {
        Some(drawn) => Ok(drawn),
        None => by_building(model, rng).map(|k| (k, Route::Table)),
    }
}

#[cold]
fn by_building<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<i128, Fault> {
    #[cfg(feature = "alloc")]
    return Plan::of_integers(model, true)
        .map(|plan| Sums::new(&plan.words).quantile(unit(rng.next_u64())) as i128);
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (model, rng);
        Err(Fault::NeedsAllocator)
    }
}

/// `Name::sample_once`.
#[inline]
pub fn count_once<I: Integer, M: Model, R: Rng + ?Sized>(
    about: &About,
    model: &M,
    rng: &mut R,
) -> Result<I, Error> {
    let drawn = once(model, rng).and_then(|(k, _)| held(k));
    drawn.map_err(|fault| Arguments(about.name).blame(fault))
}

/// What `sample_once` returns for a draw from a family's tables.
#[inline(always)]
pub fn member_counted<I: Integer, R: Rng + ?Sized>(about: &About, x: f64, rng: &mut R) -> Result<I, Error> {
    let k = if x.abs() < 0.5 * EXACT { small_round(x).into() } else { dithered(x + 0.5, || rng.next_u64()) };
    held(k).map_err(|fault| Arguments(about.name).blame(fault))
}

#[inline(always)]
fn held<I: Integer>(k: i128) -> Result<I, Fault> {
    if (I::RANGE[0]..=I::RANGE[1]).contains(&k) {
        return Ok(I::wrapped(k as i64));
    }
    let k = if k < 0 { I::RANGE[0] - 1 } else { I::RANGE[1] + 1 };
    Err(MassFault::BeyondType { k: k as f64, ty: core::any::type_name::<I>() }.into())
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<const INVERTS: bool, M: Model, T: Tables> Counts<INVERTS, M, T> {
    const METHOD: &str = if INVERTS { "inverse" } else { "table" };

    pub const fn new(about: &'static About, model: M, tables: T) -> Self {
        Self { about, model, tables }
    }

    /// The draw that starts with `word`, where that takes few enough instructions to be inlined.
    #[inline(always)]
    fn quick(&self, word: u64) -> Option<i64> {
        let (words, listing) = (self.tables.words(), &self.tables.kept().listing);
        match listing.slots {
            _ if INVERTS => None,
            0 if T::IS_CONSTANT => boxed(words, word),
            _ => listed(words, listing, word),
        }
    }

    #[inline]
    fn finish<R: Rng + ?Sized>(&self, rng: &mut R, word: u64) -> Result<i128, Fault> {
        let words = self.tables.words();
        match self.quick(word) {
            Some(k) => Ok(k.into()),
            None if INVERTS => Ok(wide(Sums::new(words).quantile(unit(word)))),
            None => from_boxes(words, &self.model, rng, word),
        }
    }

    #[inline(never)]
    fn finish_apart<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R, word: u64) -> I {
        I::saturated(self.or_fail(self.finish(rng, word)))
    }

    #[inline(always)]
    fn sample_from<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R, word: u64) -> I {
        match self.quick(word) {
            Some(k) => I::wrapped(k),
            None => self.finish_apart(rng, word),
        }
    }

    #[inline(always)]
    pub fn sample<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R) -> I {
        let word = rng.next_u64();
        self.sample_from(rng, word)
    }

    #[inline]
    pub fn try_sample<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<I, Error> {
        let word = rng.next_u64();
        self.finish(rng, word).map(I::saturated).map_err(|fault| Arguments(self.about.name).blame(fault))
    }

    #[inline]
    pub fn fill<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [I]) {
        out.iter_mut().for_each(|slot| *slot = self.sample(rng));
    }

    /// The first and the last integer. It has been built, so there are some.
    fn ends(&self) -> [f64; 2] {
        self.model.spec().integers().unwrap_or([0.0; 2])
    }

    pub fn support<I: Integer>(&self) -> (I, I) {
        let [lower, upper] = self.model.spec().support;
        (I::saturated((lower + 0.5) as i128), I::saturated((upper - 0.5) as i128))
    }

    /// Gives `work` the running totals and the probability of each integer. Totals that would have taken much room were not
    /// kept, and are worked out anew.
    pub(crate) fn with_sums<A>(&self, work: impl FnOnce(Sums, &dyn Fn(f64) -> f64) -> A) -> Result<A, Fault> {
        self.with_totals(|words, summary| {
            let residue = self.residue(summary);
            work(Sums::new(words), &|k| exp(self.h(k) - summary.log_area - residue))
        })
    }

    fn with_totals<A>(&self, work: impl FnOnce(&[f64], &Summary) -> A) -> Result<A, Fault> {
        match self.kept_totals() {
            #[cfg(feature = "alloc")]
            [] => Plan::of_integers(&self.model, true).map(|plan| work(&plan.words, &plan.summary)),
            #[cfg(not(feature = "alloc"))]
            [] => Err(Fault::NeedsAllocator),
            words => Ok(work(words, self.tables.kept())),
        }
    }

    fn kept_totals(&self) -> &[f64] {
        &self.tables.words()[self.tables.kept().listing.sums..]
    }

    /// Every mass that can be drawn has been found valid, so one that is not is own code that overflowed far out.
    fn h(&self, k: f64) -> f64 {
        let [lower, upper] = self.model.spec().support;
        (k >= lower && k <= upper)
            .then(|| log_mass(&self.model, k).ok())
            .flatten()
            .unwrap_or(f64::NEG_INFINITY)
    }

    /// What rounding took from the logarithm of the sum of a list.
    fn residue(&self, &Summary { listing, log_area, .. }: &Summary) -> f64 {
        if listing.count == 0 || log_area.abs() < ROUNDED_AREA {
            return 0.0;
        }
        ln((0..listing.count).map(|i| exp(self.h(listing.first as f64 + i as f64) - log_area)).sum())
    }

    /// `memo` keeps the part of the logarithm of the sum that the tables lack.
    fn ln_pmf(&self, memo: &Memo, k: f64) -> f64 {
        let summary = self.tables.kept();
        match self.kept_totals() {
            [] => self.h(k) - memo.get_or(|| self.or_fail(self.with_totals(|_, summary| summary.log_area))),
            _ => self.h(k) - summary.log_area - memo.get_or(|| self.residue(summary)),
        }
    }

    fn or_fail<A>(&self, result: Result<A, Fault>) -> A {
        result.unwrap_or_else(|fault| fail(self.about, fault))
    }

    pub fn pmf<I: Integer>(&self, memo: &Memo, k: I) -> f64 {
        exp(self.ln_pmf(memo, k.real()))
    }

    pub fn cdf<I: Integer>(&self, k: I) -> f64 {
        self.or_fail(self.with_totals(|words, _| Sums::new(words).cdf(k.real())))
    }

    #[inline]
    pub fn quantile<I: Integer>(&self, u: f64) -> I {
        assert!(
            (0.0..=1.0).contains(&u),
            "`{}`: a quantile needs a probability, and {u} is none",
            self.about.name
        );
        I::saturated(wide(Sums::new(self.tables.words()).quantile(u)))
    }

    pub fn report(&self) -> Report {
        let once = (!T::IS_CONSTANT).then(|| once(&self.model, &mut SplitMix::default()).ok());
        self.report_with(once.flatten().map(|(_, route)| route))
    }

    /// The report of one whose definition is a family, which may not serve its parameters.
    pub fn report_in_family(&self) -> Report {
        self.report_with(None)
    }

    fn report_with(&self, once: Option<Route>) -> Report {
        let (summary, bytes) = (*self.tables.kept(), size_of_val(self.tables.words()));
        Report::new(self.about, Self::METHOD, self.ends(), summary, 1.0, bytes, once).on_integers()
    }

    /// Writes the generated type's `Debug`, which leaves out the table.
    pub fn debug(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let [first, last] = self.ends();
        f.debug_struct(self.about.name)
            .field("method", &Self::METHOD)
            .field("support", &(first..=last))
            .finish_non_exhaustive()
    }
}

/// `k as i128`, which is a call, only where it must be.
#[inline(always)]
fn wide(k: f64) -> i128 {
    if k < i64::MAX as f64 { (k as i64).into() } else { k as i128 }
}

impl<I: Integer, const INVERTS: bool, M: Model, T: Tables> Inside<I> for Counts<INVERTS, M, T> {
    const IS_CONTINUOUS: bool = false;

    fn definition(&self) -> &impl Model {
        &self.model
    }

    fn table(&self) -> &[f64] {
        let words = self.tables.words();
        if INVERTS { words } else { &words[..self.tables.kept().listing.sums] }
    }

    #[inline]
    fn fill_from(&self, rng: &mut Buffered, out: &mut [I]) {
        let mut words = [0; BATCH];
        for part in out.chunks_mut(BATCH) {
            rng.fill_words(&mut words[..part.len()]);
            part.iter_mut().zip(words).for_each(|(slot, word)| *slot = self.sample_from(rng, word));
        }
    }

    fn ln_pdf(&self, memo: &Memo, k: f64) -> f64 {
        self.ln_pmf(memo, k)
    }

    fn moment(&self, variance: bool) -> Option<f64> {
        let listing = self.tables.kept().listing;
        if listing.count > 0 {
            let moment = |_: Sums, mass: &dyn Fn(f64) -> f64| {
                moment_of_row(mass, listing.first as f64, listing.count, variance)
            };
            return Some(self.or_fail(self.with_sums(moment)));
        }
        // Masses that defeat the bounds may still be few enough to be taken one by one.
        let one_by_one = |fault: Fault| {
            let moment = |sums: Sums, mass: &dyn Fn(f64) -> f64| {
                let [first, last] = [0.0, 1.0].mapped(|u| sums.quantile(u));
                (last - first < Integers::MOST_EXPLORED)
                    .then(|| moment_of_row(mass, first, (last - first) as usize + 1, variance))
            };
            self.with_sums(moment)?.map(Some).ok_or(fault)
        };
        self.or_fail(moments::moment(&self.model, variance).or_else(one_by_one))
    }
}

/// The mean, or with `variance` that, of `count` integers in a row that hold all the mass.
fn moment_of_row(mass: &dyn Fn(f64) -> f64, first: f64, count: usize, variance: bool) -> f64 {
    let sum =
        |term: &dyn Fn(f64) -> f64| (0..count).map(|i| term(i as f64) * mass(first + i as f64)).sum::<f64>();
    let mean = sum(&|place| place);
    if variance { sum(&|place| (place - mean) * (place - mean)) } else { first + mean }
}
