//! Panels: stretches of the support on which the CDF is one polynomial.

use super::polynomial;
use super::polynomial::TERMS;
use crate::draw::hat::line::near_pole;
use crate::draw::storage::record::record;
use crate::number::ShortArray;
use crate::number::math::powf;

record! {
    /// A stretch of the support and the mass in it.
    pub struct Panel {
        pub place: Place,
        pub mass: f64,
        /// At a pole, the power of the distance that the mass goes with, as [`near_pole`] takes it; otherwise 0.
        pub power: f64,
        /// The mass from the left end, as a polynomial in t from −1 to 1.
        pub terms: [f64; TERMS],
    }
}

record! {
    /// Where a panel lies, by side: all that a search looks at.
    pub struct Place {
        pub ends: [f64; 2],
        /// The mass beyond each end. Both are kept, so that both tails keep their relative accuracy.
        pub outside: [f64; 2],
    }
}

/// Newton's method squares its error, so after a step this short the root is good to the last bit.
const LAST_STEP: f64 = 1e-8;
/// If Newton's method has not converged in this many steps it is cycling, and bisection takes over.
const MOST_NEWTON_STEPS: usize = 20;

impl Panel {
    /// A panel whose mass outside is not yet known.
    pub fn new(ends: [f64; 2], mass: f64, terms: [f64; TERMS]) -> Self {
        Self { place: Place { ends, outside: [0.0; 2] }, mass, power: 0.0, terms }
    }

    /// A panel of constant density, or that of a pole if `power` is not 0.
    pub fn flat(ends: [f64; 2], mass: f64, power: f64) -> Self {
        Self {
            power,
            ..Self::new(ends, mass, core::array::from_fn(|k| if k < 2 { 0.5 * mass } else { 0.0 }))
        }
    }

    /// Sets the masses below and above, and divides all masses by `total`.
    pub fn normalise(&mut self, outside: [f64; 2], total: f64) {
        self.place.outside = outside.mapped(|mass| mass / total);
        self.mass /= total;
        let inverse = 1.0 / total;
        self.terms.iter_mut().for_each(|term| *term *= inverse);
    }

    #[inline]
    pub fn end(&self, side: usize) -> f64 {
        self.place.ends[side]
    }

    #[inline]
    pub fn outside(&self, side: usize) -> f64 {
        self.place.outside[side]
    }

    #[inline]
    fn position(&self, x: f64) -> f64 {
        ((x - self.end(0)) - (self.end(1) - x)) / (self.end(1) - self.end(0))
    }

    /// The mass on one side of `x`, counting what lies beyond the panel.
    #[inline]
    pub fn mass_beyond(&self, side: usize, x: f64) -> f64 {
        let x = x.max(self.end(0)).min(self.end(1));
        let (from, part) = if self.power == 0.0 {
            (0, polynomial::value(&self.terms, self.position(x)))
        } else {
            let pole = usize::from(self.power < 0.0);
            let fraction = (x - self.end(pole)).abs() / (self.end(1) - self.end(0));
            (pole, self.mass * powf(fraction, self.power.abs()))
        };
        self.outside(side) + (if side == from { part } else { self.mass - part }).max(0.0).min(self.mass)
    }

    /// `mass_beyond` for several points within the panel, side by side.
    #[inline]
    pub fn masses_beyond<const M: usize>(&self, side: usize, mut points: [f64; M]) -> [f64; M] {
        if self.power != 0.0 {
            return points.map(|x| self.mass_beyond(side, x));
        }
        let (base, sign) = if side == 0 { (0.0, 1.0) } else { (self.mass, -1.0) };
        for x in &mut points {
            *x = self.outside(side) + (base + sign * polynomial::value(&self.terms, self.position(*x)));
        }
        points
    }

    /// The density and its slope at `x`, times the width and its square.
    pub fn density(&self, x: f64) -> [f64; 2] {
        if self.power != 0.0 {
            let power = self.power.abs();
            let fraction = (x - self.end(usize::from(self.power < 0.0))) / (self.end(1) - self.end(0));
            let density = self.mass * power * powf(fraction.abs(), power - 1.0);
            return [density, density * (power - 1.0) / fraction];
        }
        let (t, slope) = (self.position(x), polynomial::derivative(&self.terms));
        [2.0 * polynomial::value(&slope, t), 4.0 * polynomial::value(&polynomial::derivative(&slope), t)]
    }

    /// The point with `mass` on one side of it: Newton's method from `guess`, kept inside a bracket.
    pub fn solve(&self, side: usize, mass: f64, guess: f64) -> f64 {
        let (left, right) = (self.end(0), self.end(1));
        let within = (mass - self.outside(side)).max(0.0).min(self.mass);
        let from = |end: usize| if side == end { within } else { self.mass - within };
        if self.power != 0.0 {
            let fraction = from(usize::from(self.power < 0.0)) / self.mass;
            return near_pole(left, right, self.power, fraction).min(right).max(left);
        }
        let (goal, slope) = (from(0), polynomial::derivative(&self.terms));
        let mut t = self.position(guess);
        if !(t.abs() < 1.0) {
            t = 2.0 * goal / self.mass - 1.0;
        }
        let (mut lo, mut hi) = (-1.0, 1.0);
        for step in 0..100 {
            let excess = polynomial::value(&self.terms, t) - goal;
            if excess > 0.0 {
                hi = t
            } else {
                lo = t
            }
            let newton = t - excess / polynomial::value(&slope, t);
            if newton >= lo && newton <= hi && step < MOST_NEWTON_STEPS {
                let converged = (newton - t).abs() < LAST_STEP;
                t = newton;
                if converged {
                    break;
                }
            } else if hi - lo > 1e-16 {
                t = 0.5 * (lo + hi);
            } else {
                break;
            }
        }
        let half = 0.5 * (right - left);
        if t < 0.0 { left + half * (1.0 + t) } else { right - half * (1.0 - t) }
    }
}
