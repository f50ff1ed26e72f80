//! A law where the definition has it: shifted, scaled and held within the support.

use super::law::{Anchor, Count, Failure, Law, MOST_SHIFT, is_moderate, is_whole};
use super::source::{Shapes, Source};
use crate::draw::family::Member;
use crate::error::Fault;
use crate::number::floats::confine;
use crate::number::integer::small_round;
use crate::number::math::ln;
use rand_core::Rng;

/// shift + direction·scale·z.
#[derive(Clone, Copy, Debug)]
pub struct Placed<L> {
    /// The law of z.
    pub law: L,
    /// The x where z is 0.
    pub shift: f64,
    /// The distance in x for each unit of z.
    pub scale: f64,
    /// 1, or −1 for a reflection.
    pub direction: f64,
    /// The ends of the support of x.
    pub support: [f64; 2],
}

impl<L: Law> Placed<L> {
    /// Whether its numbers give a distribution that floats resolve. The general routes judge any other.
    #[inline(always)]
    pub fn is_served(&self) -> bool {
        self.law.is_served() & is_moderate(self.scale) & (self.shift.abs() < MOST_SHIFT * self.scale)
    }

    /// One draw. It must be served.
    #[inline(always)]
    pub fn draw<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        let x = self.shift + self.law.draw(self.direction * self.scale, &mut Source::<S, R>::new(rng));
        let [lower, upper] = self.support;
        if x > lower && x < upper {
            return Ok(x);
        }
        match at_end(x, lower, upper) {
            x if x.is_nan() => Err(Fault::Stuck),
            // The ends of a shifted law may be rounded together.
            x if !(x > lower && x < upper) => Err(Fault::Precision { x: lower }),
            x => Ok(x),
        }
    }

    /// A point of x, and the logarithm of the normalised density there.
    pub fn anchor(&self) -> [f64; 2] {
        let Anchor { z, ln_pdf } = self.law.anchor();
        [self.shift + self.direction * self.scale * z, ln_pdf - ln(self.scale)]
    }

    /// The same as a member of the family of a baked shape, which `L` must be.
    #[inline(always)]
    pub fn member(&self) -> Member {
        Member { shift: self.shift, scale: self.scale, support: self.support, shape: [0.0; 2] }
    }
}

#[cold]
#[inline(never)]
fn at_end(x: f64, lower: f64, upper: f64) -> f64 {
    if x.is_nan() { x } else { confine(x, [lower, upper]) }
}

/// first + direction·count.
#[derive(Clone, Copy, Debug)]
pub struct Counted<L> {
    /// The law of the count.
    pub law: L,
    /// The integer where that is 0.
    pub shift: f64,
    /// 1, or −1 for a reflection.
    pub direction: f64,
}

impl<L: Count> Counted<L> {
    /// Whether its numbers give a distribution that it can draw. The general routes judge any other.
    #[inline(always)]
    pub fn is_served(&self) -> bool {
        self.law.is_served() & is_whole(self.shift)
    }

    /// One draw. It must be served.
    #[inline(always)]
    pub fn draw<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<i128, Fault> {
        match self.law.draw(&mut Source::<S, R>::new(rng)) {
            Ok(count) if self.direction < 0.0 => Ok(i128::from(small_round(self.shift)) - count),
            Ok(count) => Ok(i128::from(small_round(self.shift)) + count),
            Err(Failure::Stuck) => Err(Fault::Stuck),
            Err(Failure::Breach) => Err(Fault::OutOfBakedBounds),
        }
    }
}
