//! One piece of a hat: a line after the transformation T_c.

use crate::draw::storage::record::record;
use crate::number::floats::ulp;
use crate::number::math::{exp, exp_m1, ln, ln_1p};
use crate::number::power::Power;

record! {
    /// A piece that falls from `top`, in the direction of `width`.
    pub struct Piece {
        pub top: f64,
        /// Negative if the piece lies to the left of its top.
        pub width: f64,
        /// −|h′| at the top.
        pub rate: f64,
        pub height: f64,
    }
}

/// A line through the point (`x`, `h`), on the scale of h.
#[derive(Clone, Copy)]
pub struct Tangent {
    pub x: f64,
    pub h: f64,
    pub slope: f64,
}

/// A piece that falls by less than this is flat to the last bit.
const FLAT: f64 = 1e-17;
/// Past this fall, 1 − e^(−fall) rounds to 1.
const WHOLE_FALL: f64 = 40.0;
/// Past this fall, 1 − e^(−fall) loses under two digits, and `exp` is quicker than `exp_m1`.
const CLEAR_FALL: f64 = 0.01;
/// How far [`over_log`] is good to the last bit.
const SERIES_REACH: f64 = 0.25;
/// Rounding moves a draw by under a float, and the user's own arithmetic on it by a few more.
const ROUNDED_FLOATS: f64 = 4.0;

impl Piece {
    /// The part over `ends` of a line. Its height is e^h at x.
    #[inline]
    pub fn along(power: Power, line: Tangent, ends: [f64; 2]) -> Self {
        Self::rising(power, line, ends, |z| exp(line.h + power.log_growth(z)))
    }

    /// `along` for c = −½, given e^(−h/2).
    #[inline]
    pub fn along_root(line: Tangent, root: f64, ends: [f64; 2]) -> Self {
        Self::rising(Power::ROOT, line, ends, |z| Power::ROOT.growth(z) / (root * root))
    }

    #[inline(always)]
    fn rising(
        power: Power,
        Tangent { x, h, slope }: Tangent,
        ends: [f64; 2],
        height: impl Fn(f64) -> f64,
    ) -> Self {
        let (top, width) =
            if slope > 0.0 { (ends[1], ends[0] - ends[1]) } else { (ends[0], ends[1] - ends[0]) };
        let z = if slope == 0.0 { 0.0 } else { slope * (top - x) };
        // Rounding must not bring the line under the curve, however far it is extended.
        let z = z + 4.0 * f64::EPSILON * (z.abs() + h.abs());
        let rate = slope.abs() / (1.0 + power.0 * z);
        Self { top, width, rate: if rate * width.abs() < FLAT { 0.0 } else { rate }, height: height(z) }
    }

    #[inline]
    pub fn area(self, power: Power) -> f64 {
        let (width, rate, c) = (self.width.abs(), self.rate, power.0);
        let span = if rate == 0.0 {
            width
        } else if power == Power::ROOT {
            1.0 / (1.0 / width + 0.5 * rate)
        } else if power == Power::LOG {
            let fall = rate * width;
            (if fall > WHOLE_FALL {
                1.0
            } else if fall > CLEAR_FALL {
                1.0 - exp(-fall)
            } else {
                -exp_m1(-fall)
            }) / rate
        } else {
            -exp_m1((1.0 + c) * power.log_growth(-rate * width)) / (rate * (1.0 + c))
        };
        self.height * span
    }

    /// The point at which the area from the top is `span` × `height`, and the fraction of `height` left there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate(self, power: Power, span: f64) -> (f64, f64) {
        let used = span * self.rate;
        let (distance, left) = if power == Power::ROOT {
            let base = 1.0 - 0.5 * used;
            (span / base, base * base)
        } else if power == Power::LOG {
            // In a refined hull nearly every piece is this short, and a series is quicker than a logarithm.
            let distance =
                if used < SERIES_REACH { span * over_log(used) } else { -ln_1p(-used) / self.rate };
            (distance, 1.0 - used)
        } else {
            along_any_power(power, self.rate, span)
        };
        (self.top + distance.copysign(self.width), left)
    }

    /// How far the rounding of `x` alone can move h from this piece.
    #[inline]
    pub fn blur(self, x: f64) -> f64 {
        ROUNDED_FLOATS * ulp(x) * self.rate
    }

    /// The logarithm of the height at `x`, if the piece lies over it.
    pub fn log_height(self, power: Power, x: f64) -> Option<f64> {
        let distance = (x - self.top) * self.width.signum();
        let over = (0.0..=self.width.abs()).contains(&distance);
        over.then(|| ln(self.height) + power.log_growth(-self.rate * distance))
    }
}

/// −ln(1 − z) / z for z from 0 to ¼, as 2·artanh(z / (2 − z)) / z.
#[inline(always)]
fn over_log(z: f64) -> f64 {
    let inverse = 1.0 / (2.0 - z);
    let s = (z * inverse) * (z * inverse);
    let (square, pair) = (s * s, |k: f64| 2.0 / k + s * (2.0 / (k + 2.0)));
    let fourth = square * square;
    inverse
        * ((pair(1.0) + square * pair(5.0))
            + fourth * ((pair(9.0) + square * pair(13.0)) + fourth * (2.0 / 17.0)))
}

/// The distance and the fraction of [`Piece::locate`], for the powers that need a logarithm and exponentials.
#[inline(never)]
fn along_any_power(power: Power, rate: f64, span: f64) -> (f64, f64) {
    if rate == 0.0 {
        return (span, 1.0);
    }
    let log_left = ln_1p(-(span * rate) * (1.0 + power.0)) / (1.0 + power.0);
    (-power.rise(log_left) / rate, exp(log_left))
}
