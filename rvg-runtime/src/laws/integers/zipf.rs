//! Zipf's law and the zeta law, by rejection from the power law that is rounded to them (after Hörmann and Derflinger
//! 1996). The masses are convex, so each is under the area around it. The first is far under, and is drawn apart.

use super::whole::whole_part;
use crate::laws::decay::Decay;
use crate::laws::law::{Count, Failure, MOST_TRIALS, is_moderate, scaled_exp};
use crate::laws::source::{Shapes, Source};
use crate::number::math::{exp, ln_1p};
use rand_core::Rng;

/// A count is a real less the offset, which cancels if that is larger.
const MOST_OFFSET: f64 = 1e6;
/// Beyond the types of a draw.
const MOST_LAST: f64 = 1e20;
/// With more, nothing but the first count is ever drawn.
const MOST_EXPONENT: f64 = 1e9;

/// (offset + k)^−exponent.
#[derive(Clone, Copy, Debug)]
pub struct Zipf {
    /// Above 1, or if there is a last count at least 0.
    pub exponent: f64,
    /// Above zero.
    pub offset: f64,
    /// The last count, or ∞.
    pub last: f64,
}

impl Zipf {
    /// Whether `u` keeps the count at which offset + k is `place`: it must be over 1 − mass / area.
    ///
    /// area / mass − 1 is a series in 1 / place², whose ratios are under `ratio`. So its first term over 1 − `ratio` is a
    /// squeeze.
    #[inline(always)]
    fn is_kept(&self, place: f64, u: f64) -> bool {
        let s = self.exponent;
        let ratio = ((s + 2.0) * (s + 3.0)).max(20.0) * (1.0 / 80.0);
        u * (place * place - ratio) > s * (s + 1.0) * (1.0 / 24.0)
            || (1.0 - u) * area_over_mass(s, place) < 1.0
    }
}

#[cold]
#[inline(never)]
fn area_over_mass(exponent: f64, place: f64) -> f64 {
    let (power, [from, to]) = (1.0 - exponent, [ln_1p(-0.5 / place), ln_1p(0.5 / place)]);
    place * exp((power * from).max(power * to)) * Decay { rate: power.abs(), width: to - from }.area()
}

impl Count for Zipf {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let least = if self.last == f64::INFINITY { 1f64.next_up() } else { 0.0 };
        (least..MOST_EXPONENT).contains(&self.exponent)
            & is_moderate(self.offset)
            & (self.offset < MOST_OFFSET)
            & ((0.0..MOST_LAST).contains(&self.last) | (self.last == f64::INFINITY))
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        let (power, start) = (1.0 - self.exponent, self.offset + 0.5);
        let width = if self.last == f64::INFINITY { self.last } else { ln_1p(self.last / start) };
        let decay = Decay { rate: power.abs(), width };
        // The logarithm of the place is drawn from the end where it is likeliest.
        let (from, way) = if power > 0.0 { (width, -1.0) } else { (0.0, 1.0) };
        let rest = scaled_exp(start * decay.area(), power * from - self.exponent * ln_1p(0.5 / self.offset));
        for _ in 0..MOST_TRIALS {
            if source.unit() * (1.0 + rest) < 1.0 {
                return Ok(0);
            }
            let real = scaled_exp(start, from + way * decay.draw(source)) - start;
            let count = 1 + whole_part(real.abs(), source)?;
            // The cast of a wide integer is a call.
            let k = i64::try_from(count).map_or(real, |count| count as f64);
            if k <= self.last && self.is_kept(self.offset + k, source.unit()) {
                return Ok(count);
            }
        }
        Err(Failure::Stuck)
    }
}
