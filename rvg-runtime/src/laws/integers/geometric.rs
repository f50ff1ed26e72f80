//! The geometric law, which is the whole part of an exponential draw (Devroye 1986, chapter X.2).

use super::whole::whole_part;
use crate::laws::decay::Decay;
use crate::laws::law::{Anchor, Count, Failure, MOST_TRIALS, is_moderate, is_whole};
use crate::laws::source::{Shapes, Source};
use crate::number::integer::small_round;
use crate::number::math::{exp_m1, ln};
use rand_core::Rng;

/// e^(−rate·k).
#[derive(Clone, Copy, Debug)]
pub struct Geometric {
    /// It may be infinite, and if there is a last count also zero or negative.
    pub rate: f64,
    /// The last count, or ∞.
    pub last: f64,
}

impl Count for Geometric {
    #[inline(always)]
    fn is_served(&self) -> bool {
        match self.last {
            f64::INFINITY => is_moderate(self.rate) | (self.rate == f64::INFINITY),
            last => is_whole(last) & (last >= 0.0) & !self.rate.is_nan(),
        }
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        if self.last == f64::INFINITY {
            return whole_part(source.exponential() / self.rate, source).map(|(count, _)| count);
        }
        let (decay, last) =
            (Decay { rate: self.rate.abs(), width: self.last + 1.0 }, small_round(self.last).into());
        for _ in 0..MOST_TRIALS {
            // Only rounding can pass the last.
            match whole_part(decay.draw(source), source)?.0 {
                count if count > last => {}
                count => return Ok(if self.rate < 0.0 { last - count } else { count }),
            }
        }
        Err(Failure::Stuck)
    }

    #[inline]
    fn anchor(&self) -> Option<Anchor> {
        /// Draws then stay under 2⁵³.
        const LEAST_RATE: f64 = 1e-12;
        let mass = exp_m1(-self.rate) / exp_m1(-self.rate * (self.last + 1.0));
        (self.rate > LEAST_RATE).then(|| Anchor { z: 0.0, ln_pdf: ln(mass) })
    }
}
