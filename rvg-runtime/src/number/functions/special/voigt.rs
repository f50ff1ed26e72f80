//! The logarithm of the Voigt profile V.
//!
//! V is a normal density with weights on Cauchy densities at its points. The trapezoid rule sums those, and the residue
//! at the pole of the Cauchy density makes it exact to rounding (Matta and Reichel 1971). Its terms are positive, so the
//! wings keep their digits however small γ is.
//!
//! V is also a mixture of e^(−λx²) over λ ≤ 1 / 2σ², since a Cauchy density is a mixture of normal ones. Given x, the
//! mean of λ and that of λ² both fall as |x| grows. The derivatives of ln V are made of those two, so their values at the
//! ends of a range enclose them.

use super::{INFINITY, around};
use crate::number::floats::within;
use crate::number::math::{cos, exp, ln, sin};
use crate::number::reals::function::Leading;
use crate::number::{Interval, Order, Real};
use core::f64::consts::{PI, SQRT_2, TAU};

/// The most that σ + γ may be.
pub const WIDEST: f64 = 1e300;
/// The step of the rule, in units of σ√2. Its error is about e^(−π² / STEP²), or 4e-23.
const STEP: f64 = 0.4375;
/// The nodes on each side, which reach to where the weights are under e⁻⁴⁹.
const NODES: u8 = 17;
/// So many σ out, the normal core is nothing beside the wing of any γ above zero.
const WING: f64 = 60.0;
/// The relative error that a mean of λ may have. A table from mpmath tests it.
const ERROR: f64 = 1e-11;

#[derive(Clone, Copy)]
pub struct Voigt {
    pub sigma: f64,
    pub gamma: f64,
}

/// What is found at one x, with lengths in units of the largest of |x|, γ and σ√2.
#[derive(Clone, Copy)]
struct Point {
    unit: f64,
    /// ln V.
    log: f64,
    /// The means of λ and λ², which are minus the slope of V by x² and its curvature, over V.
    mean: f64,
    square: f64,
    /// What the second may be off by, beyond its relative error.
    doubt: f64,
}

impl Voigt {
    /// For γ > 0 and a finite x ≥ 0.
    fn point(self, x: f64) -> Point {
        let width = SQRT_2 * self.sigma;
        let unit = x.max(self.gamma).max(width);
        // The nodes are at the whole steps or between them, whichever keeps further from x.
        let steps = x / width / STEP;
        let is_whole = steps < 1e3 && (steps - f64::from(steps as u16) - 0.5).abs() < 0.25;
        let [sum, slope, curve] = nodes([x / unit, self.gamma / unit, width / unit], is_whole);
        let log_scale = ln(self.gamma) - 2.0 * ln(unit);
        if !(x < WING * self.sigma && self.gamma < PI / STEP * width) {
            return Point {
                unit,
                log: log_scale + ln(sum),
                mean: -slope / sum,
                square: curve / sum,
                doubt: 0.0,
            };
        }
        // The profile is level in x at zero, so this changes nothing.
        let ([x, y], size) = ([(x / width).max(1e-9), self.gamma / width], unit / width);
        let [pole, pole_slope, pole_curve] = residue(x, y, is_whole);
        let log_y = if y > 1e-300 { ln(y) } else { ln(self.gamma) - ln(self.sigma) - ln(SQRT_2) };
        let lead = (y - x) * (y + x) + 2.0 * ln(size) - log_y;
        let [of_nodes, of_pole] = if lead > 0.0 { [exp(-lead), 1.0] } else { [1.0, exp(lead)] };
        let (total, area) = (of_nodes * sum + of_pole * pole, size * size);
        let mean = -(of_nodes * slope + of_pole * pole_slope * area) / total;
        let square = (of_nodes * curve + of_pole * pole_curve * area * area) / total;
        Point {
            unit,
            log: ln(total) + if lead > 0.0 { (y - x) * (y + x) - ln(width) } else { log_scale },
            mean,
            square: within(square, [mean * mean, mean * area]),
            doubt: ERROR * mean * area / (x * x),
        }
    }

    pub fn at(self, order: Order, u: f64) -> f64 {
        let x = u.abs();
        if self.gamma == 0.0 {
            let z = u / self.sigma;
            return match order {
                Order::Value => -0.5 * z * z - ln(self.sigma) - 0.5 * ln(TAU),
                Order::Slope => -z / self.sigma,
                _ => -1.0 / self.sigma / self.sigma,
            };
        } else if x == INFINITY {
            return if order == Order::Value { -INFINITY } else { 0.0 };
        }
        let Point { unit, log, mean, square, .. } = self.point(x);
        let z = u / unit;
        match order {
            Order::Value => log,
            Order::Slope => -2.0 * z * mean / unit,
            _ => (4.0 * z * z * (square - mean * mean) - 2.0 * mean) / unit / unit,
        }
    }

    pub fn over(self, order: Order, u: Interval) -> Interval {
        let size = u.magnitude();
        if order == Order::Value || self.gamma == 0.0 {
            let ends = if order == Order::Value { size } else { u };
            let floor = if order == Order::Value { 4.0 } else { 0.0 };
            return super::monotone(ends, &|x| around(self.at(order, x), floor));
        } else if order != Order::Slope {
            return self.derivative(order, size);
        }
        let side = |sign: f64| self.derivative(order, u.on_side(sign).magnitude()).scale(sign);
        if u.side() == 0.0 { side(-1.0).hull(side(1.0)) } else { side(u.side()) }
    }

    /// Over a range that is not negative.
    fn derivative(self, order: Order, x: Interval) -> Interval {
        let wing = WING * self.sigma + self.gamma;
        if x.hi > 4.0 * x.lo.max(wing) || x.hi == INFINITY {
            // A Cauchy density has a slope of its logarithm in −2/x..−1/x out here, and a curvature in 0..2/x².
            let from = x.lo.max(wing).min(f64::MAX);
            let inverse = Interval::new(from, x.hi).reciprocal();
            let far = match order {
                Order::Slope => inverse * Interval::new(-2.1, -0.9),
                _ => inverse * inverse * Interval::new(-0.1, 2.1),
            };
            return if x.lo < wing {
                far.hull(self.derivative(order, Interval::new(x.lo, wing)))
            } else {
                far
            };
        }
        let near = self.point(x.lo);
        let far = if x.lo == x.hi { near } else { self.point(x.hi) };
        // In the units of the near end.
        let (shrink, unit) = ((near.unit / far.unit) * (near.unit / far.unit), Interval::point(near.unit));
        let mean = Interval::new(far.mean * shrink * (1.0 - ERROR), near.mean * (1.0 + ERROR));
        let z = x / unit;
        if order == Order::Slope {
            return (z * mean).scale(-2.0) / unit;
        }
        let least = (far.square * (1.0 - ERROR) - far.doubt) * shrink * shrink;
        let most = near.mean * (near.unit / self.sigma) * (near.unit / self.sigma) * (0.5 + ERROR);
        let square = Interval::new(least, (near.square * (1.0 + ERROR) + near.doubt).min(most));
        (((square - mean * mean).on_side(1.0) * z * z).scale(4.0) - mean.scale(2.0)) / unit / unit
    }

    /// In the wing, V is γ / πx² times 1 + (3σ² − γ²) / x² and what is much smaller.
    pub fn leading(self, from: f64) -> Option<Leading> {
        let (sigma, gamma) = (self.sigma / from, self.gamma / from);
        let bounds = Interval::new(-1.1 * gamma * gamma, 3.1 * sigma * sigma);
        let is_in_wing = self.gamma > 0.0 && from >= WING * (self.sigma + self.gamma);
        is_in_wing.then(|| Leading {
            power: -2.0,
            rate: 0.0,
            rest: around(ln(self.gamma) - ln(PI), 1.0) + bounds,
        })
    }
}

/// The sum of the rule over γ, and its first two derivatives by x². Nodes are taken in pairs, which are even in x.
fn nodes([x, gamma, width]: [f64; 3], is_whole: bool) -> [f64; 3] {
    /// e^(−STEP² / 4), of which each weight is a power.
    const Q: f64 = 0.953_275_278_375_071_5;
    const Q4: f64 = (Q * Q) * (Q * Q);
    let (offset, mut weight, mut ratio) = if is_whole { (0.0, 1.0, Q4) } else { (0.5, Q, Q4 * Q4) };
    let mut sums = [0.0; 3];
    for node in 0..NODES {
        let t = (f64::from(node) + offset) * STEP * width;
        let inverse = 1.0 / (((x - t) * (x - t) + gamma * gamma) * ((x + t) * (x + t) + gamma * gamma));
        let rise = 2.0 * ((x - t) * (x + t) + gamma * gamma);
        let value = (x * x + t * t + gamma * gamma) * inverse;
        let slope = (1.0 - value * rise) * inverse;
        let curve = -2.0 * (value + slope * rise) * inverse;
        let own = if is_whole && node == 0 { 0.5 } else { weight };
        sums = [sums[0] + own * value, sums[1] + own * slope, sums[2] + own * curve];
        (weight, ratio) = (weight * ratio, ratio * (Q4 * Q4));
    }
    let factor = STEP * core::f64::consts::FRAC_2_SQRT_PI / PI;
    [sums[0] * factor, sums[1] * factor, sums[2] * factor]
}

/// What the pole adds, over e^(y² − x²), and its first two derivatives by x². Lengths are in units of σ√2.
fn residue(x: f64, y: f64, is_whole: bool) -> [f64; 3] {
    const RATE: f64 = TAU / STEP;
    let times = |[a, b]: [f64; 2], [c, d]: [f64; 2]| [a * c - b * d, a * d + b * c];
    // With z = x + iy, it is the real part of 2e^(−z²)·g / √π, where g = q / (1 + q) and q = ∓e^(i·RATE·z).
    let size = if is_whole { -exp(-RATE * y) } else { exp(-RATE * y) };
    let q = [size * cos(RATE * x), size * sin(RATE * x)];
    let norm = (1.0 + q[0]) * (1.0 + q[0]) + q[1] * q[1];
    let rest = [(1.0 + q[0]) / norm, -q[1] / norm];
    let g = times(q, rest);
    let value = times([cos(2.0 * x * y), -sin(2.0 * x * y)], g);
    // The first two derivatives of its logarithm.
    let growth = [-2.0 * x - RATE * rest[1], -2.0 * y + RATE * rest[0]];
    let (both, square) = (times(g, rest), times(growth, growth));
    let second = [square[0] - 2.0 + RATE * RATE * both[0], square[1] + RATE * RATE * both[1]];
    let slope = times(value, growth)[0] / (2.0 * x);
    let curve = (times(value, second)[0] - 2.0 * slope) / (4.0 * x * x);
    let factor = core::f64::consts::FRAC_2_SQRT_PI;
    [value[0] * factor, slope * factor, curve * factor]
}
