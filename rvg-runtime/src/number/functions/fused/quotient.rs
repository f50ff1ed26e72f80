//! Quotients by u that are 0 / 0 at zero, as in the likelihood of a Box–Cox power or of a Pareto shape. Each of them
//! and of their derivatives is monotone.

use super::Order;
use crate::number::math::{exp, exp_m1, ln, ln_1p};

/// Within this of zero, a derivative is summed as a series.
const SMALL_EXPONENT: f64 = 1.0;
const SMALL_SHARE: f64 = 0.2;
/// Their terms reach the last digit there.
const TERMS: usize = 24;

/// 1 / k, from k = 1.
const INVERSES: [f64; TERMS + 3] = {
    let (mut inverses, mut k) = ([0.0; TERMS + 3], 0);
    while k < inverses.len() {
        inverses[k] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    inverses
};

/// (e^(c·u) − 1) / u, or its first or second derivative.
#[inline(always)]
pub fn exp_over(order: Order, u: f64, c: f64) -> f64 {
    let z = (c * u).clamp(-1e100, 1e100);
    let series = |n: usize| (0..TERMS - 4).rev().fold(0.0, |sum, k| INVERSES[k + n] + sum * z * INVERSES[k]);
    // (eᶻ·factor − constant) / uⁿ, where eᶻ alone may overflow.
    let far = |factor: f64, constant: f64, power: f64, n: f64| match z {
        ..600.0 => (exp(z) * factor - constant) / power,
        _ => (exp(z - n * ln(u.abs().min(f64::MAX))) * factor).copysign(power),
    };
    match order {
        Order::Value if z.abs() < f64::EPSILON => c,
        Order::Value if z < 600.0 => exp_m1(z) / u,
        Order::Value => far(1.0, 1.0, u, 1.0),
        Order::Slope if z.abs() < SMALL_EXPONENT => c * c * series(1),
        Order::Slope => far(z - 1.0, -1.0, u * u, 2.0),
        _ if z.abs() < SMALL_EXPONENT => c * c * c * series(2),
        _ => far((z - 2.0) * z + 2.0, 2.0, u * u * u, 3.0),
    }
}

/// ln(1 + c·u) / u likewise, for c·u > −1.
#[inline(always)]
pub fn ln_over(order: Order, u: f64, c: f64) -> f64 {
    let z = (c * u).min(f64::MAX);
    let (share, ratio) = (z / (1.0 + z), c / (1.0 + z));
    let series = |n: usize| (0..TERMS).rev().fold(0.0, |sum, k| INVERSES[k + n] + sum * share);
    match order {
        Order::Value if z.abs() < f64::EPSILON => c,
        Order::Value => ln_1p(z) / u,
        Order::Slope if share.abs() < SMALL_SHARE => -ratio * ratio * series(1),
        Order::Slope => (share - ln_1p(z)) / (u * u),
        _ if share.abs() < SMALL_SHARE => 2.0 * ratio * ratio * ratio * series(2),
        _ => (2.0 * (ln_1p(z) - share) - share * share) / (u * u * u),
    }
}
