//! Student's law: a normal draw over the root of a gamma draw (Devroye 1986, chapter IX.5).

use crate::laws::gamma::Gamma;
use crate::laws::law::{Anchor, Law};
use crate::laws::source::{Shapes, Source};
use crate::number::ln_beta;
use crate::number::math::{ln, sqrt};
use rand_core::Rng;

/// With less, the gamma draw may underflow.
const LEAST_FREEDOM: f64 = 0.125;

/// (1 + z² / freedom)^(−(freedom + 1) / 2).
#[derive(Clone, Copy, Debug)]
pub struct Student {
    /// The degrees of freedom.
    pub freedom: f64,
}

impl Law for Student {
    #[inline(always)]
    fn is_served(&self) -> bool {
        (self.freedom >= LEAST_FREEDOM) & Gamma { shape: 0.5 * self.freedom }.is_served()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (shape, z) = (0.5 * self.freedom, scale * source.normal());
        z * sqrt(shape / Gamma { shape }.draw(1.0, source))
    }

    fn anchor(&self) -> Anchor {
        Anchor { z: 0.0, ln_pdf: -0.5 * ln(self.freedom) - ln_beta(0.5, 0.5 * self.freedom) }
    }
}
