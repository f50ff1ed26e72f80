//! The laws with no shape parameter. Each is one draw from a table of boxes (after Ahrens 1995).

use crate::laws::law::{Anchor, Law, Positive, RARE};
use crate::laws::shape::Shape;
use crate::laws::source::{Shapes, Source};
use crate::number::math::{atan, ln};
use core::f64::consts::{E, FRAC_2_SQRT_PI, PI, SQRT_2, TAU};
use rand_core::Rng;

/// A shape whose density is greatest at zero.
pub trait Peaked: Law {
    /// Its area, if its height there is 1.
    const AREA: f64;
}

macro_rules! baked {
    ($($name:ident { reach: $reach:expr, at: $z:expr, ln_pdf: $ln_pdf:expr, area: $area:expr $(, cdf: |$at:ident| $cdf:expr)? })*) => {$(
        #[doc = concat!("The shape [`Shapes::", stringify!($name), "`].")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name;

        impl Peaked for $name {
            const AREA: f64 = $area;
        }

        impl Law for $name {
            #[inline(always)]
            fn is_served(&self) -> bool {
                true
            }

            #[inline(always)]
            fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
                scale * source.baked::<S::$name>(Shape::$name)
            }

            fn anchor(&self) -> Anchor {
                Anchor { z: $z, ln_pdf: $ln_pdf }
            }

            $(fn cdf(&self, $at: f64) -> f64 {
                $cdf
            })?

            #[inline(always)]
            fn reach(&self) -> [f64; 2] {
                $reach
            }
        }
    )*};
}

/// The logarithm of [`RARE`], rounded up.
const LN_RARE: f64 = 3.6;

baked! {
    Normal { reach: [8.5; 2], at: 0.0, ln_pdf: -0.5 * ln(TAU), area: 2.0 * SQRT_2 / FRAC_2_SQRT_PI, cdf: |z| 0.5 * libm::erfc(-z / SQRT_2) }
    Exponential { reach: [0.0, RARE], at: 1.0, ln_pdf: -1.0, area: 1.0 }
    Gumbel { reach: [LN_RARE, RARE], at: 0.0, ln_pdf: -1.0, area: E }
    Cauchy { reach: [f64::INFINITY; 2], at: 0.0, ln_pdf: -ln(PI), area: PI, cdf: |z| 0.5 + atan(z) / PI }
    Logistic { reach: [RARE; 2], at: 0.0, ln_pdf: -ln(4.0), area: 4.0 }
    Laplace { reach: [RARE; 2], at: 0.0, ln_pdf: -ln(2.0), area: 2.0 }
}

impl Positive for Exponential {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        true
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        -source.baked::<S::Gumbel>(Shape::Gumbel)
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        [RARE, LN_RARE]
    }
}
