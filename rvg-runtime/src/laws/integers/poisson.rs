//! The Poisson law, and the negative binomial law, which is a Poisson law with a gamma mean (Greenwood and Yule 1920).

use super::cells::Cells;
use super::search::search;
use crate::laws::law::{Count, Failure, Law, MOST_COUNT, RARE};
use crate::laws::reals::Gamma;
use crate::laws::source::{Shapes, Source};
use crate::number::quick_exp::quick_exp;
use rand_core::Rng;

/// Below this mean, a search is quicker than rejection.
pub(super) const LARGE_MEAN: f64 = 16.0;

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
        if self.mean < LARGE_MEAN {
            return search(quick_exp(self.mean), |_| self.mean, source);
        }
        let precision = 1.0 / self.mean;
        Cells { centres: [self.mean], precision, skew: precision * precision, last: f64::INFINITY }
            .draw(source)
    }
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
}
