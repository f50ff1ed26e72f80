//! Panels: stretches of the support on which the CDF is one polynomial.

use super::cell::Cell;
use super::polynomial::{self, TERMS};
use crate::number::math::powf;

/// A stretch of the support and the mass in it. Tables hold these as rows of [`Panel::WORDS`] floats.
#[derive(Clone, Copy, Debug)]
pub struct Panel<'a>(pub &'a Row);

/// The ends, the mass below and above, the mass within, the power of a pole or 0, and the polynomial.
pub type Row = [f64; Panel::WORDS];

const HEAD: usize = 6;

pub fn row(ends: [f64; 2], mass: f64, power: f64, terms: &[f64; TERMS]) -> Row {
    let mut row = [0.0; Panel::WORDS];
    row[..HEAD].copy_from_slice(&[ends[0], ends[1], 0.0, 0.0, mass, power]);
    row[HEAD..].copy_from_slice(terms);
    row
}

pub fn flat_row(ends: [f64; 2], mass: f64, power: f64) -> Row {
    row(ends, mass, power, &core::array::from_fn(|k| if k < 2 { 0.5 * mass } else { 0.0 }))
}

/// Sets the masses below and above a row, and divides all of its masses by `total`.
pub fn place(row: &mut Row, outside: [f64; 2], total: f64) {
    row[2..4].copy_from_slice(&outside);
    row[2..5].iter_mut().for_each(|mass| *mass /= total);
    let inverse = 1.0 / total;
    row[HEAD..].iter_mut().for_each(|term| *term *= inverse);
}

impl<'a> Panel<'a> {
    pub const WORDS: usize = HEAD + TERMS;

    #[inline]
    pub fn end(self, side: usize) -> f64 {
        self.0[side]
    }

    /// The mass beyond the panel on one side.
    #[inline]
    pub fn outside(self, side: usize) -> f64 {
        self.0[2 + side]
    }

    #[inline]
    pub fn mass(self) -> f64 {
        self.0[4]
    }

    #[inline]
    fn power(self) -> f64 {
        self.0[5]
    }

    #[inline]
    fn terms(self) -> &'a [f64; TERMS] {
        self.0.last_chunk().unwrap_or(&[0.0; TERMS])
    }

    #[inline]
    fn position(self, x: f64) -> f64 {
        ((x - self.end(0)) - (self.end(1) - x)) / (self.end(1) - self.end(0))
    }

    /// The mass on one side of `x`, counting what lies beyond the panel.
    #[inline]
    pub fn mass_beyond(self, side: usize, x: f64) -> f64 {
        let x = x.max(self.end(0)).min(self.end(1));
        let (from, part) = if self.power() == 0.0 {
            (0, polynomial::value(self.terms(), self.position(x)))
        } else {
            let pole = usize::from(self.power() < 0.0);
            let fraction = (x - self.end(pole)).abs() / (self.end(1) - self.end(0));
            (pole, self.mass() * powf(fraction, self.power().abs()))
        };
        self.outside(side) + (if side == from { part } else { self.mass() - part }).max(0.0).min(self.mass())
    }

    /// `mass_beyond` for several points within the panel, side by side.
    #[inline]
    pub fn masses_beyond<const M: usize>(self, side: usize, mut points: [f64; M]) -> [f64; M] {
        if self.power() != 0.0 {
            return points.map(|x| self.mass_beyond(side, x));
        }
        let (base, sign) = if side == 0 { (0.0, 1.0) } else { (self.mass(), -1.0) };
        for x in &mut points {
            *x = self.outside(side) + (base + sign * polynomial::value(self.terms(), self.position(*x)));
        }
        points
    }

    /// The density and its slope at `x`, times the width and its square.
    pub fn density(self, x: f64) -> [f64; 2] {
        if self.power() != 0.0 {
            let power = self.power().abs();
            let fraction = (x - self.end(usize::from(self.power() < 0.0))) / (self.end(1) - self.end(0));
            let density = self.mass() * power * powf(fraction.abs(), power - 1.0);
            return [density, density * (power - 1.0) / fraction];
        }
        let (t, slope) = (self.position(x), polynomial::derivative(self.terms()));
        [2.0 * polynomial::value(&slope, t), 4.0 * polynomial::value(&polynomial::derivative(&slope), t)]
    }

    /// The point with `mass` on one side of it: Newton's method from `guess`, kept inside a bracket.
    pub fn solve(self, side: usize, mass: f64, guess: f64) -> f64 {
        let (left, right) = (self.end(0), self.end(1));
        let within = (mass - self.outside(side)).max(0.0).min(self.mass());
        let from = |end: usize| if side == end { within } else { self.mass() - within };
        if self.power() != 0.0 {
            let fraction = from(usize::from(self.power() < 0.0)) / self.mass();
            return Cell::near_pole(left, right, self.power(), fraction).min(right).max(left);
        }
        let (goal, slope) = (from(0), polynomial::derivative(self.terms()));
        let mut t = self.position(guess);
        if !(t.abs() < 1.0) {
            t = 2.0 * goal / self.mass() - 1.0;
        }
        let (mut lo, mut hi) = (-1.0, 1.0);
        for step in 0..100 {
            let excess = polynomial::value(self.terms(), t) - goal;
            if excess > 0.0 {
                hi = t
            } else {
                lo = t
            }
            let newton = t - excess / polynomial::value(&slope, t);
            if newton >= lo && newton <= hi && step < 20 {
                let converged = (newton - t).abs() < 1e-8;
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
