//! The distribution that a plain closure stands for, worked out without the library.

use super::Function;
use super::auditor::Typed;

const CELLS: usize = 512;
const GRID: usize = 2000;
const BINS: usize = 32;
/// What the quadrature may be off by as a rule, and rounding in a closure that is well conditioned.
const ACCURACY: f64 = 1e-5;
const ROUNDING: f64 = 1e-8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    LogDensity,
    Density,
    Cdf,
    Quantile,
}

pub struct Plain<'a> {
    pub form: Form,
    pub function: Function<'a>,
    pub support: (f64, f64),
    /// The arguments that hold all but a negligible part of the mass.
    pub window: (f64, f64),
}

pub enum Validity {
    Valid,
    /// Invalid on so short a stretch that either verdict will do.
    Doubtful,
    Invalid(String),
}

impl Plain<'_> {
    /// The point a fraction `t` of the way through the window, which keeps off its ends.
    pub fn place(&self, t: f64) -> f64 {
        self.window.0 + (self.window.1 - self.window.0) * (1e-11 + t * (1.0 - 3e-11))
    }

    pub fn holds(&self, x: f64) -> bool {
        x > self.window.0 && x < self.window.1
    }

    /// Points further from x than rounding could move it.
    pub fn beside(&self, x: f64) -> [f64; 2] {
        let step = (1e-12 * (self.window.1 - self.window.0)).max(4.0 * f64::EPSILON * x.abs());
        [x - step, x + step]
    }

    pub fn log_density(&self, x: f64) -> Option<f64> {
        match self.form {
            Form::LogDensity => Some((self.function)(x)),
            Form::Density => Some((self.function)(x).ln()),
            Form::Cdf | Form::Quantile => None,
        }
    }

    pub fn validity(&self) -> Validity {
        let grid = (0..=GRID).map(|i| self.place(i as f64 / GRID as f64));
        let rows: Vec<_> =
            grid.map(|x| (x, self.log_density(x).unwrap_or_else(|| (self.function)(x)))).collect();
        if matches!(self.form, Form::Cdf | Form::Quantile) {
            return match rows.windows(2).find(|pair| !(pair[1].1 >= pair[0].1 - 1e-12)) {
                Some(pair) => Validity::Invalid(format!("the closure falls or is NaN at {:?}", pair[1].0)),
                None => Validity::Valid,
            };
        }
        let bad: Vec<_> = rows.iter().filter(|row| !(row.1 < f64::INFINITY)).collect();
        let positive = rows.iter().filter(|row| row.1.is_finite()).count();
        if bad.len() > GRID / 100 {
            let (share, x) = (100 * bad.len() / GRID, bad[bad.len() / 2].0);
            Validity::Invalid(format!(
                "the closure is NaN or negative on {share}% of the support, as at {x:?}"
            ))
        } else if bad.is_empty() && positive > GRID / 50 {
            Validity::Valid
        } else {
            Validity::Doubtful
        }
    }
}

pub struct Reference {
    /// Rising places, each with the probability below it.
    pub points: Vec<(f64, f64)>,
}

impl Reference {
    pub fn new(plain: &Plain) -> Self {
        let places: Vec<f64> = (0..=CELLS).map(|i| plain.place(i as f64 / CELLS as f64)).collect();
        let rows: Vec<(f64, f64)> = match plain.form {
            Form::Quantile => places.iter().map(|&u| ((plain.function)(u), u)).collect(),
            Form::Cdf => places.iter().map(|&x| (x, (plain.function)(x))).collect(),
            Form::Density | Form::LogDensity => places.iter().copied().zip(masses(plain, &places)).collect(),
        };
        let (first, last) = (rows[0].1, rows[CELLS].1);
        Self { points: rows.into_iter().map(|(x, mass)| (x, (mass - first) / (last - first))).collect() }
    }

    pub fn typed<'a>(&'a self, h: Function<'a>) -> Typed<'a> {
        Typed { h, points: &self.points, accuracy: ACCURACY, rounding: ROUNDING }
    }
}

/// The points at which draws are counted.
pub fn bins(points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut edges: Vec<(f64, f64)> = Vec::new();
    for &(x, below) in points {
        let before = edges.last().map_or(0.0, |edge| edge.1);
        // Bins narrow in the tails, where a small loss would otherwise be diluted.
        let least = (1.0 / BINS as f64).min(below.min(1.0 - below) / 2.0).max(1e-3);
        if below - before >= least && below < 1.0 - 1e-3 {
            edges.push((x, below));
        }
    }
    edges
}

/// The mass below each place, in any unit.
fn masses(plain: &Plain, places: &[f64]) -> Vec<f64> {
    let h = |x: f64| plain.log_density(x).unwrap_or(f64::NAN);
    let peak = places.windows(2).map(|cell| h(cell[0].midpoint(cell[1]))).fold(f64::MIN, f64::max);
    // `max` drops the NaN of a gap too short for the grid.
    let density = |x: f64| (h(x) - peak).exp().max(0.0);
    let tolerance = 1e-7 * (places[1] - places[0]);
    let mut masses = vec![0.0];
    for cell in places.windows(2) {
        let values = [cell[0], cell[0].midpoint(cell[1]), cell[1]].map(density);
        masses.push(masses[masses.len() - 1] + simpson(&density, cell[0], cell[1], values, tolerance, 30));
    }
    masses
}

/// Simpson's rule looks at the ends of a cell, so no jump hides beside one.
fn simpson(f: Function, a: f64, b: f64, [fa, fm, fb]: [f64; 3], tolerance: f64, depth: u32) -> f64 {
    let m = a.midpoint(b);
    let (left, right) = (f(a.midpoint(m)), f(m.midpoint(b)));
    let whole = (b - a) * (fa + 4.0 * fm + fb) / 6.0;
    let halves = (b - a) * (fa + 4.0 * left + 2.0 * fm + 4.0 * right + fb) / 12.0;
    if depth == 0 || !((whole - halves).abs() > tolerance.max(1e-6 * halves)) {
        return halves;
    }
    simpson(f, a, m, [fa, left, fm], tolerance, depth - 1)
        + simpson(f, m, b, [fm, right, fb], tolerance, depth - 1)
}
