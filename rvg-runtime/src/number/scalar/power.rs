//! The transformations T_c, under which a density may be concave.

use super::math::{exp, exp_m1, ln_1p};

/// The transformation T_c, by its c in (−1, 0]. A line in it has the shape (1 + c·z)^(1/c), or e^z.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Power(pub f64);

impl Power {
    pub const LOG: Self = Self(0.0);
    pub const ROOT: Self = Self(-0.5);

    /// The factor by which a line grows where a straight h would rise by `z`.
    #[inline]
    pub fn growth(self, z: f64) -> f64 {
        if self == Self::ROOT {
            let base = (1.0 - 0.5 * z).max(0.0);
            1.0 / (base * base)
        } else {
            exp(self.log_growth(z))
        }
    }

    #[inline]
    pub fn log_growth(self, z: f64) -> f64 {
        if self == Self::LOG { z } else { ln_1p((self.0 * z).max(-1.0)) / self.0 }
    }

    /// The inverse of `log_growth`.
    #[inline]
    pub fn rise(self, change: f64) -> f64 {
        if self == Self::LOG { change } else { exp_m1(self.0 * change) / self.0 }
    }

    /// Whether the middle one of three points (x, h) lies under the chord of the others, beyond rounding.
    pub fn dips(self, [a, middle, b]: [(f64, f64); 3]) -> bool {
        let (high, low) = if a.1 > b.1 { (a, b) } else { (b, a) };
        let chord =
            high.1 + self.log_growth(self.rise(low.1 - high.1) * ((middle.0 - high.0) / (low.0 - high.0)));
        middle.1 < chord - allowance(low.1)
    }
}

/// How far h may pass a bound before that counts as a violation and not as rounding.
#[inline]
pub fn allowance(h: f64) -> f64 {
    1e-6 + 1e-13 * h.abs()
}
