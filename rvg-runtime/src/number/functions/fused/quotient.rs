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

/// ln((eᵘ − 1) / u), or its first or second derivative. The second falls to both sides of zero.
#[inline(always)]
pub fn ln_exp_over(order: Order, u: f64) -> f64 {
    /// B₂ₖ / (2k)!, from k = 1.
    const BERNOULLI: [f64; 11] = [
        0.08333333333333333,
        -0.001388888888888889,
        3.306878306878307e-05,
        -8.267195767195768e-07,
        2.08767569878681e-08,
        -5.284190138687493e-10,
        1.3382536530684679e-11,
        -3.3896802963225827e-13,
        8.586062056277845e-15,
        -2.174868698558062e-16,
        5.5090028283602295e-18,
    ];
    let series = |factor: fn(f64) -> f64| {
        let term = |k: usize| BERNOULLI[k] * factor(2.0 * (k + 1) as f64);
        (0..BERNOULLI.len()).rev().fold(0.0, |sum, k| term(k) + sum * (u * u))
    };
    let (size, is_small) = (u.abs(), u.abs() < SMALL_EXPONENT);
    let decay = || exp(-size.min(700.0));
    match order {
        Order::Value if is_small => u * (0.5 + u * series(|n| 1.0 / n)),
        Order::Value if u == f64::INFINITY => u,
        Order::Value => u.max(0.0) + ln((1.0 - decay()) / size),
        Order::Slope if is_small => 0.5 + u * series(|_| 1.0),
        Order::Slope if u > 0.0 => 1.0 / (1.0 - decay()) - 1.0 / size,
        Order::Slope => 1.0 / size - decay() / (1.0 - decay()),
        Order::Curve if is_small => series(|n| n - 1.0),
        Order::Curve => 1.0 / (u * u) - decay() / ((1.0 - decay()) * (1.0 - decay())),
        Order::LogSlope | Order::LogCurve => f64::NAN,
    }
}
