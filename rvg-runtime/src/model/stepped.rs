//! A distribution on the integers as a density on the reals, so that covers and boxes serve for it too.
//!
//! Its [`Spec`] has h for a real variable, on a support that reaches half a unit beyond the first and the last integer.

use super::definition::{Density, LOG_ZERO};
use super::formulas::{Slope, Values};
use super::log_function::around;
use super::{Formula, Spec, Target};
use crate::error::{Fault, MassFault};
use crate::number::integer::{BLOCK, EXACT};
use crate::number::math::{ceil, floor};
use crate::number::{Asymptote, Interval, Wide};

/// An enclosure at an integer that is wider than this may hold a jump.
const JUMP: f64 = 1e-6;
/// Below this, no rounding of k reaches a quarter of the way to the next integer.
const FINE: f64 = 1e12;
/// An end that floats have rounded may move by this part of the support.
const MOST_ROUNDING: f64 = 1e-12;

/// How far from a large `x` the integer that it gives may be.
#[inline]
fn blur(x: f64) -> f64 {
    x.abs() * (2.0 * BLOCK * f64::EPSILON)
}

impl Spec {
    /// The first and the last integer inside the support. An end that floats may have rounded is moved inwards.
    #[inline]
    pub(crate) fn integers(&self) -> Result<[f64; 2], Fault> {
        let [lower, upper] = self.support;
        let is_rounded = |end: f64| end.abs() >= EXACT && end.is_finite();
        let first = if is_rounded(lower) { lower + blur(lower) } else { floor(lower) + 1.0 };
        let last = if is_rounded(upper) { upper - blur(upper) } else { ceil(upper) - 1.0 };
        let blurs = |&end: &f64| is_rounded(end) && !(blur(end) < MOST_ROUNDING * (upper - lower).abs());
        match self.support.into_iter().find(blurs) {
            Some(x) => Err(Fault::Precision { x }),
            None if first <= last && first < f64::INFINITY && last > f64::NEG_INFINITY => Ok([first, last]),
            None => Err(MassFault::Empty { first, last }.into()),
        }
    }
}

/// The density that has the mass of k from k to k + 1. Its enclosures are still those of h: a cell makes steps of them.
pub struct Stepped<'a> {
    masses: &'a dyn Target,
    spec: Spec,
}

impl<'a> Stepped<'a> {
    /// Over the integers from the first to the last.
    #[inline]
    pub fn new(masses: &'a dyn Target, [first, last]: [f64; 2]) -> Self {
        Self { masses, spec: Spec { support: [first, last + 1.0], ..*masses.numbers() } }
    }
}

impl Density for Stepped<'_> {
    #[inline]
    fn h(&self, x: f64) -> f64 {
        self.masses.h(floor(x))
    }

    fn h_around(&self, x: f64) -> Interval {
        self.masses.h_around(floor(x))
    }
}

impl Target for Stepped<'_> {
    #[inline]
    fn is_stepped(&self) -> bool {
        true
    }
    fn along(&self, x: Asymptote) -> Option<Asymptote> {
        self.masses.along(x)
    }
    fn spare(&self) -> f64 {
        self.masses.spare()
    }
    #[inline]
    fn numbers(&self) -> &Spec {
        &self.spec
    }
    #[inline]
    fn point(&self, formula: Formula, x: f64) -> Values<f64> {
        self.masses.point(formula, floor(x))
    }
    #[inline]
    fn h_over(&self, x: Interval) -> Interval {
        if x.lo != x.hi {
            return self.masses.h_over(x);
        } else if x.lo.abs() >= EXACT {
            // This float stands for its neighbours among the integers, so what they differ by counts as rounding.
            let near = Interval::new((x.lo - blur(x.lo)).max(f64::MIN), (x.lo + blur(x.lo)).min(f64::MAX));
            let plain = self.masses.h_over(near);
            // One part of a mixture may overflow while another keeps the sum bounded.
            let wide = (plain.lost_digits() && plain.is_bounded())
                .then(|| self.masses.wide(Formula::Slope, near.into()).get(0));
            return wide.flatten().map_or(plain, Interval::from);
        }
        // Outward rounding may straddle a jump that floats, in which small integers are exact, have no doubt of.
        let (k, enclosure) = (floor(x.lo), self.masses.h_over(Interval::point(floor(x.lo))));
        let is_smooth = |Slope { slope, .. }: Slope<Interval>| slope.is_bounded() && enclosure.is_regular();
        if enclosure.width() < JUMP || is_smooth(self.masses.enclose(k, k)) {
            return enclosure;
        }
        let h = self.masses.h(k);
        // Terms that have cancelled may be zero to both sides too. At a jump, only very wide integers leave that doubt.
        let is_blurred = |side: f64| {
            let beside = self.masses.h_over(Interval::point(k + side));
            beside.is_defined() && beside.hi > LOG_ZERO && beside.lo == f64::NEG_INFINITY
        };
        if h.is_finite()
            && k.abs() < FINE
            && !self.spec.has(Formula::Digits)
            && is_blurred(0.25)
            && (is_blurred(-0.25) || k == self.spec.support[0])
        {
            return enclosure;
        }
        if h == f64::INFINITY || h.is_nan() { Interval::point(h) } else { around(h) }
    }
    #[inline]
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval> {
        self.masses.interval(formula, x)
    }
    #[inline]
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide> {
        self.masses.wide(formula, x)
    }
}
