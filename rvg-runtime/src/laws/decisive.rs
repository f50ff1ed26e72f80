//! Draws for the numbers that a law does not serve, where the macro has shown that the formula is that law or nothing.
//!
//! No general route is then compiled. What is left are numbers that give no distribution, and some that are very large or
//! very small.

use super::gamma::Gamma;
use super::integers::Poisson;
use super::law::{Count, LARGEST, Law, MOST_COUNT};
use super::placed::{Counted, Placed};
use super::reals::{BetaBetween, Cauchy, Exponential, Laplace, Normal};
use super::source::Shapes;
use crate::error::Fault;
use crate::number::floats::ulp;
use crate::number::math::sqrt;
use rand_core::Rng;

/// A spread must span so many floats. The general routes ask 16 of a top that is three spreads wide.
const FEWEST_FLOATS: f64 = 5.0;

/// Where the mass of a law is.
pub struct Extent {
    centre: f64,
    spread: f64,
    /// All but 1e-12 of it lies between these.
    ends: [f64; 2],
}

/// A law whose algorithm draws every distribution of its kind that floats resolve.
pub trait Decisive: Law {
    /// Its extent, or why it cannot be drawn.
    fn extent(&self) -> Result<Extent, Fault>;
}

macro_rules! rigid {
    ($($name:ident: $ends:expr),*) => {$(
        impl Decisive for $name {
            #[inline]
            fn extent(&self) -> Result<Extent, Fault> {
                Ok(Extent { centre: 0.0, spread: 1.0, ends: $ends })
            }
        }
    )*};
}

rigid!(Normal: [-7.1, 7.1], Exponential: [0.0, 27.6], Laplace: [-27.6, 27.6], Cauchy: [-6.3e11, 6.3e11]);

/// Refuses a shape that is none, or that puts all of the mass on the float next to `end`.
#[inline]
fn check_shape(shape: f64, end: f64) -> Result<(), Fault> {
    match shape {
        _ if !shape.is_finite() => Err(Fault::Improper),
        _ if shape <= 0.0 => Err(Fault::NotIntegrable { x: end }),
        _ if shape < 1.0 / LARGEST => Err(Fault::Precision { x: end }),
        _ => Ok(()),
    }
}

impl Decisive for Gamma {
    #[inline]
    fn extent(&self) -> Result<Extent, Fault> {
        let (centre, spread) = (self.shape, sqrt(self.shape).max(1.0));
        check_shape(self.shape, 0.0)?;
        if self.shape > MOST_COUNT {
            return Err(Fault::Precision { x: centre });
        }
        Ok(Extent { centre, spread, ends: [0.0, centre + 7.0 * spread + 20.0] })
    }
}

impl Decisive for BetaBetween {
    #[inline]
    fn extent(&self) -> Result<Extent, Fault> {
        let (Self { law, lower, upper }, width) = (*self, self.upper - self.lower);
        check_shape(law.a, lower).and(check_shape(law.b, upper))?;
        // A huge shape presses the mass against the other end.
        let (least, most) = (law.a.min(law.b), law.a.max(law.b));
        let (end, inwards) = if law.a < law.b { (lower, width) } else { (upper, -width) };
        let centre = end + inwards / (1.0 + most / least);
        if least > MOST_COUNT {
            return Err(Fault::Precision { x: centre });
        }
        let spread = width * sqrt(least).max(1.0) / most.max(1.0);
        Ok(Extent { centre, spread, ends: [lower, upper] })
    }
}

impl<L: Decisive> Placed<L> {
    /// One draw, whatever its numbers are.
    #[inline]
    pub fn draw_or_refuse<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        if !(self.scale > 0.0 && self.scale < f64::INFINITY && self.shift.is_finite()) {
            return Err(Fault::Improper);
        }
        let place = |z: f64| self.shift + self.direction * self.scale * z;
        let Extent { centre, spread, ends } = self.law.extent().map_err(|fault| match fault {
            Fault::Precision { x } => Fault::Precision { x: place(x) },
            Fault::NotIntegrable { x } => Fault::NotIntegrable { x: place(x) },
            fault => fault,
        })?;
        if !(place(ends[0]).is_finite() && place(ends[1]).is_finite()) {
            Err(Fault::BeyondFloats)
        } else if !(self.scale * spread > FEWEST_FLOATS * ulp(place(centre))) {
            Err(Fault::Precision { x: place(centre) })
        } else {
            self.draw::<S, R>(rng)
        }
    }
}

impl Counted<Poisson> {
    /// One draw, whatever its mean is. Its shift must be served.
    #[inline]
    pub fn draw_or_refuse<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<i128, Fault> {
        match self.law.mean {
            _ if self.law.is_served() => self.draw::<S, R>(rng),
            x @ 0.0..f64::INFINITY => Err(Fault::Precision { x }),
            _ => Err(Fault::Improper),
        }
    }
}
