//! Proved bounds on a density over one stretch of its support.

use crate::model::log_function::LogFunction;
use crate::model::{LOG_ZERO, NOISE_LIMIT};
use crate::number::floats::split;
use crate::number::integer::EXACT;
use crate::number::math::{exp, floor, ln};
use crate::number::{Interval, ShortArray};

const INFINITY: f64 = f64::INFINITY;

/// Sloping lines are used only if their top is within this of the flat bound, in logarithms.
const MOST_OVERSHOOT: f64 = 0.5;
/// And only if h changes by less than this, beyond which the lower line would go negative.
const MOST_TILT: f64 = 2.0;
/// Where rounding in h is larger than this, the density's value is not known to a factor of e.
const BLIND_NOISE: f64 = 1.0;
/// Under this rounding, a gap of twice the rounding is as tight as lines can be. Over it, the cell may yet be
/// blind.
const SETTLED_NOISE: f64 = 0.25;
/// An enclosure of h that reaches this far to both sides of zero says nothing.
const LOST: f64 = 1e3;
/// Beyond this and its inverse, a cell that is so lost may span the ratio after it. A formula that has cancelled there
/// does so for a thousand octaves.
const REMOTE: f64 = 1e20;
const LOST_RATIO: f64 = 1e3;
/// Over a cell that is longer than this part of its distance from zero, a closer enclosure is seldom better.
const SHORT: f64 = 1.0 / 16.0;
/// A bound that is this far above both ends of a cell is more than a ripple between them.
const FAR_ABOVE: f64 = 8.0;
/// A share of the way that leads to no round number.
const ASIDE: f64 = 0.381_966_011_250_105_1;
/// Rounding does not shrink by this factor within a cell, so what does was no rounding.
const CLEAR: f64 = 1e-2;
/// Few densities have a mode beyond this.
const DISTANT: f64 = 1e4;
/// Masses that go up and down are seen to if they do so within this many integers.
const PERIOD: f64 = 32.0;
/// The highest of them must be within this of the upper line, in logarithms.
const ROUGH_TOP: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Splitting would tighten the bounds.
    Open,
    /// The bounds are as tight as rounding allows.
    Settled,
    /// The masses at its integers go up and down throughout, and the upper line meets the highest.
    Rough,
    /// Rounding or a pole hides the density's value.
    Blind,
    /// The mass within a distance d of the pole is taken to be proportional to d^|power|. The pole is at
    /// the left end if `power` is positive, and `peak` is the mean height.
    Pole { power: f64 },
}

/// A stretch of the support with straight lines above and below the density.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub left: f64,
    pub right: f64,
    /// Bounds on h at the two ends.
    pub ends: [[f64; 2]; 2],
    /// An upper bound on h.
    pub peak: f64,
    /// The ends of the upper line, as fractions of e^peak.
    pub hat: [f64; 2],
    /// The ends of the lower line, likewise.
    pub squeeze: [f64; 2],
    pub kind: Kind,
    /// The uncertainty that rounding leaves in h, at the best of the points that were tried.
    pub(super) noise: f64,
}

fn end(function: &dyn LogFunction, x: f64) -> [f64; 2] {
    let h = function.at(x);
    if h.hi < LOG_ZERO { [-INFINITY; 2] } else { [h.lo, h.hi] }
}

/// The width of the bounds at a point.
fn spread([lo, hi]: [f64; 2]) -> f64 {
    if lo == hi && hi < INFINITY { 0.0 } else { (hi - lo).min(INFINITY) }
}

impl Cell {
    /// Bounds `function` between two points of one sign.
    pub fn new(function: &dyn LogFunction, left: f64, right: f64) -> Self {
        if function.has_steps() {
            return Self::of_steps(function, left, right);
        }
        Self::bound(function, left, right, [end(function, left), end(function, right)], INFINITY)
    }

    /// The two halves, unless the ends are neighbouring floats.
    pub fn split(&self, function: &dyn LogFunction) -> Option<[Self; 2]> {
        let x = split(self.left, self.right)?;
        if function.has_steps() {
            let x = floor(x).max(self.left + 1.0);
            return (x < self.right)
                .then(|| [(self.left, x), (x, self.right)].mapped(|(a, b)| Self::of_steps(function, a, b)));
        }
        let x = function.knot_near(x, [self.left, self.right]).unwrap_or(x);
        let middle = end(function, x);
        Some([
            Self::bound(function, self.left, x, [self.ends[0], middle], self.peak),
            Self::bound(function, x, self.right, [middle, self.ends[1]], self.peak),
        ])
    }

    /// A part of it, which keeps its upper bound. That may be lower than any that the part would find for itself.
    pub fn part(&self, function: &dyn LogFunction, left: f64, right: f64) -> Self {
        Self::bound(function, left, right, [left, right].mapped(|x| end(function, x)), self.peak)
    }

    /// The cell that follows this one and ends at `right`.
    pub fn followed_to(&self, function: &dyn LogFunction, right: f64) -> Self {
        if function.has_steps() {
            return Self::of_steps(function, self.right, right);
        }
        Self::bound(function, self.right, right, [self.ends[1], end(function, right)], INFINITY)
    }

    fn bound(function: &dyn LogFunction, left: f64, right: f64, ends: [[f64; 2]; 2], ceiling: f64) -> Self {
        let mut cell = Self {
            left,
            right,
            ends,
            peak: ceiling,
            hat: [1.0; 2],
            squeeze: [0.0; 2],
            kind: Kind::Open,
            noise: spread(ends[0]).min(spread(ends[1])),
        };
        let enclosure = function.over(left, right);
        // Both ends may be on jumps or at zeros, as round numbers are if a formula has a round period.
        if cell.noise > NOISE_LIMIT
            && enclosure.is_some()
            && !function.has_steps()
            && right - left < 1e3 * left.abs().min(right.abs()).max(1.0)
        {
            let inner = spread(end(function, left + ASIDE * (right - left)));
            cell.noise = if inner < CLEAR * cell.noise.min(1.0) { inner } else { cell.noise };
        }
        match enclosure {
            Some([h, slope]) => {
                cell.fit(h, slope);
                if !h.is_bounded()
                    && cell.may_have_cancelled()
                    && let Some([h, slope]) = function.closely(left, right)
                {
                    cell.fit(h, slope);
                }
                if cell.may_have_cancelled_far_out(h) || cell.may_have_cancelled_near_zero() {
                    cell.lower_to(function.ceiling(left, right));
                }
            }
            None => {
                cell.peak = ends[0][1].max(ends[1][1]);
                cell.squeeze = [exp(ends[0][0].min(ends[1][0]) - cell.peak).max(0.0); 2];
            }
        }
        cell.kind = cell.classify(enclosure.is_none());
        cell
    }

    /// Whether it is short, and its bound far above both ends, for no reason that they show.
    fn may_have_cancelled(&self) -> bool {
        let is_short = self.width() <= SHORT * self.left.abs().min(self.right.abs());
        is_short && self.hat == [1.0; 2] && self.ends.iter().all(|end| self.peak > end[1] + 1.0)
    }

    /// Whether it is in a tail, and h at its outer end is lost in rounding or its bound is very far above both ends.
    fn may_have_cancelled_far_out(&self, h: Interval) -> bool {
        let size = Interval::new(self.left, self.right).magnitude();
        let [lo, hi] = self.ends[usize::from(self.left > 0.0)];
        let is_loose = self.peak > self.ends[usize::from(self.left < 0.0)][1] + FAR_ABOVE;
        // Elsewhere a loose bound is as a rule a mode, and a few halvings cost less.
        let is_vast = size.lo > DISTANT && size.hi > LOST_RATIO * size.lo;
        let is_short = size.hi <= 4.0 * size.lo && self.peak > hi + FAR_ABOVE;
        let has_cancelled = !h.is_bounded() && ((is_loose && is_short) || (lo == -INFINITY && hi > LOG_ZERO));
        let is_lost = hi == INFINITY && size.hi >= 2.0 * size.lo;
        size.lo >= 1.0 && self.peak > -INFINITY && (has_cancelled || (is_loose && is_vast) || is_lost)
    }

    /// Whether it is near zero, and its bound very far above both ends, as where many rows are 0 / 0 at zero.
    fn may_have_cancelled_near_zero(&self) -> bool {
        let size = Interval::new(self.left, self.right).magnitude();
        let is_far_above = |end: &[f64; 2]| self.peak > end[1] + FAR_ABOVE && end[0] > LOG_ZERO;
        size.hi <= SHORT
            && if size.lo > 0.0 { self.ends.iter().all(is_far_above) } else { self.peak == INFINITY }
    }

    /// Takes another upper bound on h, if it is lower than the upper line.
    fn lower_to(&mut self, ceiling: f64) {
        if ceiling < self.peak - 1.0 && self.hat == [1.0; 2] {
            (self.peak, self.squeeze) = (if ceiling < LOG_ZERO { -INFINITY } else { ceiling }, [0.0; 2]);
        }
    }

    /// Bounds the steps of the integers from `left` up to `right`.
    fn of_steps(function: &dyn LogFunction, left: f64, right: f64) -> Self {
        let (last, first_end) = ((right - 1.0).max(left), end(function, left));
        if last == left {
            let [least, peak] = first_end;
            let squeeze = [exp(least - peak).max(0.0); 2];
            return Self {
                left,
                right,
                ends: [first_end; 2],
                peak,
                hat: [1.0; 2],
                squeeze,
                kind: Kind::Settled,
                noise: spread(first_end),
            };
        }
        let mut cell = Self::bound(function, left, last, [first_end, end(function, last)], INFINITY);
        // A step stays level for a unit, so a line must be moved by as much as it changes in one.
        let [hat, squeeze] =
            [cell.hat, cell.squeeze].mapped(|[a, b]| (b - a) / (last - left) * (right - last));
        cell.hat[usize::from(hat > 0.0)] += hat.abs();
        cell.squeeze[usize::from(squeeze < 0.0)] -= squeeze.abs();
        if cell.squeeze[0].min(cell.squeeze[1]) < 0.0 {
            cell.squeeze = [0.0; 2];
        }
        cell.right = right;
        if cell.kind != Kind::Open
            && cell.noise() < SETTLED_NOISE
            && cell.gap() > 4.0 * cell.noise()
            && right < EXACT
        {
            cell.kind = Kind::Open;
        } else if cell.kind == Kind::Open && cell.is_rough(function) {
            cell.kind = Kind::Rough;
        }
        cell
    }

    /// Whether, at places all over a long cell with jumps, the masses both reach the top and fall below it.
    fn is_rough(&self, function: &dyn LogFunction) -> bool {
        let has_jumps =
            || function.over(self.left, self.right - 1.0).is_some_and(|[_, slope]| !slope.is_bounded());
        let varies = |part: f64| {
            let (start, mut reaches, mut falls) =
                (floor(self.left + part * (self.width() - PERIOD)), false, false);
            (0..PERIOD as u32).map(|i| end(function, start + f64::from(i))[1]).any(|h| {
                (reaches, falls) =
                    (reaches || h > self.peak - ROUGH_TOP, falls || h < self.peak - 1.5 * ROUGH_TOP);
                reaches && falls
            })
        };
        let is_long = self.width() > 8.0 * PERIOD && self.left.abs().max(self.right.abs()) < EXACT;
        is_long
            && self.peak.is_finite()
            && self.gap() > ROUGH_TOP
            && has_jumps()
            && [0.0, 1.0, 0.37, 0.71].into_iter().all(varies)
    }

    /// Sets the lines from enclosures of h and h′.
    fn fit(&mut self, h: Interval, slope: Interval) {
        let [[a_lo, a_hi], [b_lo, b_hi]] = self.ends;
        let mut floor = if h.is_defined() { h.lo } else { -INFINITY };
        self.peak = self.peak.min(h.hi);
        if h.is_regular() && slope.is_defined() {
            if slope.lo >= 0.0 {
                (floor, self.peak) = (floor.max(a_lo), self.peak.min(b_hi));
            } else if slope.hi <= 0.0 {
                (floor, self.peak) = (floor.max(b_lo), self.peak.min(a_hi));
            }
            // A function whose slope stays in a range leaves its chord by at most this much.
            let bulge = 0.25 * slope.width() * self.width() * (1.0 + 1e-12) + 1e-14;
            let top = a_hi.max(b_hi) + bulge;
            self.peak = self.peak.min(top);
            let spread = 2.0 * bulge + (a_hi - a_lo).max(b_hi - b_lo);
            if spread < self.peak - floor
                && top < self.peak + MOST_OVERSHOOT
                && (b_lo - a_lo).abs() < MOST_TILT
            {
                // exp is convex: it lies under its chords and over its tangents.
                let fall = exp(-(a_hi - b_hi).abs());
                let (middle, tilt) = (exp(0.5 * (a_lo + b_lo) - bulge - top), 0.5 * (b_lo - a_lo));
                self.hat = if a_hi > b_hi { [1.0, fall] } else { [fall, 1.0] };
                self.squeeze = [middle * (1.0 - tilt), middle * (1.0 + tilt)];
                self.peak = top;
                return;
            }
        }
        if self.peak < LOG_ZERO || h.is_empty() {
            self.peak = -INFINITY;
        }
        self.squeeze = [exp(floor - self.peak).max(0.0).min(self.hat[0]); 2];
    }

    fn classify(&self, opaque: bool) -> Kind {
        let noise = self.noise();
        let (near, far) = (self.left.abs().min(self.right.abs()), self.left.abs().max(self.right.abs()));
        if self.right - self.left <= far * 1e-15 + 1e-322 && split(self.left, self.right).is_none() {
            return if self.peak == INFINITY || self.is_lost() { Kind::Blind } else { Kind::Settled };
        }
        if self.is_lost() && !opaque && (near > REMOTE || far < 1.0 / REMOTE) && far <= LOST_RATIO * near {
            return Kind::Blind;
        }
        if noise > BLIND_NOISE {
            let allowance = if noise < INFINITY { noise } else { 1.0 };
            let no_worse_than_ends = self.peak <= self.ends[0][1].min(self.ends[1][1]) + allowance;
            let narrow = far <= 2.0 * near || (opaque && self.peak == INFINITY);
            return if narrow && no_worse_than_ends { Kind::Blind } else { Kind::Open };
        }
        if self.gap() < 2.0 * noise && noise < SETTLED_NOISE && !opaque { Kind::Settled } else { Kind::Open }
    }

    /// Whether rounding leaves nothing of h at either end, not even its sign.
    fn is_lost(&self) -> bool {
        self.ends.iter().all(|&[lo, hi]| lo < -LOST && hi > LOST)
    }

    /// The uncertainty that rounding leaves in h.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    /// The mean height of the upper line.
    pub fn mean_hat(&self) -> f64 {
        0.5 * (self.hat[0] + self.hat[1])
    }

    /// The mean height of the lower line.
    pub fn mean_squeeze(&self) -> f64 {
        0.5 * (self.squeeze[0] + self.squeeze[1])
    }

    /// About the least that the density's mean height can be.
    pub fn mean_found(&self) -> f64 {
        if self.kind == Kind::Rough { self.mean_squeeze().max(1.0 / PERIOD) } else { self.mean_squeeze() }
    }

    /// The mean distance between the lines.
    pub fn gap(&self) -> f64 {
        (self.mean_hat() - self.mean_squeeze()).max(0.0)
    }

    /// The logarithm of the area of the cell's bounding box.
    pub fn log_box(&self) -> f64 {
        self.peak + ln(self.width())
    }
}
