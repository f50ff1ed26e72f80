//! A joint definition together with its table: what a generated type wraps.

use super::cells::{Cell, Cells, MOST_TRIALS};
use super::cubature::Cubature;
use super::image::Image;
use super::model::{Height, JointModel};
use super::region::Region;
use crate::draw::storage::summary::Summary;
use crate::error::{Error, Fault};
use crate::number::Output;
use crate::number::floats::{unit, within};
use crate::number::math::{exp, ln};
use crate::sampler::{About, Memo, Report, Tables};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use core::f64::consts::LN_2;
use core::fmt;
use rand_core::Rng;

/// An integral is made finer until it has taken so many evaluations, or its tolerance is the least.
const ENOUGH_EVALUATIONS: usize = 500_000;
const TOLERANCES: [f64; 6] = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-12];

/// A model `M` of `N` variables, and its table.
#[derive(Clone)]
pub struct Joint<M, T, const N: usize> {
    pub(super) about: &'static About,
    pub(super) model: M,
    tables: T,
}

/// A generated joint sampler, for tests of its table.
pub trait Audited {
    /// The words of the table.
    fn words(&self) -> &[f64];
}

#[cold]
#[inline(never)]
fn fail(about: &About, fault: Fault) -> ! {
    panic!("{}", about.blame(fault))
}

#[cfg(feature = "alloc")]
impl<M: JointModel, const N: usize> Joint<M, Plan, N> {
    /// Builds at run time.
    pub fn build(about: &'static About, model: M, purpose: super::setup::Purpose) -> Result<Self, Error> {
        let plan = super::setup::build(&model, purpose).map_err(|fault| about.blame(fault))?;
        Ok(Self::new(about, model, plan))
    }
}

#[expect(missing_docs, reason = "each is documented on the generated method of the same name")]
impl<M: JointModel, T: Tables, const N: usize> Joint<M, T, N> {
    pub const fn new(about: &'static About, model: M, tables: T) -> Self {
        Self { about, model, tables }
    }

    #[inline(always)]
    pub(super) fn draw<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<[f64; N], Fault> {
        if let Some(kind) = const { M::IMAGE } {
            return Ok(resized(Image::new(self.tables.words(), kind).draw(rng)));
        }
        let cells = Cells::new(self.tables.words(), N);
        for _ in 0..MOST_TRIALS {
            let ((cell, is_floor), mut point) = (cells.pick(rng.next_u64()), [0.0; N]);
            let plane = cell.place(&mut point, rng);
            if is_floor || self.accepts(cell, point, plane, rng.next_u64())? {
                return Ok(point);
            }
        }
        Err(Fault::Stuck)
    }

    /// A trial between the floor and the cap.
    #[inline(never)]
    fn accepts(&self, cell: Cell, point: [f64; N], plane: f64, word: u64) -> Result<bool, Fault> {
        let share = cell.share(&self.model, &point, plane)?;
        Ok(cell.floor() + unit(word) * (1.0 - cell.floor()) < share)
    }

    /// The nearest point of its type that is strictly inside the support.
    #[inline(always)]
    fn inside<F: Output>(&self, point: [f64; N]) -> [F; N] {
        let mut inside = [F::rounded(0.0); N];
        for ((slot, x), &[lower, upper]) in inside.iter_mut().zip(point).zip(&self.model.outline().support) {
            *slot = F::checked(x, [lower, upper])
                .filter(|_| x > lower && x < upper)
                .unwrap_or_else(|| at_end(x, lower, upper));
        }
        inside
    }

    #[inline(always)]
    pub fn sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> [F; N] {
        self.inside(self.draw(rng).unwrap_or_else(|fault| fail(self.about, fault)))
    }

    #[inline]
    pub fn try_sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<[F; N], Error> {
        self.draw(rng).map(|point| self.inside(point)).map_err(|fault| self.about.blame(fault))
    }

    #[inline]
    pub fn fill<F: Output, R: Rng + ?Sized>(&self, rng: &mut R, points: &mut [[F; N]]) {
        points.iter_mut().for_each(|point| *point = self.sample(rng));
    }

    pub fn support(&self) -> [(f64, f64); N] {
        core::array::from_fn(|axis| self.model.outline().support[axis].into())
    }

    pub fn log_density(&self, point: [f64; N]) -> f64 {
        let is_outside = |(x, side): (&f64, &[f64; 2])| *x < side[0] || *x > side[1] || x.is_infinite();
        match () {
            () if point.iter().any(|x| x.is_nan()) => f64::NAN,
            () if point.iter().zip(&self.model.outline().support).any(is_outside) => f64::NEG_INFINITY,
            () => self.model.h(&point),
        }
    }

    pub fn pdf(&self, memo: &Memo, point: [f64; N]) -> f64 {
        exp(self.log_density(point) - memo.get_or(|| self.log_mass()))
    }

    pub fn quantile(&self, levels: [f64; N]) -> [f64; N] {
        match M::IMAGE.filter(|_| levels.iter().all(|level| (0.0..=1.0).contains(level))) {
            Some(kind) => {
                self.inside(resized(Image::new(self.tables.words(), kind).quantile(resized(levels))))
            }
            None => [f64::NAN; N],
        }
    }

    fn log_mass(&self) -> f64 {
        if M::IMAGE.is_some() {
            return self.summary().log_area;
        }
        let (h, level) = (|point: &[f64]| self.model.h(point), self.tables.kept().log_area);
        let mut mass = 0.0;
        for tolerance in TOLERANCES {
            let mut cubature = Cubature { h: &h, level, tolerance, evaluations: 0 };
            mass = 0.0;
            self.each_box(&mut |region, cap| mass += cubature.over(region, cap));
            if cubature.evaluations > ENOUGH_EVALUATIONS * N {
                break;
            }
        }
        level + ln(mass)
    }

    /// Visits boxes that hold all of the mass, each with a bound on h.
    pub(super) fn each_box(&self, visit: &mut dyn FnMut(&Region, f64)) {
        if let Some(kind) = M::IMAGE {
            // No cell hides anything from a rule of integration.
            return Image::new(self.tables.words(), kind)
                .each_cell(&mut |region| visit(region, f64::NEG_INFINITY));
        }
        Cells::new(self.tables.words(), N)
            .iter()
            .for_each(|cell| visit(&cell.region(), cell.log_cap() + LN_2));
    }

    pub(super) fn summary(&self) -> &Summary {
        self.tables.kept()
    }

    pub fn words(&self) -> &[f64] {
        self.tables.words()
    }

    pub fn report(&self) -> Report {
        let summary = *self.tables.kept();
        Report {
            about: self.about,
            method: if M::IMAGE.is_some_and(|kind| kind.inverts) { "inverse" } else { "table" },
            support: [f64::NAN; 2],
            summary,
            trials: exp(summary.log_hat - summary.log_area).max(1.0),
            bytes: size_of_val(self.tables.words()),
            once: None,
            is_discrete: false,
            is_lawful: false,
            atoms: (0, 0.0),
        }
    }

    pub fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(self.about.name).field("support", &self.support()).finish_non_exhaustive()
    }
}

#[cold]
fn at_end<F: Output>(x: f64, lower: f64, upper: f64) -> F {
    F::rounded(within(x, F::interior([lower, upper])))
}

/// An image has two variables, which the type of a sampler does not show.
#[inline(always)]
fn resized<const A: usize, const B: usize>(point: [f64; A]) -> [f64; B] {
    core::array::from_fn(|axis| point[axis % A])
}
