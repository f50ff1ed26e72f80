//! The gamma law: the cube of a shifted normal draw, and rejection (Marsaglia and Tsang 2000).

use crate::laws::law::{
    Anchor, LARGEST, Law, MOST_COUNT, MOST_TRIALS, Positive, RARE, is_between, scaled_exp,
};
use crate::laws::shape::Shape;
use crate::laws::source::{Lead, Shapes, Source};
use crate::number::floats::{bit_ln, lesser};
use crate::number::log_gamma::{ln_gamma, stirling_error};
use crate::number::math::{ln, sqrt};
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
        Split { factor, exponent: if is_small { source.exponential() * (-1.0 / self.shape) } else { 0.0 } }
    }
}

/// A draw of the shape d + ⅓, which is at least 1.
///
/// With y = z / √(9d), the draw d·(1 + y)³ is kept with probability e^(−d·loss), where the loss is
/// 3·∫₀ʸ v³ / (1 + v) dv. That is at most ¾·y⁴ / min(1, 1 + y), which makes a squeeze that tightens as d grows.
#[inline(always)]
fn from_one<S: Shapes, R: Rng + ?Sized>(d: f64, source: &mut Source<S, R>) -> f64 {
    // The root and the quotient do not wait for each other.
    let step = sqrt(d) * ((1.0 / 3.0) / d);
    let (z, lead) = source.trial::<S::Normal>(Shape::Normal);
    let mut root = 1.0 + step * z;
    if !is_squeezed(d, z, root, lead.least()) {
        root = 1.0 + step * until_kept(d, step, z, lead, source.again());
    }
    (d * root) * (root * root)
}

/// `root` is 1 + y, and ¾·d·y⁴ is z⁴ / 108d.
#[inline(always)]
fn is_squeezed(d: f64, z: f64, root: f64, u: f64) -> bool {
    (108.0 * d * u) * lesser(root, 1.0) > (z * z) * (z * z)
}

/// The z that is kept, from a trial that the squeeze did not settle.
#[cold]
#[inline(never)]
fn until_kept<S: Shapes, R: Rng + ?Sized>(
    d: f64,
    step: f64,
    mut z: f64,
    mut lead: Lead,
    mut source: Source<S, R>,
) -> f64 {
    for _ in 0..MOST_TRIALS {
        let u = source.completed(lead);
        if is_squeezed(d, z, 1.0 + step * z, u) || is_kept(d, step * z, u) {
            return z;
        }
        (z, lead) = source.trial::<S::Normal>(Shape::Normal);
        if is_squeezed(d, z, 1.0 + step * z, lead.least()) {
            return z;
        }
    }
    f64::NAN
}

/// The exact test. NaN passes, so that it ends the draw.
#[inline]
fn is_kept(d: f64, y: f64, u: f64) -> bool {
    const SERIES_REACH: f64 = 0.01;
    if y <= -1.0 {
        return false;
    }
    let loss = if y.abs() < SERIES_REACH {
        (4..12).rev().fold(0.0, |sum, n| 3.0 / f64::from(n) - y * sum) * (y * y) * (y * y)
    } else {
        let root = 1.0 + y;
        let y = root - 1.0;
        y * (3.0 - y * (1.5 - y)) - 3.0 * ln(root)
    };
    !(scaled_exp(1.0, -d * loss) < 1.0 - u)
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

impl Positive for Gamma {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        is_between(self.shape, [1.0 / LARGEST, MOST_COUNT])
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
