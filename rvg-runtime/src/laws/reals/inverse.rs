//! Inversion in closed form, on any range (Devroye 1986, chapter II.2). A link takes z to a level whose law is a cut
//! exponential one, which for a rate of 0 is uniform.

use crate::laws::decay::Decay;
use crate::laws::law::{Anchor, Law, Positive, is_bounded, is_moderate};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::bit_ln;
use crate::number::math::{asin, atan, cos, exp_m1, ln, ln_1p, sin, sqrt, tan};
use rand_core::Rng;

/// A level may be this many times the spread of the levels, which costs 10 of its bits. The general routes draw a sliver.
const MOST_LEVEL: f64 = 1e3;

/// A function of z that is monotone over the range.
pub trait Link: Copy {
    /// Its value.
    fn level(self, z: f64) -> f64;
    /// Its inverse.
    fn z(self, level: f64) -> f64;
    /// Its slope.
    fn slope(self, z: f64) -> f64;
}

macro_rules! links {
    ($($(#[$doc:meta])* $name:ident |$v:ident| $level:expr, $inverse:expr, $slope:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name;

        impl Link for $name {
            #[inline(always)]
            fn level(self, $v: f64) -> f64 {
                $level
            }

            #[inline(always)]
            fn z(self, $v: f64) -> f64 {
                $inverse
            }

            fn slope(self, $v: f64) -> f64 {
                let _ = $v;
                $slope
            }
        }
    )*};
}

links! {
    /// z.
    Identity |v| v, v, 1.0;
    /// atan z.
    Arctangent |v| atan(v), tan(v), 1.0 / (1.0 + v * v);
    /// sin z, within a quarter of a turn of 0.
    Sine |v| sin(v), asin(v.clamp(-1.0, 1.0)), cos(v);
    /// 1 − cos z, over the first half of a turn.
    Versine |v| 2.0 * sin(0.5 * v) * sin(0.5 * v), 2.0 * asin(sqrt(0.5 * v.clamp(0.0, 2.0))), sin(v);
}

/// ln(1 + slope·z).
#[derive(Clone, Copy, Debug)]
pub struct Logarithm {
    /// Of either sign.
    pub slope: f64,
}

impl Link for Logarithm {
    #[inline(always)]
    fn level(self, z: f64) -> f64 {
        ln_1p(self.slope * z)
    }

    #[inline(always)]
    fn z(self, level: f64) -> f64 {
        exp_m1(level) / self.slope
    }

    fn slope(self, z: f64) -> f64 {
        self.slope / (1.0 + self.slope * z)
    }
}

/// e^(−rate·level(z))·|level′(z)|.
#[derive(Clone, Copy, Debug)]
pub struct Inverse<L> {
    /// The link.
    pub law: L,
    /// Of either sign, or zero.
    pub rate: f64,
    /// The least z.
    pub lower: f64,
    /// The largest.
    pub upper: f64,
}

impl<L: Link> Inverse<L> {
    /// The level where the density of the levels is highest, the way from there, and the law of the distance.
    #[inline(always)]
    fn oriented(&self) -> (f64, f64, Decay) {
        let (first, last) = (self.law.level(self.lower), self.law.level(self.upper));
        let (way, decay) =
            ((last - first).signum(), Decay { rate: self.rate.abs(), width: (last - first).abs() });
        if self.rate * way < 0.0 { (last, -way, decay) } else { (first, way, decay) }
    }
}

impl<L: Link> Law for Inverse<L> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let (start, way, decay) = self.oriented();
        let is_within = |end: f64| end.abs() < 1e200;
        (self.lower < self.upper)
            & is_bounded(self.rate)
            & is_moderate(decay.spread())
            & (start.abs() < MOST_LEVEL * decay.spread())
            && ((is_within(self.lower) & is_within(self.upper))
                || is_within(self.law.z(start + way * decay.reach())))
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (start, way, decay) = self.oriented();
        scale * self.law.z(start + way * decay.draw(source))
    }

    fn anchor(&self) -> Anchor {
        let (start, way, decay) = self.oriented();
        let distance = 0.5 * decay.spread();
        let z = self.law.z(start + way * distance);
        Anchor { z, ln_pdf: ln(self.law.slope(z).abs() / decay.area()) - decay.rate * distance }
    }
}

impl<L: Link> Positive for Inverse<L> {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        self.is_served() & (self.lower >= 0.0)
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        ln(self.draw(1.0, source).abs())
    }

    /// Only one end can be 0 or ∞ and have mass near it, and its density there is level.
    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        let (start, way, decay) = self.oriented();
        let ends = [
            self.law.z(start + way * 1e-16 * decay.spread()),
            self.law.z(start + way * (1.0 - 2e-16) * decay.reach()),
        ];
        let [least, most] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
        [if least > 0.0 { -bit_ln(least) } else { f64::INFINITY }, bit_ln(1.1 * most)]
    }
}
