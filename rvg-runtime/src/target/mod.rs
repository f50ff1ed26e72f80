//! The distribution to sample, as the algorithms see it.

mod spec;

pub use spec::{Formula, Layout, Options, Source, Spec};

use crate::number::{Interval, Real, Wide};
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

    /// A formula, padded to three values.
    fn formula<T: Real>(&self, formula: Formula, x: T) -> [T; 3];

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
    fn point(&self, formula: Formula, x: f64) -> [f64; 3];
    /// h over an interval.
    fn h_over(&self, x: Interval) -> Interval;
    /// A formula over an interval.
    fn interval(&self, formula: Formula, x: Interval) -> [Interval; 3];
    /// A formula over an interval, where the plain one overflows.
    fn wide(&self, formula: Formula, x: Wide) -> [Wide; 3];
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
    fn point(&self, formula: Formula, x: f64) -> [f64; 3] {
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
    fn interval(&self, formula: Formula, x: Interval) -> [Interval; 3] {
        self.formula(formula, x)
    }
    fn wide(&self, formula: Formula, x: Wide) -> [Wide; 3] {
        self.formula(formula, x)
    }
}

impl dyn Target + '_ {
    /// Encloses a formula over `left..=right`.
    pub(crate) fn enclose(&self, formula: Formula, left: f64, right: f64) -> [Interval; 3] {
        let x = Interval::new(left, right);
        let plain = self.interval(formula, x);
        let [a, b, c] = plain;
        if a.lost_range() || b.lost_range() || c.lost_range() {
            self.wide(formula, x.into()).map(Interval::from)
        } else {
            plain
        }
    }

    /// Evaluates a formula, even where a step of it overflows or underflows.
    #[inline]
    pub(crate) fn evaluate(&self, formula: Formula, x: f64) -> [f64; 3] {
        let plain = self.point(formula, x);
        if (plain[0] + plain[1]).is_finite() || self.numbers().is_opaque() {
            plain
        } else {
            self.rescue_all(formula, x)
        }
    }

    #[cold]
    pub(crate) fn rescue_all(&self, formula: Formula, x: f64) -> [f64; 3] {
        let (plain, wide) = (self.point(formula, x), self.wide(formula, Wide::of(x)));
        core::array::from_fn(
            |i| if plain[i].is_finite() { plain[i] } else { rescue(plain[i], wide[i].into()) },
        )
    }
}
