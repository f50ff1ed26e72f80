//! The Poisson law, and the negative binomial law, which is a Poisson law with a gamma mean (Greenwood and Yule 1920).
//!
//! Poisson counts add. So a small mean is two picks from alias tables (Walker 1977), and the rare arrivals in what is
//! left of it. A large one is drawn under the hat of one cell.

use super::cells::Cells;
use super::search::locate;
use crate::draw::integers::poisson::{PARTS, WHOLE, pick};
use crate::laws::gamma::Gamma;
use crate::laws::law::{Anchor, Count, Failure, Law, MOST_ANCHORED, MOST_COUNT, RARE, ln_term};
use crate::laws::source::{Lead, Shapes, Source};
use crate::number::integer::rounded;
use crate::number::log_gamma::ln_gamma;
use crate::number::math::{floor, ln_1p};
use crate::number::quick_exp::quick_exp;
use rand_core::Rng;

/// meanᵏ / k!.
#[derive(Clone, Copy, Debug)]
pub struct Poisson {
    /// It may be zero.
    pub mean: f64,
}

impl Poisson {
    /// How far draws go.
    #[inline(always)]
    pub(crate) fn reach(&self) -> f64 {
        2.0 * (self.mean + RARE)
    }
}

impl Count for Poisson {
    #[inline(always)]
    fn is_served(&self) -> bool {
        (0.0..=MOST_COUNT).contains(&self.mean)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        if self.mean < WHOLE.count as f64 {
            // At a tie either neighbour will do, but for the one below zero, which rounding to even never gives.
            let (steps, whole) = rounded(self.mean * (1.0 / PARTS.step) - 0.5);
            let (words, rest) = ([source.word(), source.word()], self.mean - whole * PARTS.step);
            let (count, lead) = (pick(S::POISSON, steps as usize, words), Lead(words[0] as u8));
            return Ok(
                (count + if lead.least() >= rest { 0 } else { arrivals(rest, source.completed(lead)) })
                    as i128,
            );
        }
        let precision = 1.0 / self.mean;
        Cells {
            centres: [self.mean],
            variance: self.mean,
            precision,
            skew: precision * precision,
            last: i64::MAX,
        }
        .draw(source)
    }

    #[inline]
    fn anchor(&self) -> Option<Anchor> {
        let z = floor(self.mean);
        (z < MOST_ANCHORED).then(|| Anchor { z, ln_pdf: ln_term(self.mean, z) - self.mean })
    }
}

/// The count with a small `mean` that has `u` of the mass above it. It is 0 if that is at least the mean.
#[cold]
#[inline(never)]
fn arrivals(mean: f64, u: f64) -> usize {
    locate((1.0 - u) * quick_exp(mean), |_| mean).unwrap_or(0) as usize
}

/// Γ(k + shape) / k!·(odds / (1 + odds))ᵏ.
#[derive(Clone, Copy, Debug)]
pub struct NegativeBinomial {
    /// Above zero.
    pub shape: f64,
    /// The mean over the shape. It may be zero.
    pub odds: f64,
}

impl Count for NegativeBinomial {
    #[inline(always)]
    fn is_served(&self) -> bool {
        Gamma { shape: self.shape }.is_served()
            & Poisson { mean: 2.0 * (self.shape + RARE) * self.odds }.is_served()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        match (Gamma { shape: self.shape }).draw(self.odds, source) {
            mean if mean.is_nan() => Err(Failure::Stuck),
            mean => Poisson { mean }.draw(source),
        }
    }

    #[inline]
    fn anchor(&self) -> Option<Anchor> {
        let (Self { shape, odds }, z) = (*self, floor(self.shape * self.odds));
        let ln_pdf =
            ln_gamma(z + shape) - ln_gamma(shape) + ln_term(odds / (1.0 + odds), z) - shape * ln_1p(odds);
        (z + shape < MOST_ANCHORED).then_some(Anchor { z, ln_pdf })
    }
}
