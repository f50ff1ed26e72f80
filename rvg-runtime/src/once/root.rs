//! The route of a CDF that cannot be solved for x: Newton's method on it, within a bracket.
//!
//! It steps by the logit of the CDF against the macro's variable t, in which most CDFs are nearly straight.

use crate::model::formulas::{Cdf, Validity};
use crate::model::{Formula, Target, Variable};
use crate::number::floats::split;
use crate::number::math::{exp, ln};
use crate::number::{Interval, ShortArray};

/// The u-error at which the search ends: a few roundings of a CDF.
const CLOSE_ENOUGH: f64 = 2e-15;
/// The rounding of the CDF at the root must be below this part of the support's mass.
const MOST_NOISE: f64 = 1e-13;
/// Newton's method converges in a few steps or not at all, so after this many bisection takes over.
const NEWTON_STEPS: usize = 16;
/// The longest step in a logarithm.
const LONGEST_STEP: f64 = 30.0;

/// A CDF whose values at the ends of the support are known.
pub struct Solver<'a> {
    target: &'a dyn Target,
    base: f64,
    mass: f64,
}

impl<'a> Solver<'a> {
    /// Nothing if the CDF is too coarse for its support, or has mass at the limits of the floats.
    pub fn new(target: &'a dyn Target) -> Option<Self> {
        let (level, ends) = (|x: f64| target.plain::<Cdf<_>>(x).level, target.numbers().interior());
        let [base, top] = ends.mapped(level);
        let is_flat = |end: f64, there: f64| {
            end.abs() < 1e290 || (there - level(1e-18 * end)).abs() <= CLOSE_ENOUGH * (top - base)
        };
        let resolves = top - base > 0.1 * top.abs().max(base.abs()) && top - base < f64::INFINITY;
        // A step that overflows may leave a number that is not the limit.
        let is_tight = |Cdf { level }: Cdf<Interval>| level.width() < MOST_NOISE * (top - base);
        let is_true = |end: f64| {
            let there = Interval::point(end);
            is_tight(target.interval(Formula::Cdf, there).fields(there)) || is_tight(target.enclose(end, end))
        };
        (resolves && is_true(ends[0]) && is_true(ends[1]) && is_flat(ends[0], base) && is_flat(ends[1], top))
            .then_some(Self { target, base, mass: top - base })
    }

    /// The x with the share `u` of the mass below it. Nothing if the CDF is mostly rounding there.
    pub fn quantile(&self, variable: Variable, u: f64) -> Option<f64> {
        let (target, support) = (self.target, self.target.numbers().support);
        let (mut bracket, logit) = (target.numbers().interior(), |p: f64| ln(p / (1.0 - p)));
        let (mut x, goal) = (variable.x(support, 0.0), logit(u));
        let width = if variable == Variable::Logit { support[1] - support[0] } else { 1.0 };
        let direction = if variable == Variable::LogBelow { -1.0 } else { 1.0 };
        for step in 0.. {
            if !(x > bracket[0] && x < bracket[1] && step < NEWTON_STEPS) {
                let Some(middle) = split(bracket[0], bracket[1]) else { return self.confirmed(bracket, u) };
                x = middle;
            }
            let share = (target.plain::<Cdf<_>>(x).level - self.base) / self.mass;
            if !((share - u).abs() > CLOSE_ENOUGH) {
                break;
            }
            bracket[usize::from(share > u)] = x;
            let (t, density) = (variable.t(support, x), target.plain::<Validity<_>>(x).size / self.mass);
            let slope = direction * density * width * exp(variable.log_stretch(t));
            let newton = (goal - logit(share)) * share * (1.0 - share) / slope;
            x = match variable {
                // The last steps are smaller than the rounding of t.
                _ if (share - u).abs() < 1e-7 * u.min(1.0 - u) => x - (share - u) / density,
                Variable::Plain => x + newton,
                _ => variable.x(support, t + newton.clamp(-LONGEST_STEP, LONGEST_STEP)),
            };
        }
        self.confirmed([x; 2], u)
    }

    /// The second of two neighbours, if enclosures put the root between them. A step that overflows may have misled the search.
    fn confirmed(&self, [before, x]: [f64; 2], u: f64) -> Option<f64> {
        let enclose = |x: f64| self.target.enclose::<Cdf<_>>(x, x).level;
        let (level, goal, noise) = (enclose(x), self.base + u * self.mass, MOST_NOISE * self.mass);
        let least = if before == x { level.lo } else { enclose(before).lo };
        (level.is_defined() && level.width() < noise && least < goal + noise && level.hi > goal - noise)
            .then_some(x)
    }
}
