//! What generated code implements, and h in plain floats.

use super::Formula;
use super::cost::Cost;
use super::formulas::{Fields, Quantile, Values};
use super::knot_table::KnotTable;
use super::spec::{Settled, Spec};
use super::warp::Warp;
use crate::error::Fault;
use crate::number::floats::ulp;
use crate::number::{Interval, Join, Real, Wide};
use rand_core::Rng;

/// A definition with its parameters: generated code, or the macro's interpreter.
pub trait Model {
    /// Whether it has loops over data that the optimiser can do several rows at a time.
    const VECTORISES: bool = false;

    /// Whether `written` calls code of the user's that `value` has called once and for all.
    const WRITTEN_REPEATS_CALLS: bool = false;

    /// Whether draws are `f32`, and the density may be zero over a stretch that one could be rounded into.
    const HAS_GAPS: bool = false;

    /// Whether the formula is a standard law, for some parameters.
    const HAS_LAW: bool = false;

    /// What the macro has ruled out for all parameters, so that the code for it is not compiled.
    const SETTLED: Settled = Settled::NOTHING;

    /// How the knots are joined, if the density is `knots(0)` times the formula `Rest`, or the sum of its tables.
    const FACTOR: Option<Join> = None;

    /// The numbers of the definition.
    fn spec(&self) -> &Spec;

    /// What its formulas cost to evaluate.
    #[inline]
    fn cost(&self) -> Cost {
        Cost::SLIGHT
    }

    /// The share of the budget of set-up that is not yet spent.
    #[inline]
    fn budget_left(&self) -> f64 {
        1.0
    }

    /// The given `start` points.
    fn start(&self) -> &[f64] {
        &[]
    }

    /// Visits the numbers that a definition passes to the user's own functions, or uses beside them.
    fn landmarks(&self, _visit: &mut dyn FnMut(f64)) {}

    /// One of the measured tables that h reads at a line in x.
    fn knots(&self, _index: usize) -> Option<KnotTable<'_>> {
        None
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

    /// A measure of rounding. Generated code keeps these apart from the others, since only floats are wanted of them.
    #[inline]
    fn measure(&self, formula: Formula, x: f64) -> Values<f64> {
        self.formula(formula, x)
    }

    /// The key that the distribution comes from, step for step as it was written; for a `density`, its logarithm.
    fn written<T: Real>(&self, x: T) -> T {
        x.unknown()
    }

    /// The variable for one draw, unless the density is known to be log-concave or cannot be bounded.
    fn warp(&self) -> Option<Warp> {
        None
    }

    /// A formula in that variable. These are apart from the others, so that only `sample_once` compiles them.
    fn warped<T: Real>(&self, _formula: Formula, _t: T) -> Values<T> {
        Values::Missing
    }

    /// `Validity` or `Cdf`. Generated code keeps these apart too, for the gate of `sample_once`.
    fn premise<T: Real>(&self, _formula: Formula, _x: T) -> Values<T> {
        Values::Missing
    }

    /// Whether the algorithm of that law serves these parameters.
    fn is_lawful(&self) -> bool {
        false
    }

    /// If so, and the law is on the reals: a point, and the logarithm of the normalised density there.
    fn anchor(&self) -> Option<[f64; 2]> {
        None
    }

    /// One draw for a sampler of a law that has no table.
    fn without_table<R: Rng + ?Sized>(&self, _rng: &mut R) -> Result<f64, Fault> {
        Err(Fault::ZeroDensity)
    }

    /// The same on the integers.
    fn count_without_table<R: Rng + ?Sized>(&self, _rng: &mut R) -> Result<i128, Fault> {
        Err(Fault::ZeroDensity)
    }

    /// One draw from the given `proposal`.
    fn propose<R: Rng + ?Sized>(&self, _rng: &mut R) -> f64 {
        f64::NAN
    }
}

/// All that most draws need of a [`Model`]. It is apart from [`Target`](super::Target) so that a baked sampler compiles
/// no set-up code.
pub trait Density {
    /// h(x), even where a step of it overflows or underflows.
    fn h(&self, x: f64) -> f64;

    /// Encloses h over the reals that may have been rounded to `x`. Nothing is known of a density that is never drawn from.
    fn h_around(&self, _x: f64) -> Interval {
        Interval::ENTIRE
    }
}

impl<M: Model> Density for M {
    #[inline]
    fn h(&self, x: f64) -> f64 {
        // A constant test, so that what is not wanted is not compiled.
        let h = if const { M::VECTORISES } {
            crate::simd::widened(
                #[inline(always)]
                || self.value(x),
            )
        } else {
            self.value(x)
        };
        if h.is_finite() { h } else { h_by_logarithms(self, x, h) }
    }

    fn h_around(&self, x: f64) -> Interval {
        let near = rounded_to(x);
        if !self.spec().is_opaque() {
            return h_widely(self, near);
        }
        let at = |x: f64| Interval::point(self.h(self.spec().confine(x)));
        at(near.lo).hull(at(x)).hull(at(near.hi))
    }
}

/// The reals that the few steps of a trial may round to `x`.
pub(crate) fn rounded_to(x: f64) -> Interval {
    Interval::new(x - 8.0 * ulp(x), x + 8.0 * ulp(x))
}

/// Encloses h where a step of it may overflow or underflow.
#[cold]
#[inline(never)]
pub(super) fn h_widely<M: Model>(model: &M, x: Interval) -> Interval {
    model.value(Wide::from(x)).into()
}

#[cold]
fn h_by_logarithms<M: Model>(model: &M, x: f64, plain: f64) -> f64 {
    rescue_height(plain, h_widely(model, Interval::point(x)))
}

/// The same as [`rescue`] for h, which may be as rough as rounding is allowed to make it. Bounds are built from its
/// enclosures, so a trial that kept the plain value would drop mass that they count.
pub(crate) fn rescue_height(plain: f64, enclosure: Interval) -> f64 {
    if enclosure.is_defined() && enclosure.width() <= NOISE_LIMIT {
        enclosure.middle()
    } else {
        rescue(plain, enclosure)
    }
}

/// An h below this stands for a density of zero: enclosures of −∞ stop at the largest floats.
pub const LOG_ZERO: f64 = -1e300;
/// The most that the enclosures of h at points may be wide, on average over the mass. True rounding errors
/// are about a sixteenth of that width.
pub const NOISE_LIMIT: f64 = 0.01;
/// The relative width at which an enclosure's middle serves as a value. It is the slack that checks of a hat allow.
const TIGHT: f64 = 1e-6;

/// A quantile whose plain value is NaN. Whether the enclosure is close enough is for the gate to say, so any point of it serves.
#[cold]
pub(crate) fn rescue_quantile(spec: &Spec, Quantile { x, .. }: Quantile<Wide>) -> f64 {
    let x = Interval::from(x);
    match () {
        () if x.is_empty() || spec.hides(Formula::Quantile) => f64::NAN,
        () if x.is_bounded() => x.middle(),
        () if x.hi < 0.0 => x.lo,
        () if x.lo > 0.0 => x.hi,
        () => f64::NAN,
    }
}

/// The better of a plain value that is not finite and an enclosure of it.
pub(super) fn rescue(plain: f64, enclosure: Interval) -> f64 {
    if !enclosure.is_defined() {
        plain
    } else if enclosure.hi < LOG_ZERO {
        f64::NEG_INFINITY
    } else if enclosure.width() <= TIGHT * (1.0 + enclosure.hi.abs()) && enclosure.is_bounded() {
        enclosure.middle()
    } else {
        plain
    }
}
