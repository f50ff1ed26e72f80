//! The gamma law: the cube of a shifted normal draw, and rejection (Marsaglia and Tsang 2000).

use crate::laws::law::{Anchor, Law, MOST_TRIALS, Positive, RARE, is_moderate, scaled_exp};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::bit_ln;
use crate::number::log_gamma::{ln_gamma, stirling_error};
use crate::number::math::{ln, ln_1p, sqrt};
use core::f64::consts::TAU;
use rand_core::Rng;

/// z^(shape − 1)·e^−z.
#[derive(Clone, Copy, Debug)]
pub struct Gamma {
    /// Above zero.
    pub shape: f64,
}

/// A draw as factor·e^exponent, which does not underflow. The exponent is zero for a shape of 1 or more.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub factor: f64,
    pub exponent: f64,
}

impl Gamma {
    /// A shape under 1 is drawn as the next one up, times a uniform draw to the power 1 / shape (Stuart 1962).
    #[inline(always)]
    pub(super) fn split<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Split {
        let is_small = self.shape < 1.0;
        let factor = from_one(self.shape + if is_small { 2.0 / 3.0 } else { -1.0 / 3.0 }, source);
        Split { factor, exponent: if is_small { -source.exponential() / self.shape } else { 0.0 } }
    }
}

/// A draw of the shape d + ⅓, which is at least 1.
///
/// With y = z / √(9d), the draw d·(1 + y)³ is kept with probability e^(−d·loss), where the loss is
/// 3·∫₀ʸ v³ / (1 + v) dv. That is at most ¾·y⁴ / min(1, 1 + y), which makes a squeeze that tightens as d grows.
#[inline(always)]
fn from_one<S: Shapes, R: Rng + ?Sized>(d: f64, source: &mut Source<S, R>) -> f64 {
    let step = (1.0 / 3.0) / sqrt(d);
    for _ in 0..MOST_TRIALS {
        let (y, u) = (step * source.normal(), source.unit());
        let (root, square) = (1.0 + y, y * y);
        if u * (if root < 1.0 { root } else { 1.0 }) > 0.75 * d * (square * square) || is_kept(d, y, u) {
            return (d * root) * (root * root);
        }
    }
    f64::NAN
}

/// The exact test. NaN passes, so that it ends the draw.
#[inline(never)]
fn is_kept(d: f64, y: f64, u: f64) -> bool {
    const SERIES_REACH: f64 = 0.01;
    let loss = if y.abs() < SERIES_REACH {
        (4..12).rev().fold(0.0, |sum, n| 3.0 / f64::from(n) - y * sum) * (y * y) * (y * y)
    } else {
        y * (3.0 - y * (1.5 - y)) - 3.0 * ln_1p(y)
    };
    !(y <= -1.0 || scaled_exp(1.0, -d * loss) < 1.0 - u)
}

impl Law for Gamma {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.is_proper()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let Split { factor, exponent } = self.split(source);
        if self.shape < 1.0 { scaled_exp(scale * factor, exponent) } else { scale * factor }
    }

    fn anchor(&self) -> Anchor {
        match self.shape {
            shape @ 1.0.. => Anchor { z: shape, ln_pdf: -0.5 * ln(TAU * shape) - stirling_error(shape) },
            shape => Anchor { z: 1.0, ln_pdf: -1.0 - ln_gamma(shape) },
        }
    }
}

/// Above this, the spread is under 1e-11 of the mean.
const MOST_SHAPE: f64 = 1e22;

impl Positive for Gamma {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        is_moderate(self.shape) & (self.shape < MOST_SHAPE)
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        let Split { factor, exponent } = self.split(source);
        ln(factor) + exponent
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        [1.0 + RARE / self.shape, bit_ln(2.2 * (self.shape + RARE))]
    }
}
