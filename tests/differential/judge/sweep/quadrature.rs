//! Sums the mass of a twin over cells, which it halves until their mass is known.

use super::survey::Twin;

/// Every pattern in the masses of integers repeats after this many.
pub const PERIOD: usize = 12;
/// No piece has more of the unit than this, so that the points make good bins.
const LARGEST: f64 = 1.0 / 100.0;
const MOST_PIECES: usize = 8000;
/// So few masses are added one by one.
const FEW: f64 = 1000.0;
/// A sum is within a few of its masses of the integral, so larger ones are added one by one.
pub const SMALL_MASS: f64 = 2e-6;

pub struct Quadrature<'a> {
    twin: &'a Twin<'a>,
    /// The logarithm of a mass that is about the whole.
    unit: f64,
    noise: f64,
    /// The mass by which a piece may be off.
    tolerance: f64,
    points: Vec<(f64, f64)>,
    total: f64,
}

impl<'a> Quadrature<'a> {
    pub fn new(twin: &'a Twin, unit: f64, noise: f64, blur: f64) -> Self {
        Self {
            twin,
            unit,
            noise,
            tolerance: 1e-9 + if twin.is_discrete { 0.0 } else { blur / 300.0 },
            points: Vec::new(),
            total: 0.0,
        }
    }

    /// Cells come from left to right.
    pub fn add(&mut self, left: f64, right: f64) {
        if self.points.last().is_none_or(|last| last.0 < left) {
            self.points.push((left, self.total));
        }
        self.halve([left, right], [left, left.midpoint(right), right].map(|x| self.level(x)));
    }

    /// The points with the probability below each, and the mass in units.
    pub fn finish(mut self) -> Option<(Vec<(f64, f64)>, f64)> {
        self.points.iter_mut().for_each(|point| point.1 /= self.total);
        (self.points.len() < MOST_PIECES && self.total.is_normal()).then_some((self.points, self.total))
    }

    /// The density, or the masses with their pattern evened out.
    fn level(&self, x: f64) -> f64 {
        if !self.twin.is_discrete {
            return (self.twin.at(x) - self.unit).exp();
        }
        let [lower, upper] = self.twin.support;
        let first = (x.floor() - PERIOD as f64 / 2.0).min(upper - PERIOD as f64).max(lower);
        (0..PERIOD).map(|i| self.mass(first + i as f64)).sum::<f64>() / PERIOD as f64
    }

    fn mass(&self, k: f64) -> f64 {
        if self.twin.contains(k) { (self.twin.at(k) - self.unit).exp() } else { 0.0 }
    }

    fn push(&mut self, right: f64, mass: f64) {
        self.total += mass;
        self.points.push((right, self.total));
    }

    fn halve(&mut self, [a, b]: [f64; 2], [fa, fm, fb]: [f64; 3]) {
        let (m, width, is_discrete) = (a.midpoint(b), b - a, self.twin.is_discrete);
        if is_discrete && width <= 4.0 * PERIOD as f64 {
            return (0..width as usize).for_each(|i| self.push(a + i as f64 + 1.0, self.mass(a + i as f64)));
        } else if is_discrete && width <= FEW && fa.max(fb) * width <= LARGEST {
            return self.push(b, (0..width as usize).map(|i| self.mass(a + i as f64)).sum());
        }
        let (left, right) = (self.level(a.midpoint(m)), self.level(m.midpoint(b)));
        let whole = width * (fa + 4.0 * fm + fb) / 6.0;
        let halves = width * (fa + 4.0 * left + 2.0 * fm + 4.0 * right + fb) / 12.0;
        let is_open = match is_discrete {
            // A sum is near its integral only if each mass is small.
            true => {
                halves > LARGEST
                    || (whole - halves).abs() > self.tolerance + 1e-3 * halves
                    || fa.max(fb) > SMALL_MASS
            }
            false => {
                halves > LARGEST || (whole - halves).abs() > self.tolerance + (1e-6 + self.noise) * halves
            }
        };
        if is_open && a < m && m < b && self.points.len() < MOST_PIECES {
            let m = if is_discrete { m.floor() } else { m };
            self.halve([a, m], [fa, left, fm]);
            self.halve([m, b], [fm, right, fb]);
        } else {
            self.push(b, (halves + (halves - whole) / 15.0).clamp(0.0, f64::INFINITY));
        }
    }
}
