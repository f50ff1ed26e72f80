//! A joint definition together with its table: what a generated type wraps.

use super::axes::{Axes, Shear, to_variables};
use super::cells::{Cells, MOST_TRIALS, Trial};
use super::image::Image;
use super::mass;
use super::model::{HEAD, Height, JointModel};
use crate::draw::storage::summary::Summary;
use crate::error::{Error, Fault, MOST_VARIABLES};
use crate::number::Output;
use crate::number::floats::{unit, within};
use crate::number::math::exp;
use crate::sampler::{About, Memo, Report, Tables};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use core::convert::Infallible;
use core::fmt;
use rand_core::Rng;

/// A model `M` of `N` variables, and its table.
#[derive(Clone)]
pub struct Joint<M, T, const N: usize> {
    pub(super) about: &'static About,
    pub(super) model: M,
    tables: T,
}

/// A generated joint sampler, for tests of its table.
pub trait Audited {
    /// The words of the table, with its head.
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

    /// The head, and the table proper.
    #[inline(always)]
    fn sections(&self) -> (&[f64; HEAD], &[f64]) {
        self.tables.words().split_first_chunk().expect("every table has a head")
    }

    #[inline(always)]
    fn cells(&self) -> Cells<'_> {
        Cells::new(self.sections().1, N)
    }

    #[inline(always)]
    fn shear(&self) -> Shear<'_> {
        let head = self.sections().0;
        head[2 * MOST_VARIABLES..].first_chunk().filter(|_| head[HEAD - 1].to_bits() != 0)
    }

    #[inline(always)]
    pub(super) fn axes(&self) -> Axes<'_> {
        Axes { height: &self.model, shear: self.shear() }
    }

    /// The coordinates of a draw, whose `rest` is made out of line if its first trial is not under a floor.
    #[inline(always)]
    fn draw<E, R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        rest: impl FnOnce(&mut R, Trial, [f64; N]) -> Result<[f64; N], E>,
    ) -> Result<[f64; N], E> {
        if let Some(kind) = const { M::IMAGE } {
            return Ok(resized(Image::new(self.sections().1, kind).draw(rng)));
        }
        let mut point = [0.0; N];
        let trial = self.cells().trial(rng, &mut point);
        if trial.is_floor { Ok(point) } else { rest(rng, trial, point) }
    }

    #[inline(always)]
    fn until_accepted<'a, R: Rng + ?Sized>(
        &'a self,
        rng: &mut R,
        mut trial: Trial<'a>,
        mut point: [f64; N],
    ) -> Result<[f64; N], Fault> {
        for _ in 0..MOST_TRIALS {
            let level = trial.cell.floor() + unit(rng.next_u64()) * (1.0 - trial.cell.floor());
            if level < trial.cell.share(self.axes(), &point, trial.plane)? {
                return Ok(point);
            }
            trial = self.cells().trial(rng, &mut point);
            if trial.is_floor {
                return Ok(point);
            }
        }
        Err(Fault::Stuck)
    }

    #[inline(never)]
    fn rest_or_panic<R: Rng + ?Sized>(&self, rng: &mut R, trial: Trial, point: [f64; N]) -> [f64; N] {
        self.until_accepted(rng, trial, point).unwrap_or_else(|fault| fail(self.about, fault))
    }

    /// The nearest point of its type that is strictly inside the support, to the one at some coordinates. With no branch
    /// on them, it is stored whole, and so can be read back whole without a stall.
    #[inline(always)]
    fn inside<F: Output>(&self, mut point: [f64; N]) -> [F; N] {
        to_variables(self.shear(), &mut point);
        let (head, mut inside) = (self.sections().0, [F::rounded(0.0); N]);
        for axis in 0..N.min(MOST_VARIABLES) {
            inside[axis] = F::rounded(within(point[axis], [head[axis], head[MOST_VARIABLES + axis]]));
        }
        inside
    }

    #[inline(always)]
    pub fn sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> [F; N] {
        let Ok(point) =
            self.draw::<Infallible, R>(rng, |rng, trial, point| Ok(self.rest_or_panic(rng, trial, point)));
        self.inside(point)
    }

    #[inline]
    pub fn try_sample<F: Output, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<[F; N], Error> {
        let point = self.draw(rng, |rng, trial, point| self.until_accepted(rng, trial, point));
        point.map(|point| self.inside(point)).map_err(|fault| self.about.blame(fault))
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
            Some(kind) => self.inside(resized(Image::new(self.sections().1, kind).quantile(resized(levels)))),
            None => [f64::NAN; N],
        }
    }

    fn log_mass(&self) -> f64 {
        if M::IMAGE.is_some() {
            return self.summary().log_area;
        }
        mass::log_mass(self.axes(), self.cells(), self.summary().log_area)
    }

    /// Visits boxes that hold all of the mass, each with the logarithm of its rough height.
    #[cfg(feature = "std")]
    pub(super) fn each_box(&self, visit: &mut dyn FnMut(&super::region::Region, f64)) {
        if let Some(kind) = M::IMAGE {
            return Image::new(self.sections().1, kind)
                .each_cell(&mut |region| visit(region, self.model.h(&region.centre()[..2])));
        }
        self.cells().iter().for_each(|cell| visit(&cell.region(), cell.log_cap()));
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

/// An image has two variables, which the type of a sampler does not show.
#[inline(always)]
fn resized<const A: usize, const B: usize>(point: [f64; A]) -> [f64; B] {
    core::array::from_fn(|axis| point[axis % A])
}
