//! Cuts each tail's probabilities into leaves, on each of which one polynomial gives the quantile.
//!
//! A leaf is an aligned binary fraction of an octave of v = min(u, 1 − u), so the bits of v find it.

use crate::draw::inversion::integral::Integral;
use crate::draw::inversion::panel::Panel;
use crate::error::Fault;
use crate::number::floats::ulp;
use crate::simd::polynomials::polynomial;
use alloc::vec::Vec;

/// Leaves start here, at 2⁻⁵⁰. Smaller probabilities are solved for one by one.
const SMALLEST: f64 = 4.0 * f64::EPSILON;
/// The error allowed in a tail, as a fraction of its probability.
const RELATIVE: f64 = 1e-6;
/// The part of each tolerance that interpolation may use at the test points.
const PART: f64 = 0.75;
/// The limit on work, which keeps a table under a few tens of megabytes.
const MOST_FITS: usize = 400_000;
/// Over fewer floats than this, rounding in x outweighs curvature, so a straight line does as well.
const FEW_FLOATS: f64 = 256.0;
/// The same for the probabilities, whose rounding a polynomial would follow until it is not monotone.
const FEW_PROBABILITIES: f64 = 16_384.0;
/// A leaf narrower than this part of its probability has been cut down by a zero or a pole of the density.
const CUT_DOWN: f64 = 1e-3;

/// The quantile from `start` to `start + width`, as a polynomial in t from −½ to ½.
#[derive(Clone, Copy)]
pub struct Leaf<const N: usize> {
    pub start: f64,
    pub width: f64,
    pub terms: [f64; N],
}

/// A polynomial, and the places from 0 to 1 where its error should be largest.
pub struct Trial<const N: usize> {
    pub terms: [f64; N],
    pub tests: [f64; 8],
}

/// Tests for a polynomial that is only pinned at the ends.
pub const EVENLY: [f64; 8] = [0.1, 0.22, 0.35, 0.47, 0.53, 0.65, 0.78, 0.9];

/// Proposes a polynomial for a span.
pub type Fit<const N: usize> = fn(&mut Span) -> Option<Trial<N>>;

/// The probabilities of a leaf that is being tried, and the quantiles at their ends.
pub struct Span<'a> {
    integral: Integral<'a>,
    side: usize,
    start: f64,
    width: f64,
    pub ends: [f64; 2],
    /// The panel that was used last, and its index; the next one is nearly always near.
    panel: Panel,
    index: usize,
}

impl Span<'_> {
    #[inline]
    fn seek(&mut self, x: f64) {
        if x < self.panel.end(0) || x > self.panel.end(1) {
            self.move_to(x);
        }
    }

    fn move_to(&mut self, x: f64) {
        let panels = self.integral.0;
        while self.index > 0 && x < panels.at(self.index).first().ends[0] {
            self.index -= 1;
        }
        while self.index + 1 < panels.len() && x > panels.at(self.index).first().ends[1] {
            self.index += 1;
        }
        self.panel = panels.get(self.index);
    }

    /// The place of `x` in the leaf, from 0 to 1.
    #[inline]
    pub fn share_at(&mut self, x: f64) -> f64 {
        self.seek(x);
        (self.panel.mass_beyond(self.side, x) - self.start) / self.width
    }

    /// `share_at` for several points of the leaf.
    #[inline]
    pub fn shares_at<const M: usize>(&mut self, points: [f64; M]) -> [f64; M] {
        self.seek(self.ends[1]);
        let panel = &self.panel;
        if !(panel.end(0)..=panel.end(1)).contains(&self.ends[0]) {
            return points.map(|x| self.share_at(x));
        }
        let scale = 1.0 / self.width;
        panel.masses_beyond(self.side, points).map(|mass| (mass - self.start) * scale)
    }

    /// The first two derivatives of the quantile at one end, by the place in the leaf.
    pub fn derivatives(&mut self, end: usize) -> [f64; 2] {
        self.seek(self.ends[end] + 1e-9 * (self.ends[1 - end] - self.ends[end]));
        let panel = &self.panel;
        let ([density, slope], width) = (panel.density(self.ends[end]), panel.end(1) - panel.end(0));
        let step = self.width / density;
        [width * if self.side == 0 { step } else { -step }, -width * step * step * (slope / density)]
    }

    /// The largest error of a polynomial in probability, if it is monotone.
    fn error<const N: usize>(&mut self, trial: &Trial<N>) -> Option<f64> {
        let terms = &trial.terms;
        let wobble = (2..N).rev().fold(0.0, |sum, k| 0.5 * (sum + k as f64 * terms[k].abs()));
        if !(wobble <= terms[1].abs() && terms[0].is_finite()) {
            return None;
        }
        let miss = |span: &mut Self, t: f64| (span.share_at(polynomial(terms, t - 0.5)) - t).abs();
        let found = self.shares_at(trial.tests.map(|t| polynomial(terms, t - 0.5)));
        let mut worst =
            found.iter().zip(trial.tests).fold(0.0, |worst: f64, (found, t)| worst.max((found - t).abs()));
        // A kink or a jump of the density lies on an edge of a panel.
        self.seek(self.ends[0].min(self.ends[1]));
        for i in self.index..self.integral.0.len() {
            let place = self.integral.0.at(i).first();
            if place.ends[0] >= self.ends[0].max(self.ends[1]) {
                break;
            }
            let t = (place.outside[self.side] - self.start) / self.width;
            worst = if t > 0.0 && t < 1.0 { worst.max(miss(self, t)) } else { worst };
        }
        Some(worst * self.width)
    }

    /// A polynomial for the leaf, its error, and how much of that error the spacing of floats forces.
    fn attempt<const N: usize>(&mut self, fit: Fit<N>, tolerance: f64) -> Option<([f64; N], f64, f64)> {
        let [start, end] = self.ends;
        let floats = (end - start).abs() / ulp(start.abs().max(end.abs()));
        let mut line = [0.0; N];
        if self.width <= tolerance {
            // A step, which is never inside a gap of the support.
            line[0] = start;
            return Some((line, self.width, 2.0 * self.width));
        }
        (line[0], line[1]) = (start + 0.5 * (end - start), end - start);
        let straight = || Some(Trial { terms: line, tests: EVENLY });
        let blurred = self.width < FEW_PROBABILITIES * ulp(self.start);
        let trial = if floats < FEW_FLOATS || blurred { straight() } else { fit(self) }?;
        let forced = self.width * if floats < 4.0 { f64::INFINITY } else { 3.0 / floats };
        Some((trial.terms, self.error(&trial)?, forced))
    }
}

/// The leaves of one side in order, and their largest error.
pub fn grow<const N: usize>(
    integral: Integral,
    side: usize,
    u_error: f64,
    fit: Fit<N>,
) -> Result<(Vec<Leaf<N>>, f64), Fault> {
    let first = integral.solve(side, SMALLEST);
    let index = integral.index_at(first);
    let panel = integral.panel(index);
    let mut span = Span { integral, side, start: SMALLEST, width: SMALLEST, ends: [first; 2], panel, index };
    let (mut leaves, mut worst, mut octave, mut stride) = (Vec::with_capacity(128), 0.0f64, SMALLEST, 0.0);
    for _ in 0..MOST_FITS {
        if span.start == 0.5 {
            return Ok((leaves, worst));
        }
        let (goal, from) = (span.start + span.width, span.ends[0]);
        let end = integral.panel(integral.index_of(side, goal)).solve(side, goal, from + stride);
        span.ends[1] = if side == 0 { end.max(from) } else { end.min(from) };
        stride = span.ends[1] - from;
        let tolerance = PART * u_error.min(RELATIVE * span.start);
        let attempt = span
            .attempt(fit, tolerance)
            .filter(|&(_, error, forced)| error <= tolerance.max(forced + 0.25 * tolerance));
        let Some((terms, error, forced)) = attempt else {
            (span.width, stride) = (0.5 * span.width, 0.5 * stride);
            continue;
        };
        leaves.push(Leaf { start: span.start, width: span.width, terms });
        worst = worst.max(error);
        (span.start, span.ends[0]) = (goal, span.ends[1]);
        // Doubling a leaf multiplies its error by about 2^N; a new octave doubles it for nothing.
        // The rounding of the CDF does not grow with it, and must not keep leaves from growing back.
        let rounding = if span.width < CUT_DOWN * span.start { 8.0 * ulp(span.start) } else { 0.0 };
        let has_room = (error - forced - rounding) * f64::from(1 << N) < tolerance + forced;
        if span.start == 2.0 * octave {
            octave = span.start;
            let outgrown = 2.0 * error > tolerance + forced && tolerance == PART * u_error;
            span.width *= if outgrown { 1.0 } else { 2.0 };
        }
        if has_room && 2.0 * span.width <= octave && ((span.start / span.width) as u64).is_multiple_of(2) {
            (span.width, stride) = (2.0 * span.width, 2.0 * stride);
        }
    }
    Err(Fault::TooIntricate { x: span.ends[0] })
}
