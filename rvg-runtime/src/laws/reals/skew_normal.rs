//! The skew normal law: a normal draw plus the size of another (Henze 1986).

use super::baked::Normal;
use crate::laws::law::{Anchor, Law, is_bounded};
use crate::laws::source::{Shapes, Source};
use crate::number::math::sqrt;
use rand_core::Rng;

/// φ(z)·Φ(slant·z).
#[derive(Clone, Copy, Debug)]
pub struct SkewNormal {
    /// Of either sign.
    pub slant: f64,
}

impl Law for SkewNormal {
    #[inline(always)]
    fn is_served(&self) -> bool {
        is_bounded(self.slant)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let unit = scale / sqrt(1.0 + self.slant * self.slant);
        unit * (self.slant * source.normal().abs() + source.normal())
    }

    fn anchor(&self) -> Anchor {
        Normal.anchor()
    }

    #[inline(always)]
    fn reach(&self) -> [f64; 2] {
        Normal.reach()
    }
}
