//! The distribution to sample, as the algorithms see it.

use crate::fault::Fault;
use crate::number::{Interval, Real, Wide};
use rand_core::Rng;

/// A group of up to three expressions that are evaluated together. Here h is the log-density less the
/// constant [`Spec::offset`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formula {
    /// h and h′.
    Slope,
    /// h, h′ and h″.
    Curve,
    /// h, h′ and h″ + c·h′², which is never positive for a T_c-concave density.
    Bend,
    /// What must not be negative (the density, or the slope of the CDF), and the expression as written.
    Written,
    /// The given CDF.
    Cdf,
    /// The given quantile function, and its slope.
    Quantile,
    /// The CDF solved for x: from the probability below x, and from the probability above it.
    Solved,
    /// The given derivative, and h′.
    Derivative,
    /// h less the proposal's log-density, and its slope.
    Ratio,
    /// The proposal's log-density and its two derivatives.
    Proposal,
    /// The proposal's density as `Written` has the target's.
    ProposalWritten,
}

/// The key that h comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// `log_density` or `density`.
    Density,
    /// `cdf`.
    Cdf,
    /// `quantile` alone, which gives no h.
    Quantile,
}

/// The options of `#[method(…)]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The power of the transformation T_c.
    pub c: f64,
    /// The number of hull points, or 0 to refine the hull.
    pub points: usize,
    /// The degree of Hermite interpolation.
    pub order: usize,
    /// The largest |F(x(u)) − u|, if one was asked for.
    pub u_error: Option<f64>,
    /// Whether `srou` uses the mirror principle.
    pub mirror: bool,
}

impl Options {
    /// No options given.
    pub const DEFAULT: Self = Self { c: -0.5, points: 0, order: 5, u_error: None, mirror: false };
}

/// What is known of a definition before its parameters are.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The key that h comes from.
    pub source: Source,
    /// The formulas that depend on optional keys, as a set of [`Formula::bit`]s.
    pub given: u16,
    /// The formulas that call the user's own functions of x; `Slope` stands for h.
    pub opaque: u16,
    /// Whether the definition has parameters.
    pub varies: bool,
    /// Whether a property that is only checked is an error.
    pub must_prove: bool,
    /// The method's options.
    pub options: Options,
}

impl Layout {
    /// A density with parameters, and nothing else.
    pub const PLAIN: Self = Self {
        source: Source::Density,
        given: 0,
        opaque: 0,
        varies: true,
        must_prove: false,
        options: Options::DEFAULT,
    };
}

impl Formula {
    /// The formula as a member of a set.
    pub const fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// The numbers of a definition, for one choice of its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// What does not depend on the parameters.
    pub layout: &'static Layout,
    /// The ends of the support.
    pub support: [f64; 2],
    /// The log-density as written, less h. Leaving it out keeps a huge constant from costing digits.
    pub offset: f64,
    /// The given `mode`.
    pub mode: Option<f64>,
    /// The given `area`.
    pub area: Option<f64>,
    /// The given `cdf_at_mode`.
    pub cdf_at_mode: Option<f64>,
    /// The given `envelope`.
    pub envelope: Option<f64>,
    /// Sign rules prove that the density is defined and not negative.
    pub defined: bool,
    /// Sign rules prove that the density is log-concave.
    pub log_concave: bool,
    /// Sign rules prove that the density is T_c-concave, for the method's c.
    pub t_concave: bool,
    /// The given formulas that algebra proves to agree with h, as a set of [`Formula::bit`]s.
    pub agreed: u16,
}

impl Spec {
    pub(crate) fn has(&self, formula: Formula) -> bool {
        self.layout.given & formula.bit() != 0
    }

    pub(crate) fn hides(&self, formula: Formula) -> bool {
        self.layout.opaque & formula.bit() != 0
    }

    /// Whether h can only be evaluated at points.
    #[inline]
    pub(crate) fn is_opaque(&self) -> bool {
        self.hides(Formula::Slope)
    }

    /// Whether h′ can be evaluated.
    pub(crate) fn has_slope(&self) -> bool {
        !self.is_opaque() || self.has(Formula::Derivative)
    }

    /// The support within the finite floats.
    #[inline]
    pub(crate) fn range(&self) -> [f64; 2] {
        [self.support[0].max(f64::MIN), self.support[1].min(f64::MAX)]
    }

    /// The first and the last float strictly inside the support. Every draw lies between them.
    #[inline]
    pub(crate) fn interior(&self) -> [f64; 2] {
        [self.support[0].next_up(), self.support[1].next_down()]
    }

    /// The nearest float strictly inside the support.
    #[inline]
    pub(crate) fn confine(&self, x: f64) -> f64 {
        if x > self.support[0] && x < self.support[1] {
            return x;
        }
        let [first, last] = self.interior();
        x.max(first).min(last)
    }

    /// Checks what every method needs of these numbers.
    #[inline]
    pub(crate) fn validate(&self) -> Result<(), Fault> {
        let [lower, upper] = self.support;
        if !(lower < upper) {
            Err(Fault::EmptySupport { lower, upper })
        } else if lower.next_up() == upper {
            Err(Fault::Precision { x: lower })
        } else if self.offset == f64::NEG_INFINITY {
            Err(Fault::ZeroDensity)
        } else if !self.offset.is_finite() {
            Err(Fault::Constant)
        } else {
            Ok(())
        }
    }
}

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
