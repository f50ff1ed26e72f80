//! What only a sampler on the integers has: its masses, their sums and their moments.

use super::memo::Memo;
use super::report::{About, Report};
use super::tables::Tables;
use super::wrapper::Sampler;
use crate::draw::family::Breach;
use crate::draw::integers::sums::Sums;
use crate::draw::storage::summary::Summary;
use crate::error::{Error, Fault};
use crate::methods::{Counts, Method, held};
use crate::model::{Integers, Model};
use crate::number::ShortArray;
use crate::number::integer::{EXACT, Integer, dithered, small_round};
use crate::number::math::{exp, ln};
use crate::setup::integrate::moments;
use crate::setup::proof::masses::log_mass;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use rand_core::Rng;

/// The rounding of a larger logarithm of the sum would show in a probability.
const ROUNDED_AREA: f64 = 1e3;

/// What `sample_once` returns for a draw from a family's tables.
#[inline(always)]
pub fn member_counted<I: Integer, R: Rng + ?Sized>(
    about: &About,
    x: Result<f64, Breach>,
    rng: &mut R,
) -> Result<I, Error> {
    let x = x.map_err(|breach| about.blame(breach.into()))?;
    let k = if x.abs() < 0.5 * EXACT { small_round(x).into() } else { dithered(x + 0.5, || rng.next_u64()) };
    held(k).map_err(|fault| about.blame(fault))
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<I: Integer, const INVERTS: bool, M: Model, T: Tables> Sampler<Counts<I, INVERTS>, M, T> {
    pub fn support(&self) -> (I, I) {
        let [lower, upper] = self.model.spec().support;
        (I::saturated((lower + 0.5) as i128), I::saturated((upper - 0.5) as i128))
    }

    /// `memo` keeps the part of the logarithm of the sum that the tables lack.
    pub fn pmf(&self, memo: &Memo, k: I) -> f64 {
        let (summary, h) = (self.tables.kept(), self.h(k.real()));
        exp(match self.kept_totals() {
            [] => h - memo.get_or(|| self.or_fail(self.with_totals(|_, summary| summary.log_area))),
            _ => h - summary.log_area - memo.get_or(|| self.residue(summary)),
        })
    }

    pub fn cdf(&self, k: I) -> f64 {
        self.or_fail(self.with_totals(|words, _| Sums::new(words).cdf(k.real())))
    }

    #[inline]
    pub fn quantile(&self, u: f64) -> I {
        assert!(
            (0.0..=1.0).contains(&u),
            "`{}`: a quantile needs a probability, and {u} is none",
            self.about.name
        );
        Counts::<I, INVERTS>::quantile(self.tables.words(), u)
    }

    /// The report of one whose definition is a family, which may not serve its parameters.
    pub fn report_in_family(&self) -> Report {
        self.report_on(&self.tables, None)
    }
}

impl<K: Method, M: Model, T: Tables> Sampler<K, M, T> {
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
            [] => Plan::new::<Counts<i64, true>, M>(&self.model).map(|plan| work(&plan.words, &plan.summary)),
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
        if self.is_outside(k) {
            f64::NEG_INFINITY
        } else {
            log_mass(&self.model, k).unwrap_or(f64::NEG_INFINITY)
        }
    }

    /// What rounding took from the logarithm of the sum of a list.
    fn residue(&self, &Summary { listing, log_area, .. }: &Summary) -> f64 {
        if listing.count == 0 || log_area.abs() < ROUNDED_AREA {
            return 0.0;
        }
        ln((0..listing.count).map(|i| exp(self.h(listing.first as f64 + i as f64) - log_area)).sum())
    }

    /// The mean, or with `variance` that.
    pub(super) fn moment_of_masses(&self, variance: bool) -> Result<Option<f64>, Fault> {
        let listing = self.tables.kept().listing;
        if listing.count > 0 {
            let moment = |_: Sums, mass: &dyn Fn(f64) -> f64| {
                moment_of_row(mass, listing.first as f64, listing.count, variance)
            };
            return self.with_sums(moment).map(Some);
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
        moments::moment(&self.model, variance).or_else(one_by_one)
    }
}

/// The mean, or with `variance` that, of `count` integers in a row that hold all the mass.
fn moment_of_row(mass: &dyn Fn(f64) -> f64, first: f64, count: usize, variance: bool) -> f64 {
    let sum =
        |term: &dyn Fn(f64) -> f64| (0..count).map(|i| term(i as f64) * mass(first + i as f64)).sum::<f64>();
    let mean = sum(&|place| place);
    if variance { sum(&|place| (place - mean) * (place - mean)) } else { first + mean }
}
