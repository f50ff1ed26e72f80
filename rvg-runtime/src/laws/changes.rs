//! Laws that follow from others by a change of variable.

use super::law::{Anchor, LN_LARGEST_DRAW, Law, Positive, is_moderate, scaled_exp};
use super::source::{Shapes, Source};
use crate::number::math::{exp, ln, sqrt};
use core::f64::consts::LN_2;
use rand_core::Rng;

/// ln z.
#[derive(Clone, Copy, Debug)]
pub struct Log<L> {
    /// The law of z.
    pub law: L,
}

impl<L: Positive> Law for Log<L> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.law.is_proper()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        scale * self.law.ln_draw(source)
    }

    fn anchor(&self) -> Anchor {
        let Anchor { z, ln_pdf } = self.law.anchor();
        Anchor { z: ln(z), ln_pdf: ln_pdf + ln(z) }
    }

    #[inline(always)]
    fn reach(&self) -> [f64; 2] {
        self.law.ln_reach()
    }
}

/// e^(level + direction·rate·z).
#[derive(Clone, Copy, Debug)]
pub struct Exponentiated<L> {
    /// The law of z.
    pub law: L,
    /// The exponent where z is 0.
    pub level: f64,
    /// The size of its change for each unit of z.
    pub rate: f64,
    /// 1, or −1 if it falls.
    pub direction: f64,
}

impl<L: Law> Law for Exponentiated<L> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let reach = self.law.reach()[usize::from(self.direction > 0.0)];
        self.law.is_served()
            & is_moderate(self.rate)
            & (self.level.abs() + self.rate * reach < LN_LARGEST_DRAW)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        scaled_exp(scale, self.level + self.law.draw(self.direction * self.rate, source))
    }

    fn anchor(&self) -> Anchor {
        let Anchor { z, ln_pdf } = self.law.anchor();
        let exponent = self.level + self.direction * self.rate * z;
        Anchor { z: exp(exponent), ln_pdf: ln_pdf - exponent - ln(self.rate) }
    }
}

/// z to a power.
#[derive(Clone, Copy, Debug)]
pub struct Power<L> {
    /// The law of z.
    pub law: L,
    /// The size of the power.
    pub exponent: f64,
    /// Its sign.
    pub direction: f64,
}

impl<L: Positive> Power<L> {
    #[inline(always)]
    fn by_logarithm(&self) -> Exponentiated<Log<L>> {
        Exponentiated {
            law: Log { law: self.law },
            level: -0.0,
            rate: self.exponent,
            direction: self.direction,
        }
    }
}

impl<L: Positive> Law for Power<L> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.by_logarithm().is_served()
    }

    /// The common exponents are constants, so the optimiser keeps only their own branch.
    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let is_tame = || self.law.ln_reach().iter().all(|&reach| reach < LN_LARGEST_DRAW);
        match self.direction * self.exponent {
            -1.0 if is_tame() => scale / self.law.draw(1.0, source),
            0.5 if is_tame() => scale * sqrt(self.law.draw(1.0, source)),
            -0.5 if is_tame() => scale / sqrt(self.law.draw(1.0, source)),
            _ => self.by_logarithm().draw(scale, source),
        }
    }

    fn anchor(&self) -> Anchor {
        self.by_logarithm().anchor()
    }
}

/// z or −z, with equal chances.
#[derive(Clone, Copy, Debug)]
pub struct Folded<L> {
    /// The law of z, above zero.
    pub law: L,
}

impl<L: Law> Law for Folded<L> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.law.is_served()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let signed = f64::from_bits(scale.to_bits() ^ (source.word() & 1 << 63));
        self.law.draw(signed, source)
    }

    fn anchor(&self) -> Anchor {
        let anchor = self.law.anchor();
        Anchor { ln_pdf: anchor.ln_pdf - LN_2, ..anchor }
    }
}
