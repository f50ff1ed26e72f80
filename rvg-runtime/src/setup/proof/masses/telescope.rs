//! Masses that are the differences G(k + 1) − G(k).
//!
//! Over a range of k, the enclosure of such a difference is of no use. But a mass is G′ somewhere in its step, and by
//! Cauchy's mean value theorem the slope of its logarithm is that of ln G′ somewhere there too.

use super::log_mass;
use crate::model::formulas::{Fields, LogRise, Rise, RiseDomain, Slope, Total, Values};
use crate::model::{Density, Formula, Spec, Target};
use crate::number::integer::EXACT;
use crate::number::math::{exp, ln};
use crate::number::{Interval, Real, ShortArray, Wide};
use crate::setup::proof::written::AsWritten;

/// Where ln G′ changes by less than this over a step, Simpson's rule has more digits than the difference.
const LEVEL: f64 = 1e-3;
/// An enclosure of G at a point that is wider than this part of it is more than the rounding of G.
const STEEP: f64 = 1e-8;
/// A fall of G that is bounded by this is taken for underflow in a tail.
const UNDERFLOW: f64 = 1e-200;

/// Whether enclosures show that the masses from the first integer to the last are defined and not negative.
#[inline]
pub fn rises(masses: &dyn Target, [first, last]: [f64; 2]) -> bool {
    masses.numbers().has(Formula::Rise) && {
        let (Rise { level, slope }, RiseDomain { domain }) =
            (masses.enclose(first, step_end(last)), masses.enclose(first, last));
        let never_falls = slope.lo >= 0.0 || slope.lo * (last - first + 1.0) > -UNDERFLOW;
        level.is_regular() && slope.is_defined() && never_falls && domain.is_defined()
    }
}

/// Whether G is so steep at an end of a step that the last bit of its argument counts, as where a density has a pole.
/// Only the mass as written is then what the user means.
#[inline]
pub fn is_steep(masses: &dyn Target, k: f64) -> bool {
    masses.numbers().has(Formula::Total) && k.abs() < EXACT && {
        let ends = [k, k + 1.0].mapped(|x| masses.enclose::<Total<_>>(x, x).level);
        let size = ends[0].magnitude().hi.max(ends[1].magnitude().hi);
        ends.iter().any(|end| end.width() > STEEP * size)
    }
}

/// k + 1, rounded upwards.
fn step_end(k: f64) -> f64 {
    (k + 1.0).max(k.next_up().min(f64::MAX))
}

/// The masses, with those bounds.
pub struct Telescope<'a>(pub &'a dyn AsWritten);

impl Telescope<'_> {
    fn masses(&self) -> &dyn Target {
        self.0
    }

    /// Whether the masses have such bounds.
    #[inline]
    pub fn serves(&self) -> bool {
        self.0.numbers().has(Formula::LogRise) && self.0.numbers().offset.is_finite()
    }

    /// Encloses h and its slope by G′, if G has no pole there.
    fn by_rise(&self, k: Interval) -> Option<Slope<Interval>> {
        let end = step_end(k.hi);
        let LogRise { log, slope } = self.masses().enclose(k.lo, end);
        let holds = rises(self.0, [k.lo, k.hi]) && log.is_defined();
        holds.then(|| Slope { h: log, slope: if log.is_regular() { slope } else { k.unknown() } })
    }

    /// Two enclosures as one. The second is known to be of a defined value.
    fn narrowed(plain: Interval, known: Interval) -> Interval {
        if plain.is_empty() { known } else { known.within(plain.lo, plain.hi) }
    }
}

impl Density for Telescope<'_> {
    fn h(&self, k: f64) -> f64 {
        if !self.by_rise(Interval::point(k)).is_some_and(|Slope { h, .. }| h.width() < LEVEL) {
            return log_mass(self.0, k).unwrap_or(f64::NAN);
        }
        let [a, middle, b] =
            [0.0, 0.5, 1.0].mapped(|part| self.masses().evaluate::<LogRise<_>>(k + part).log);
        middle + ln((exp(a - middle) + 4.0 + exp(b - middle)) / 6.0)
    }

    fn h_around(&self, k: f64) -> Interval {
        self.0.h_around(k)
    }
}

impl Target for Telescope<'_> {
    fn numbers(&self) -> &Spec {
        self.0.numbers()
    }

    fn point(&self, formula: Formula, k: f64) -> Values<f64> {
        self.0.point(formula, k)
    }

    fn h_over(&self, k: Interval) -> Interval {
        let plain = self.0.h_over(k);
        self.by_rise(k).map_or(plain, |known| Self::narrowed(plain, known.h))
    }

    fn interval(&self, formula: Formula, k: Interval) -> Values<Interval> {
        match (formula == Formula::Slope).then(|| self.by_rise(k)).flatten() {
            Some(known) => Slope { h: Self::narrowed(self.0.h_over(k), known.h), ..known }.tagged(),
            None => self.0.interval(formula, k),
        }
    }

    fn wide(&self, formula: Formula, k: Wide) -> Values<Wide> {
        match (formula == Formula::Slope).then(|| self.by_rise(k.into())).flatten() {
            Some(Slope { h, slope }) => Slope { h: h.into(), slope: slope.into() }.tagged(),
            None => self.0.wide(formula, k),
        }
    }
}
