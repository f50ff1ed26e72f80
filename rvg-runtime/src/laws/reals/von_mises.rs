//! The von Mises law, by rejection from a wrapped Cauchy law (Best and Fisher 1979).

use crate::laws::law::{Anchor, Law, MOST_TRIALS, scaled_exp};
use crate::laws::shape::Shape;
use crate::laws::source::{Shapes, Source};
use crate::number::integer::small_floor;
use crate::number::math::{atan, ln, sqrt};
use crate::number::{Order, Real, Special};
use core::f64::consts::{PI, TAU};
use rand_core::Rng;

/// Whole turns are taken from angles up to this, which costs up to 1e-12.
const MOST_ANGLE: f64 = 1e4;
/// The spread is then 1e-7.
const MOST_CONCENTRATION: f64 = 1e14;

/// e^(concentration·cos(z − mean)), over one turn.
#[derive(Clone, Copy, Debug)]
pub struct VonMises {
    /// It need not be within the turn.
    pub mean: f64,
    /// Of either sign.
    pub concentration: f64,
    /// Where the turn starts.
    pub lower: f64,
}

impl VonMises {
    /// The angle that is `offset` from the mode.
    #[inline(always)]
    fn wrapped(&self, offset: f64) -> f64 {
        let angle = self.mean + if self.concentration < 0.0 { PI } else { 0.0 } + offset;
        angle - TAU * small_floor((angle - self.lower) * (1.0 / TAU)) as f64
    }
}

impl Law for VonMises {
    #[inline(always)]
    fn is_served(&self) -> bool {
        (self.mean.abs() + self.lower.abs() < MOST_ANGLE) & (self.concentration.abs() < MOST_CONCENTRATION)
    }

    /// The tangent of half of the angle is a scaled Cauchy draw. It is kept with probability y·e^(1 − y), where y is a
    /// line in the squared sine of that half.
    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let doubled = 2.0 * self.concentration.abs();
        let ratio = 1.0 + doubled / (1.0 + sqrt(1.0 + doubled * doubled));
        let (spread, least) = (1.0 / sqrt(1.0 + doubled * ratio), 1.0 / ratio);
        for _ in 0..MOST_TRIALS {
            let tangent = spread * source.baked::<S::Cauchy>(Shape::Cauchy);
            let y = least + doubled * (tangent * tangent) / (1.0 + tangent * tangent);
            // Far enough out that nothing is kept, and near enough for the quick exponential.
            let y = if y > 700.0 { 700.0 } else { y };
            if !(source.unit() > scaled_exp(y, 1.0 - y)) {
                return scale * self.wrapped(2.0 * atan(tangent));
            }
        }
        f64::NAN
    }

    fn anchor(&self) -> Anchor {
        let scaled = self.concentration.abs().apply(&Special::ScaledI.with(Order::Value, [0.0; 2]));
        Anchor { z: self.wrapped(0.0), ln_pdf: -scaled - ln(TAU) }
    }
}
