//! The beta and beta prime laws, as ratios of two gamma draws (Devroye 1986, chapter IX.4).

use crate::laws::gamma::Gamma;
use crate::laws::law::{Anchor, LN_LARGEST_DRAW, Law, MOST_SHIFT, Positive, is_moderate, scaled_exp};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::lesser;
use crate::number::ln_beta;
use crate::number::math::{ln, ln_1p};
use crate::number::stable::ln_add_exp;
use core::hint::select_unpredictable;
use rand_core::Rng;

/// z^(a − 1) / (1 + z)^(a + b).
#[derive(Clone, Copy, Debug)]
pub struct BetaPrime {
    /// Above zero.
    pub a: f64,
    /// Above zero.
    pub b: f64,
}

/// top / bottom·e^exponent.
struct Ratio {
    top: f64,
    bottom: f64,
    exponent: f64,
}

impl BetaPrime {
    #[inline(always)]
    fn gammas(&self) -> [Gamma; 2] {
        [Gamma { shape: self.a }, Gamma { shape: self.b }]
    }

    #[inline(always)]
    fn ratio<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Ratio {
        let [top, bottom] = self.gammas();
        let (top, bottom) = (top.split(source), bottom.split(source));
        Ratio { top: top.factor, bottom: bottom.factor, exponent: top.exponent - bottom.exponent }
    }

    #[inline(always)]
    fn has_exponent(&self) -> bool {
        self.a < 1.0 || self.b < 1.0
    }
}

impl Law for BetaPrime {
    #[inline(always)]
    fn is_served(&self) -> bool {
        /// From here on, the reach is within [`LN_LARGEST_DRAW`] for every `a`.
        const LEAST_B: f64 = 40.0 / LN_LARGEST_DRAW;
        self.is_proper() & (self.b > LEAST_B)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let Ratio { top, bottom, exponent } = self.ratio(source);
        let plain = scale * top / bottom;
        if self.has_exponent() { scaled_exp(plain, exponent) } else { plain }
    }

    fn anchor(&self) -> Anchor {
        let (Self { a, b }, z) = (*self, (self.a + 1.0) / (self.b + 1.0));
        Anchor { z, ln_pdf: -a * ln_1p(1.0 / z) - b * ln_1p(z) - ln(z) - ln_beta(a, b) }
    }
}

impl Positive for BetaPrime {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        let [top, bottom] = self.gammas();
        top.is_proper() & bottom.is_proper()
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        let Ratio { top, bottom, exponent } = self.ratio(source);
        ln(top / bottom) + exponent
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        let [top, bottom] = self.gammas();
        let (top, bottom) = (top.ln_reach(), bottom.ln_reach());
        [top[0] + bottom[1], top[1] + bottom[0]]
    }
}

/// z^(a − 1)·(1 − z)^(b − 1).
#[derive(Clone, Copy, Debug)]
pub struct Beta {
    /// Above zero.
    pub a: f64,
    /// Above zero.
    pub b: f64,
}

impl Beta {
    /// The law of z / (1 − z).
    #[inline(always)]
    fn odds(&self) -> BetaPrime {
        BetaPrime { a: self.a, b: self.b }
    }

    /// The distance of `width` times a draw from its nearer end, and a number that is below zero if that is the lower one.
    /// A `bool` would be compiled to a branch that no one can predict.
    #[inline(always)]
    fn near_end<S: Shapes, R: Rng + ?Sized>(&self, width: f64, source: &mut Source<S, R>) -> (f64, f64) {
        let Ratio { mut top, bottom, exponent } = self.odds().ratio(source);
        if self.odds().has_exponent() {
            if exponent.abs() > LN_LARGEST_DRAW {
                let factor = if exponent < 0.0 { top / bottom } else { bottom / top };
                return (scaled_exp(width * factor, -exponent.abs()), exponent);
            }
            top = scaled_exp(top, exponent);
        }
        (width * lesser(top, bottom) / (top + bottom), top - bottom)
    }
}

impl Law for Beta {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.is_proper()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (distance, side) = self.near_end(scale, source);
        select_unpredictable(side < 0.0, distance, scale - distance)
    }

    fn anchor(&self) -> Anchor {
        let Anchor { z, ln_pdf } = self.odds().anchor();
        Anchor { z: z / (1.0 + z), ln_pdf: ln_pdf + 2.0 * ln_1p(z) }
    }
}

impl Positive for Beta {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        self.odds().is_proper()
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        match self.odds().ln_draw(source) {
            ln_odds if ln_odds.is_nan() => ln_odds,
            ln_odds => -ln_add_exp(0.0, -ln_odds),
        }
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        [1.0 + self.odds().ln_reach()[0], 0.0]
    }
}

/// A beta law between two ends. A draw is measured from the nearer, so that a pole at either keeps its digits.
#[derive(Clone, Copy, Debug)]
pub struct BetaBetween {
    /// The law from 0 to 1.
    pub law: Beta,
    /// Where 0 goes.
    pub lower: f64,
    /// Where 1 goes.
    pub upper: f64,
}

impl Law for BetaBetween {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let width = self.upper - self.lower;
        self.law.is_served() & is_moderate(width) & (self.lower.abs() < MOST_SHIFT * width)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (distance, side) = self.law.near_end(self.upper - self.lower, source);
        scale * select_unpredictable(side < 0.0, self.lower + distance, self.upper - distance)
    }

    fn anchor(&self) -> Anchor {
        let (Anchor { z, ln_pdf }, width) = (self.law.anchor(), self.upper - self.lower);
        Anchor { z: self.lower + width * z, ln_pdf: ln_pdf - ln(width) }
    }
}
