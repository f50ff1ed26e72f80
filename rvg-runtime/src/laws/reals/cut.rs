//! An exponential law between two ends, and a power law, which is the same in ln x.

use crate::laws::decay::Decay;
use crate::laws::law::{Anchor, LN_LARGEST_DRAW, Law, MOST_SHIFT, is_bounded, is_moderate, scaled_exp};
use crate::laws::source::{Shapes, Source};
use crate::number::math::{exp, ln, ln_1p};
use rand_core::Rng;

/// e^(−rate·z).
#[derive(Clone, Copy, Debug)]
pub struct CutExponential {
    /// Of either sign, or zero.
    pub rate: f64,
    /// It may be −∞.
    pub lower: f64,
    /// It may be ∞.
    pub upper: f64,
}

impl CutExponential {
    /// The end where the density is highest, the way from there, and the law of the distance.
    #[inline(always)]
    fn oriented(&self) -> (f64, f64, Decay) {
        let decay = Decay { rate: self.rate.abs(), width: self.upper - self.lower };
        if self.rate < 0.0 { (self.upper, -1.0, decay) } else { (self.lower, 1.0, decay) }
    }
}

impl Law for CutExponential {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let (end, _, decay) = self.oriented();
        is_bounded(end)
            & is_bounded(self.rate)
            & is_moderate(decay.spread())
            & (end.abs() < MOST_SHIFT * decay.spread())
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (end, way, decay) = self.oriented();
        scale * (end + way * decay.draw(source))
    }

    fn anchor(&self) -> Anchor {
        let (end, way, decay) = self.oriented();
        let z = end + way * 0.5 * decay.spread();
        Anchor { z, ln_pdf: -decay.rate * (z - end).abs() - ln(decay.area()) }
    }
}

/// z^(power − 1).
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw {
    /// Of either sign, or zero.
    pub power: f64,
    /// It may be 0.
    pub lower: f64,
    /// It may be ∞.
    pub upper: f64,
}

impl PowerLaw {
    /// The end with the most mass in each decade, the way from there, and the law of the distance in ln z.
    #[inline(always)]
    fn oriented(&self) -> (f64, f64, Decay) {
        let decay =
            Decay { rate: self.power.abs(), width: ln_1p((self.upper - self.lower) / self.lower.abs()) };
        if self.power > 0.0 { (self.upper, -1.0, decay) } else { (self.lower, 1.0, decay) }
    }
}

impl Law for PowerLaw {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let (end, way, decay) = self.oriented();
        // The quotient of the ends must not overflow.
        let is_end = |end: f64, limit: f64| is_moderate(end) | (end == limit);
        is_moderate(end)
            & is_end(self.lower, 0.0)
            & is_end(self.upper, f64::INFINITY)
            & is_bounded(self.power)
            & is_moderate(decay.spread())
            & (decay.spread() > 1.0 / MOST_SHIFT)
            & (way * decay.reach() < LN_LARGEST_DRAW)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (end, way, decay) = self.oriented();
        scaled_exp(scale * end, way * decay.draw(source))
    }

    fn anchor(&self) -> Anchor {
        let (end, way, decay) = self.oriented();
        let distance = 0.5 * decay.spread().min(1.0);
        let z = end * exp(way * distance);
        Anchor { z, ln_pdf: -decay.rate * distance - ln(decay.area() * z) }
    }
}
