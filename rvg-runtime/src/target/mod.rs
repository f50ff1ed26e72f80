//! The distribution to sample, as the algorithms see it.

pub mod formulas;
mod spec;

pub use formulas::Formula;
pub use spec::{Layout, Options, Source, Spec};

use crate::number::{Interval, Real, Wide};
use formulas::{Fields, Values};
use rand_core::Rng;

/// A definition with its parameters: generated code, or the macro's interpreter.
pub trait Model {
    /// Whether it has loops over data that the optimiser can do several rows at a time.
    const VECTORISES: bool = false;

    /// The numbers of the definition.
    fn spec(&self) -> &Spec;

    /// The given `start` points.
    fn start(&self) -> &[f64] {
        &[]
    }

    /// h.
    fn value<T: Real>(&self, x: T) -> T;

    /// A formula, or [`Values::Missing`] if the definition lacks it.
    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T>;

    /// The formula whose struct is `F`.
    #[inline(always)]
    fn fields<F: Fields<T>, T: Real>(&self, x: T) -> F {
        self.formula(F::FORMULA, x).fields(x)
    }

    /// One draw from the given `proposal`.
    fn propose<R: Rng + ?Sized>(&self, _rng: &mut R) -> f64 {
        f64::NAN
    }
}

/// All that most draws need of a [`Model`]. It is apart from [`Target`] so that a baked sampler compiles
/// no set-up code.
pub trait Density {
    /// h(x), even where a step of it overflows or underflows.
    fn h(&self, x: f64) -> f64;
}

impl<M: Model> Density for M {
    #[inline]
    fn h(&self, x: f64) -> f64 {
        let h = widened(
            M::VECTORISES,
            #[inline(always)]
            || self.value(x),
        );
        if h.is_finite() { h } else { h_by_logarithms(self, x, h) }
    }
}

#[inline(always)]
fn widened<T>(wanted: bool, work: impl FnOnce() -> T) -> T {
    match wanted {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        true => crate::simd::widened(work),
        _ => work(),
    }
}

#[cold]
fn h_by_logarithms<M: Model>(model: &M, x: f64, plain: f64) -> f64 {
    rescue(plain, model.value(Wide::of(x)).into())
}

/// The better of a plain value that is not finite and an enclosure of it.
fn rescue(plain: f64, enclosure: Interval) -> f64 {
    if !enclosure.is_defined() {
        plain
    } else if enclosure.hi < -1e300 {
        f64::NEG_INFINITY
    } else if enclosure.width() <= 1e-6 * (1.0 + enclosure.hi.abs()) && enclosure.is_bounded() {
        enclosure.middle()
    } else {
        plain
    }
}

/// A [`Model`] behind a pointer, so that set-up code is compiled once for all definitions.
pub trait Target: Density {
    /// The numbers of the definition.
    fn numbers(&self) -> &Spec;
    /// The given `start` points.
    fn start_points(&self) -> &[f64];
    /// A formula at a point.
    fn point(&self, formula: Formula, x: f64) -> Values<f64>;
    /// h over an interval.
    fn h_over(&self, x: Interval) -> Interval;
    /// A formula over an interval.
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval>;
    /// A formula over an interval, where the plain one overflows.
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide>;
}

impl<M: Model> Target for M {
    #[inline]
    fn numbers(&self) -> &Spec {
        self.spec()
    }
    fn start_points(&self) -> &[f64] {
        self.start()
    }
    #[inline]
    fn point(&self, formula: Formula, x: f64) -> Values<f64> {
        widened(
            M::VECTORISES,
            #[inline(always)]
            || self.formula(formula, x),
        )
    }
    fn h_over(&self, x: Interval) -> Interval {
        let plain = self.value(x);
        if plain.lost_range() && plain.hi > -1e300 { self.value(Wide::from(x)).into() } else { plain }
    }
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval> {
        self.formula(formula, x)
    }
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide> {
        self.formula(formula, x)
    }
}

impl dyn Target + '_ {
    /// A formula at a point, as plain floats give it.
    #[inline]
    pub(crate) fn plain<F: Fields<f64>>(&self, x: f64) -> F {
        self.point(F::FORMULA, x).fields(x)
    }

    /// Encloses a formula over `left..=right`.
    pub(crate) fn enclose<F: Fields<Interval>>(&self, left: f64, right: f64) -> F {
        let x = Interval::new(left, right);
        let plain: F = self.interval(F::FORMULA, x).fields(x);
        if !plain.any(Interval::lost_range) {
            return plain;
        }
        let wide = self.wide(F::FORMULA, x.into());
        F::from_fn(|place| wide.get(place).map_or(x.unknown(), Interval::from))
    }

    /// Evaluates a formula, even where a step of it overflows or underflows.
    #[inline]
    pub(crate) fn evaluate<F: Fields<f64>>(&self, x: f64) -> F {
        let plain: F = self.plain(x);
        let lost = plain.any(|value| !value.is_finite()) && !self.numbers().is_opaque();
        if lost { self.rescued(F::FORMULA, x).fields(x) } else { plain }
    }

    /// A formula at a point, with each value that is not finite taken from its enclosure if that is better.
    #[cold]
    pub(crate) fn rescued(&self, formula: Formula, x: f64) -> Values<f64> {
        let (plain, wide) = (self.point(formula, x), self.wide(formula, Wide::of(x)));
        Values::from_fn(formula, |place| match plain.get(place).zip(wide.get(place)) {
            Some((plain, _)) if plain.is_finite() => plain,
            Some((plain, wide)) => rescue(plain, wide.into()),
            None => f64::NAN,
        })
    }
}
