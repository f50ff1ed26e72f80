//! A definition as set-up sees it: behind a pointer, at points and over intervals.

use super::Formula;
use super::definition::{Density, LOG_ZERO, Model, h_widely, rescue, rescue_quantile};
use super::formulas::{Fields, Quantile, Values};
use super::knot_table::KnotTable;
use super::spec::Spec;
use crate::number::{Asymptote, Centred, Interval, Real, Wide};

/// A [`Model`] behind a pointer, so that set-up code is compiled once for all definitions.
pub trait Target: Density {
    /// The numbers of the definition.
    fn numbers(&self) -> &Spec;
    /// Whether it stands for masses at the integers, each spread over the unit above it.
    fn is_stepped(&self) -> bool {
        false
    }
    /// The steps that h and its slope take.
    fn steps(&self) -> f64 {
        0.0
    }
    /// The share of the budget of set-up that is not yet spent.
    fn spare(&self) -> f64 {
        1.0
    }
    /// h over an interval where its terms cancel.
    fn centred(&self, _x: Centred) -> Option<Centred> {
        None
    }
    /// h far out in a tail, likewise.
    fn along(&self, _x: Asymptote) -> Option<Asymptote> {
        None
    }
    /// The given `start` points.
    #[inline]
    fn start_points(&self) -> &[f64] {
        &[]
    }
    /// Visits the numbers near which the user's own functions may have their mass.
    fn each_landmark(&self, _visit: &mut dyn FnMut(f64)) {}
    /// One of the measured tables that h reads at a line in x.
    fn knot_table(&self, _index: usize) -> Option<KnotTable<'_>> {
        None
    }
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
    fn steps(&self) -> f64 {
        self.cost().slope
    }
    fn spare(&self) -> f64 {
        self.budget_left()
    }
    fn centred(&self, x: Centred) -> Option<Centred> {
        Some(self.value(x))
    }
    fn along(&self, x: Asymptote) -> Option<Asymptote> {
        Some(self.value(x))
    }
    #[inline]
    fn start_points(&self) -> &[f64] {
        self.start()
    }
    fn each_landmark(&self, visit: &mut dyn FnMut(f64)) {
        self.landmarks(visit);
    }
    fn knot_table(&self, index: usize) -> Option<KnotTable<'_>> {
        self.knots(index)
    }
    #[inline]
    fn point(&self, formula: Formula, x: f64) -> Values<f64> {
        if const { !M::VECTORISES } {
            return self.formula(formula, x);
        }
        crate::simd::widened(
            #[inline(always)]
            || self.formula(formula, x),
        )
    }
    fn h_over(&self, x: Interval) -> Interval {
        let plain = self.value(x);
        let lost = plain.lost_range() || (x.lo == x.hi && plain.lost_digits());
        if lost && plain.hi > LOG_ZERO { h_widely(self, x) } else { plain }
    }
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval> {
        self.formula(formula, x)
    }
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide> {
        self.formula(formula, x)
    }
}

/// An h that gains this much over the last thousand floats of the support has a pole at the end.
const POLE_RISE: f64 = 0.01;

impl dyn Target + '_ {
    /// h. The user's own code is not called at the upper end, so a pole there is told from the rise towards it.
    pub(crate) fn h_or_pole(&self, x: f64) -> f64 {
        let ([lower, upper], step) = (self.numbers().support, x - x.next_down());
        let near_end = x == upper && x - 1024.0 * step > lower;
        let rise = if near_end { self.h(x - step) - self.h(x - 1024.0 * step) } else { 0.0 };
        if rise > POLE_RISE && rise.is_finite() { f64::INFINITY } else { self.h(x) }
    }

    /// All of its measured tables.
    #[inline]
    pub(crate) fn knot_tables(&self) -> impl Iterator<Item = KnotTable<'_>> {
        (0..).map_while(|index| self.knot_table(index))
    }

    /// A formula at a point, as plain floats give it.
    #[inline]
    pub(crate) fn plain<F: Fields<f64>>(&self, x: f64) -> F {
        self.point(F::FORMULA, x).fields(x)
    }

    /// The given quantile function, even where a step of it overflows or underflows.
    #[inline]
    pub(crate) fn quantile(&self, u: f64) -> f64 {
        let x = self.plain::<Quantile<_>>(u).x;
        let widely = |u: Wide| self.wide(Formula::Quantile, u).fields(u);
        if x.is_nan() { rescue_quantile(self.numbers(), widely(Wide::of(u))) } else { x }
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
