//! The hat over all of a tail or of a pole, from one evaluation of g along a path into it.

use super::curve::Warped;
use crate::draw::hat::piece::Piece;
use crate::model::NOISE_LIMIT;
use crate::number::math::{exp, ln};
use crate::number::{Asymptote, Interval, Slant};

/// How t goes with a τ that runs from 0 to ∞.
#[derive(Clone, Copy)]
pub enum Path {
    /// t = `start` + `rate`·τ. A line in τ is then one in t.
    Straight { start: f64, rate: f64 },
    /// t = `centre` + `distance`·e^τ.
    Outwards { centre: f64, distance: f64 },
    /// t = `pole` + `distance`·e^−τ.
    Inwards { pole: f64, distance: f64 },
}

impl Path {
    pub fn at(self, tau: f64) -> f64 {
        match self {
            Self::Straight { start, rate } => start + rate * tau,
            Self::Outwards { centre, distance } => centre + distance * exp(tau),
            Self::Inwards { pole, distance } => match pole + distance * exp(-tau) {
                t if t != pole => t,
                _ if distance > 0.0 => pole.next_up(),
                _ => pole.next_down(),
            },
        }
    }

    /// The inverse of [`at`](Self::at).
    pub fn tau(self, t: f64) -> f64 {
        match self {
            Self::Straight { start, rate } => (t - start) / rate,
            Self::Outwards { centre, distance } => ln((t - centre).abs()) - ln(distance.abs()),
            Self::Inwards { pole, distance } => ln(distance.abs()) - ln((t - pole).abs()),
        }
    }

    /// Whether t grows along it.
    pub fn heads_right(self) -> bool {
        match self {
            Self::Straight { rate, .. } => rate > 0.0,
            Self::Outwards { distance, .. } => distance > 0.0,
            Self::Inwards { distance, .. } => distance < 0.0,
        }
    }

    /// |dt/dτ| at the start, and the slope of its logarithm.
    fn speed(self) -> (f64, f64) {
        match self {
            Self::Straight { rate, .. } => (rate.abs(), 0.0),
            Self::Outwards { distance, .. } => (distance.abs(), 1.0),
            Self::Inwards { distance, .. } => (distance.abs(), -1.0),
        }
    }
}

/// A line in τ that is above g, and whose mass is finite. In x it is a power law or an exponential.
#[derive(Clone, Copy)]
pub struct Outer {
    pub path: Path,
    pub line: Slant,
    /// The τ past which floats do not follow the path, if that matters.
    last: f64,
    /// The share of the mass that may lie there.
    may_lose: f64,
}

/// What may lie beyond the largest float or integer, as for `table`.
pub const BEYOND_REACH: f64 = 1e-12;
/// What may lie within a float of a pole whose power is not known exactly, likewise.
const WITHIN_A_FLOAT: f64 = 1e-6;

/// Under a quicker fall than this in τ, the mass is gone long before terms can cancel.
const SLOW_FALL: f64 = 2.0;
/// The logarithm of the share of the mass that may lie where g is rounding: 10⁻⁶.
const LOG_UNSEEN: f64 = -13.8;

impl Outer {
    /// `limit` is the last t that a draw can be, or the float beside a pole. `is_x` says that t is x itself.
    pub fn new(curve: &dyn Warped, path: Path, limit: f64, is_x: bool) -> Option<Self> {
        let g = curve.along(match path {
            Path::Straight { start, rate } => Asymptote::straight(start, rate),
            Path::Outwards { centre, distance } => Asymptote::outwards(centre, distance),
            Path::Inwards { pole, distance } => Asymptote::inwards(pole, distance),
        });
        let line = g.ceiling().filter(|line| line.slope + path.speed().1 < 0.0 || line.start < -1e300)?;
        let may_lose = match path {
            // Then g is as far under the line within the last float as it is at that float.
            Path::Inwards { .. }
                if is_x
                    && !g.has_moved()
                    && g.floor_line().is_some_and(|floor| line.slope - floor.slope < 1e-12) =>
            {
                f64::INFINITY
            }
            Path::Inwards { .. } => WITHIN_A_FLOAT,
            _ => BEYOND_REACH,
        };
        Some(Self { path, line, last: path.tau(limit), may_lose })
    }

    /// Whether floats still compute g where a slow fall leaves little of e^`log_mass`. The line sees through terms that
    /// cancel, but a trial would take their rounding for g, and a rejection never meets the gate.
    pub fn is_resolved(&self, curve: &dyn Warped, log_mass: f64) -> bool {
        let (speed, growth) = self.path.speed();
        let rate = -self.line.slope - growth;
        if !(rate < SLOW_FALL && rate > 0.0) {
            return true;
        }
        let tau = (self.line.start + ln(speed / rate) - log_mass - LOG_UNSEEN) / rate;
        let t = self.path.at(tau.min(self.last));
        let is_noisy = |t: f64| {
            let g = curve.heights(Interval::point(t));
            !(g.width() < NOISE_LIMIT)
                && g.hi > self.line.start + self.line.slope * self.path.tau(t) + LOG_UNSEEN
        };
        // One such place may be a zero or a jump.
        !(tau > 0.0 && is_noisy(t) && is_noisy(self.path.at(0.9 * tau.min(self.last))))
    }

    /// Its piece in τ as far as `end`, as a multiple of e^`level`. Nothing if it is too large, or if floats miss too much
    /// of it beside this much `mass`.
    pub fn piece(&self, end: f64, level: f64, mass: f64) -> Option<Piece> {
        let ((speed, growth), width) = (self.path.speed(), self.path.tau(end));
        let (above, rate) = (self.line.start - level, (-self.line.slope - growth).max(1e-300));
        let (height, fall) =
            (exp(above) * speed, (rate - self.line.bend * self.last.clamp(0.0, 1e3)) * self.last);
        let fits = fall > 700.0 || width < self.last || !(height / rate * exp(-fall) > self.may_lose * mass);
        (above < 700.0 && width > 0.0 && fits).then_some(Piece { top: 0.0, width, rate, height })
    }
}
