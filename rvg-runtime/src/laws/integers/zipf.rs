//! Zipf's law and the zeta law, by rejection from the power law that is rounded to them (after Hörmann and Derflinger
//! 1996). The masses are convex, so each is under the area around it. The first is far under, and is drawn apart.

use super::whole::whole_part;
use crate::laws::decay::Decay;
use crate::laws::law::{Count, Failure, MOST_TRIALS, is_moderate, scaled_exp};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::{bit_ln, lesser};
use crate::number::math::{exp, ln_1p};
use rand_core::Rng;

/// A count is a real less the offset, which cancels if that is larger.
const MOST_OFFSET: f64 = 1e6;
/// From this quotient of the ends on, the rough logarithm wastes under 8% of the trials.
const WIDE: f64 = 4.0;
/// How far under the logarithm `bit_ln` may be.
const BIT_LN_ERROR: f64 = 0.06;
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
    /// Whether the uniform draw `share` / `whole` is certainly over 1 − mass / area, for the count at which offset + k is
    /// `place`.
    ///
    /// area / mass − 1 is a series in 1 / place², whose ratios are under `ratio` / place². So its first term over 1 less
    /// that is a bound.
    #[inline(always)]
    fn is_squeezed(&self, place: f64, share: f64, whole: f64) -> bool {
        let s = self.exponent;
        let ratio = lesser(-(s + 2.0) * (s + 3.0), -20.0) * (-1.0 / 80.0);
        share * (place * place - ratio) > whole * (s * (s + 1.0) * (1.0 / 24.0))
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
        let (power, start, is_endless) = (1.0 - self.exponent, self.offset + 0.5, self.last == f64::INFINITY);
        // The hat may go on beyond the last count, so a rough logarithm will do for a wide range.
        let width = match self.last * (1.0 / start) {
            _ if is_endless => self.last,
            ratio @ WIDE.. => bit_ln(1.0 + ratio) + BIT_LN_ERROR,
            ratio => ln_1p(ratio),
        };
        let decay = Decay { rate: power.abs(), width };
        // The logarithm of the place is drawn from the end where it is likeliest.
        let (from, way) = (0.5 * (width + width.copysign(power)), -1f64.copysign(power));
        let first = -self.exponent * ln_1p(0.5 / self.offset);
        let rest = scaled_exp(start * decay.area(), if is_endless { first } else { power * from + first });
        for _ in 0..MOST_TRIALS {
            let share = source.unit() * (1.0 + rest) - 1.0;
            if share < 0.0 {
                return Ok(0);
            }
            let distance = decay.draw(source);
            let real = scaled_exp(start, if is_endless { distance } else { from + way * distance }) - start;
            let (steps, whole) = whole_part(real.abs(), source)?;
            let place = (self.offset + 1.0) + whole;
            if whole < self.last
                && (self.is_squeezed(place, share, rest)
                    || (rest - share) * area_over_mass(self.exponent, place) < rest)
            {
                return Ok(steps + 1);
            }
        }
        Err(Failure::Stuck)
    }
}
