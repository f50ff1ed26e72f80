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

/// From here on, Laplace's continued fraction for erfc converges in `excess`'s 40 terms.
const FAR: f64 = 3.0;

/// `inverse_mills(x) / 2 - x`, without the cancellation.
fn excess(x: f64) -> f64 {
    (1..=40).rev().fold(0.0, |tail, k| 0.5 * f64::from(k) / (x + tail))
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
    inverse_mills(x) * if x < FAR { inverse_mills(x) - 2.0 * x } else { 2.0 * excess(x) }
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
