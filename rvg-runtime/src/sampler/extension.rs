//! The methods that come by a trait, so that they cannot clash with a user's own.

use super::memo::Memo;
use super::tables::Tables;
use super::wrapper::Sampler;
use crate::draw::atoms::Atoms;
use crate::methods::Method;
use crate::model::{Density, Model, NOISE_LIMIT, Target};
use crate::number::math::{exp, ln};
use crate::number::{Interval, Primitive};
use crate::setup::integrate::moments;
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// More methods for every type that `sampler!` defines.
///
/// `pdf`, `ln_pdf`, `mean` and `variance` integrate the density, to about 1e-9 of the result. They lose digits where the
/// terms of the log-density pass 1e6, and in the tails of a `cdf` that calls your own functions. A call of them does not
/// compile for a definition with a `quantile` alone.
pub trait SamplerExt {
    /// The type of a draw.
    type Draw;

    /// Fills a slice from eight xoshiro256++ generators side by side, which it seeds with four words of `rng`.
    ///
    /// The values are as exact as those of `fill`, and the same on every processor, but they are not the ones that `fill`
    /// gives. **They are not cryptographic**, whatever `rng` is. Seeding costs about as much as 60 draws.
    ///
    /// Under `table`, two `f32` values share a random word. Each has exactly the right distribution, and they are
    /// independent to within 2⁻³² of probability.
    ///
    /// # Panics
    /// Where `try_sample` would give an error.
    fn fill_fast<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [Self::Draw]);

    /// The logarithm of the normalised density; −∞ outside the support. The first call finds the area, in closed
    /// form for a standard law, and later ones cost what `log_density` does. It is NaN if the density varies too fast to be
    /// integrated, or its formula is mostly rounding.
    fn ln_pdf(&self, x: f64) -> f64;

    /// The normalised density; 0 outside the support. Its area is what any `atoms` leave.
    #[inline]
    fn pdf(&self, x: f64) -> f64 {
        exp(self.ln_pdf(x))
    }

    /// The mean, or `None` if it does not exist or cannot be found: it is beyond the range of `f64`, `ln_pdf` is NaN, or it
    /// rests on a tail that a `cdf` of your own functions has rounded away. Each call works it out.
    fn mean(&self) -> Option<f64>;

    /// The variance, likewise.
    fn variance(&self) -> Option<f64>;
}

/// The inside of a generated type, for [`SamplerExt`], tests and benchmarks.
pub trait Exposed {
    /// Its method.
    type Method: Method;
    /// The type of a draw.
    type Draw;
    /// Whether its definition has more than a `quantile`.
    const HAS_DENSITY: bool;
    /// What it wraps.
    fn inside(&self) -> &Sampler<Self::Method, impl Model, impl Tables>;
    /// Where it keeps the logarithm of its area.
    fn memo(&self) -> &Memo;
    /// Fills a slice from generators that have been seeded.
    fn fill_from(&self, rng: &mut Buffered, out: &mut [Self::Draw]);

    /// Its atoms.
    #[inline(always)]
    fn atoms(&self) -> Atoms<'_> {
        Atoms::new(&[])
    }

    /// Its definition.
    fn model(&self) -> &impl Model {
        &self.inside().model
    }

    /// Its method's set-up again, without the proofs of its shape or the checks of its table.
    #[cfg(feature = "alloc")]
    fn build_alone(&self) -> Result<crate::Plan, crate::Fault> {
        let checked = crate::gate::Checked::new::<<Self::Method as Method>::Variate>(self.model())?;
        Self::Method::build(checked, &mut crate::Proofs::default())
    }

    /// Its table, without any running totals that follow it.
    fn words(&self) -> &[f64] {
        let tables = &self.inside().tables;
        match tables.kept().listing.sums {
            0 => tables.words(),
            sums => &tables.words()[..sums],
        }
    }
}

fn with_density<S: Exposed>(sampler: &S) -> &Sampler<S::Method, impl Model, impl Tables> {
    const {
        assert!(
            S::HAS_DENSITY,
            "a definition with a `quantile` alone has no density; add a `density` or a `cdf`"
        )
    };
    sampler.inside()
}

/// The mean of all but the atoms, or with `variance` that.
fn moment<K: Method, M: Model, T: Tables>(
    sampler: &Sampler<K, M, T>,
    atoms: Atoms,
    variance: bool,
) -> Option<f64> {
    let found = if atoms.share() == 0.0 {
        Ok(Some(0.0))
    } else if const { K::Variate::IS_INTEGER } {
        sampler.moment_of_masses(variance)
    } else {
        moments::moment(&sampler.model, variance)
    };
    found.ok().flatten()
}

/// The limit at a point where a formula is 0/0 or ∞ − ∞, as many are at the end of their support.
#[cold]
fn beside(ln_pdf: &dyn Fn(f64) -> f64, x: f64) -> f64 {
    ln_pdf(x.next_down()).max(ln_pdf(x.next_up()))
}

impl<S: Exposed> SamplerExt for S {
    type Draw = S::Draw;

    #[inline]
    fn fill_fast<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [S::Draw]) {
        self.fill_from(&mut Buffered::seeded(rng), out);
    }

    #[inline]
    fn ln_pdf(&self, x: f64) -> f64 {
        const {
            let is_discrete = <S::Method as Method>::Variate::IS_INTEGER;
            assert!(!is_discrete, "a distribution on the integers has no density; call `pmf`")
        };
        let inside = with_density(self);
        let log_area = || {
            // A law is drawn where its formula has cancelled, which no density can be read from.
            let keeps_digits =
                |&[x, _]: &[f64; 2]| inside.model.h_over(Interval::point(x)).width() <= NOISE_LIMIT;
            let closed_form =
                inside.model.anchor().filter(keeps_digits).map(|[x, ln_pdf]| inside.model.h(x) - ln_pdf);
            closed_form
                .or(inside.tables.kept().exact_log_area())
                .filter(|log_area| log_area.is_finite())
                .unwrap_or_else(|| moments::log_area(&inside.model).unwrap_or(f64::NAN))
        };
        let at = |x: f64| match inside.is_outside(x) || x.is_infinite() || self.atoms().share() == 0.0 {
            true => f64::NEG_INFINITY,
            false => inside.model.h(x) - self.memo().get_or(|| log_area() - ln(self.atoms().share())),
        };
        match at(x) {
            value if value.is_nan() => beside(&at, x),
            value => value,
        }
    }

    fn mean(&self) -> Option<f64> {
        moment(with_density(self), self.atoms(), false).map(|rest| self.atoms().mean(rest))
    }

    fn variance(&self) -> Option<f64> {
        let (inside, atoms) = (with_density(self), self.atoms());
        let variance = moment(inside, atoms, true)?;
        if atoms.total() == 0.0 {
            return Some(variance);
        }
        Some(atoms.variance(moment(inside, atoms, false)?, variance)).filter(|whole| whole.is_finite())
    }
}
