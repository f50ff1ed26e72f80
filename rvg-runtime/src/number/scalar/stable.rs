//! Special functions, in forms that stay accurate far out.

pub use super::log_gamma::{digamma, ln_gamma, tetragamma, trigamma};
pub use super::logistic::{sigmoid, softplus};
use super::math::{exp, exp_m1, ln, ln_1p};
use core::f64::consts::FRAC_2_SQRT_PI;

#[inline]
pub fn ln_add_exp(a: f64, b: f64) -> f64 {
    let top = if a > b { a } else { b };
    if top.is_infinite() { top } else { top + softplus(-(a - b).abs()) }
}

/// ln|eˣ − 1|.
pub fn ln_abs_exp_m1(x: f64) -> f64 {
    if x.abs() > 1.0 { x.max(0.0) + ln_1p(-exp(-x.abs())) } else { ln(exp_m1(x).abs()) }
}

/// From here on, Laplace's continued fraction for erfc converges in 40 terms.
const FAR: f64 = 3.0;

/// `inverse_mills(x) / 2 - x`, without the cancellation.
fn excess(x: f64) -> f64 {
    if x > 1e9 {
        return 0.5 / x;
    }
    // As a numerator and a denominator, since each division would wait for the last.
    let terms = (1..6 + (105.0 / x) as u8).rev().map(f64::from);
    let (above, below) = terms.fold((0.0, 1.0), |(above, below), k| (0.5 * k * below, x * below + above));
    above / below
}

/// −(ln erfc)′, which rises from 0.
pub fn inverse_mills(x: f64) -> f64 {
    if x < FAR { FRAC_2_SQRT_PI * exp(-x * x) / libm::erfc(x) } else { 2.0 * (x + excess(x)) }
}

/// The slope of `inverse_mills`, which rises from 0 to 2.
pub fn inverse_mills_slope(x: f64) -> f64 {
    if x.abs() > 1e100 {
        return 1.0 + x.signum();
    }
    if x < FAR {
        let ratio = inverse_mills(x);
        return ratio * (ratio - 2.0 * x);
    }
    let excess = excess(x);
    4.0 * (x + excess) * excess
}

pub fn ln_erfc(x: f64) -> f64 {
    if x < 0.5 {
        ln_1p(-libm::erf(x))
    } else if x < 20.0 {
        ln(libm::erfc(x))
    } else {
        -x * x - ln(inverse_mills(x) / FRAC_2_SQRT_PI)
    }
}
