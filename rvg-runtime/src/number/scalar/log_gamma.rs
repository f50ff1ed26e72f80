//! ln Γ and its derivatives, by Stirling's series.

use super::math::{cos, ln, sin, tan};
use core::f64::consts::PI;

/// From here on, the series are good to the last digit.
pub const FAR: f64 = 10.0;
pub const HALF_LN_TAU: f64 = 0.918_938_533_204_672_8;

/// The Bernoulli numbers B₂, B₄, …
const BERNOULLI: [f64; 8] =
    [1. / 6., -1. / 30., 1. / 42., -1. / 30., 5. / 66., -691. / 2730., 7. / 6., -3617. / 510.];

/// Bₙ times a weight for each n.
macro_rules! weighted {
    (|$n:ident| $weight:expr) => {{
        let (mut terms, mut k) = (BERNOULLI, 0);
        while k < terms.len() {
            let $n = (2 * k + 2) as f64;
            (terms[k], k) = (terms[k] * ($weight), k + 1);
        }
        terms
    }};
}

/// The terms of the series for ln Γ and for each derivative.
pub const TERMS: [[f64; 8]; 4] =
    [weighted!(|n| 1.0 / (n * (n - 1.0))), weighted!(|n| 1.0 / n), BERNOULLI, weighted!(|n| n + 1.0)];

/// The sum of each term k over z^2k, given 1/z.
#[inline]
pub fn series(inverse: f64, terms: &[f64; 8]) -> f64 {
    let ([a, b, c, d, e, f, g, h], square) = (*terms, inverse * inverse);
    let fourth = square * square;
    ((a + b * square) + (c + d * square) * fourth)
        + ((e + f * square) + (g + h * square) * fourth) * (fourth * fourth)
}

/// What Stirling's formula leaves of ln Γ(z).
#[inline]
pub fn remainder(z: f64) -> f64 {
    series(1.0 / z, &TERMS[0]) * (1.0 / z)
}

/// ln z − ψ(z) − 1/2z and ψ′(z) − 1/z − 1/2z², given 1/z.
#[inline]
pub fn remainder_slopes(inverse: f64) -> [f64; 2] {
    let square = inverse * inverse;
    [series(inverse, &TERMS[1]) * square, series(inverse, &TERMS[2]) * square * inverse]
}

/// The sums of 1 / (x + j) and of its square, for j under [`FAR`]. Terms from both ends share a division.
#[inline]
fn steps_to_far(x: f64) -> [f64; 2] {
    let (product, sum) = (x * (x + 9.0), 2.0 * x + 9.0);
    let [a, b, c, d, e] = [
        1.0 / product,
        1.0 / (product + 8.0),
        1.0 / (product + 14.0),
        1.0 / (product + 18.0),
        1.0 / (product + 20.0),
    ];
    let squares = |inverse: f64| (sum * sum * inverse - 2.0) * inverse;
    [sum * (a + ((b + c) + (d + e))), squares(a) + ((squares(b) + squares(c)) + (squares(d) + squares(e)))]
}

/// ψ(x) and ψ′(x), from [`FAR`] on.
#[inline]
fn far_slopes(x: f64) -> [f64; 2] {
    let (inverse, [slope, curve]) = (1.0 / x, remainder_slopes(1.0 / x));
    [ln(x) - 0.5 * inverse - slope, inverse * (1.0 + 0.5 * inverse) + curve]
}

#[inline]
pub fn ln_gamma(x: f64) -> f64 {
    if x >= FAR { (x - 0.5) * (ln(x) - 1.0) + (HALF_LN_TAU - 0.5 + remainder(x)) } else { libm::lgamma(x) }
}

/// [`remainder`], for any x above zero.
#[inline]
pub fn stirling_error(x: f64) -> f64 {
    if x >= FAR { remainder(x) } else { libm::lgamma(x) - ((x - 0.5) * ln(x) - x + HALF_LN_TAU) }
}

#[inline]
pub fn digamma(x: f64) -> f64 {
    if x >= FAR { far_slopes(x)[0] } else { near_digamma(x) }
}

#[inline]
pub fn trigamma(x: f64) -> f64 {
    if x >= FAR { far_slopes(x)[1] } else { near_trigamma(x) }
}

fn near_digamma(x: f64) -> f64 {
    if x < 0.0 {
        digamma(1.0 - x) - PI / tan(PI * (x % 1.0))
    } else {
        far_slopes(x + FAR)[0] - steps_to_far(x)[0]
    }
}

fn near_trigamma(x: f64) -> f64 {
    if x < 0.0 {
        let ratio = PI / sin(PI * (x % 1.0));
        return ratio * ratio - trigamma(1.0 - x);
    }
    far_slopes(x + FAR)[1] + steps_to_far(x)[1]
}

/// The slope of `trigamma`.
pub fn tetragamma(mut x: f64) -> f64 {
    if x < 0.0 {
        let angle = PI * (x % 1.0);
        let ratio = PI / sin(angle);
        return tetragamma(1.0 - x) - 2.0 * ratio * ratio * ratio * cos(angle);
    }
    let mut shift = 0.0;
    while x < 1.5 * FAR {
        shift += 2.0 / (x * x * x);
        x += 1.0;
    }
    -shift - (1.0 + (1.0 + series(1.0 / x, &TERMS[3]) / x) / x) / x / x
}
