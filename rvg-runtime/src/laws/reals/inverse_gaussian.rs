//! The inverse Gaussian law, by a choice between two roots (Michael, Schucany and Haas 1976), and a normal law that is
//! mixed over it (Barndorff-Nielsen 1997).

use crate::laws::law::{Anchor, Law, Positive, RARE, is_moderate};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::bit_ln;
use crate::number::math::{ln, sqrt};
use crate::number::{Order, Real, Special};
use core::f64::consts::{PI, TAU};
use core::hint::select_unpredictable;
use rand_core::Rng;

/// z^(−3/2)·e^(−(z − 1)² / (2·variance·z)), whose mean is 1.
#[derive(Clone, Copy, Debug)]
pub struct InverseGaussian {
    /// Above zero.
    pub variance: f64,
}

impl Law for InverseGaussian {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.is_proper()
    }

    /// The roots are each other's inverses. The larger is a sum with nothing to cancel.
    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (z, u) = (source.normal(), source.unit());
        let half = 0.5 * self.variance * (z * z);
        let larger = (1.0 + half) + sqrt(half * (half + 2.0));
        scale * select_unpredictable(u * (larger + 1.0) < 1.0, larger, 1.0 / larger)
    }

    fn anchor(&self) -> Anchor {
        Anchor { z: 1.0, ln_pdf: -0.5 * ln(TAU * self.variance) }
    }
}

impl Positive for InverseGaussian {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        is_moderate(self.variance)
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        ln(self.draw(1.0, source))
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        [bit_ln(2.2 * (1.0 + RARE * self.variance)); 2]
    }
}

/// e^(asymmetry·z)·K₁(steepness·q) / q, where q is √(1 + z²).
#[derive(Clone, Copy, Debug)]
pub struct NormalInverseGaussian {
    /// Above the size of the asymmetry.
    pub steepness: f64,
    /// Of either sign.
    pub asymmetry: f64,
}

impl NormalInverseGaussian {
    /// The square of the inverse of the mean variance.
    #[inline(always)]
    fn excess(&self) -> f64 {
        (self.steepness - self.asymmetry) * (self.steepness + self.asymmetry)
    }
}

impl Law for NormalInverseGaussian {
    #[inline(always)]
    fn is_served(&self) -> bool {
        is_moderate(self.steepness) & is_moderate(self.excess())
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let mean = sqrt(self.excess()) * (1.0 / self.excess());
        let variance = InverseGaussian { variance: mean }.draw(mean, source);
        scale * (self.asymmetry * variance + sqrt(variance) * source.normal())
    }

    fn anchor(&self) -> Anchor {
        let scaled = self.steepness.apply(&Special::ScaledK.with(Order::Value, [1.0, 0.0]));
        let shortfall = self.asymmetry * self.asymmetry / (self.steepness + sqrt(self.excess()));
        Anchor { z: 0.0, ln_pdf: scaled - shortfall - ln(PI) }
    }
}
