//! The logarithms of the regularised incomplete gamma and beta functions.
//!
//! The smaller tail is computed, and the other follows. The slope r of either is a density f over a tail, and so
//! r′ = r·(f′/f − r).

use super::{around, ln_gamma_1p, monotone};
use crate::number::math::{exp, ln, ln_1p, sqrt};
use crate::number::stable::ln_abs_exp_m1;
use crate::number::{Fused, Interval, Order, Real, ln_beta};

const INFINITY: f64 = f64::INFINITY;
/// Near the mean, a value takes some ten times the root of the shape in terms.
pub const LARGEST_SHAPE: f64 = 1e9;

/// `first` + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `link(k)` gives aₖ and bₖ.
fn continued_fraction(first: f64, link: &dyn Fn(f64) -> [f64; 2]) -> f64 {
    const MOST_LINKS: u32 = 1_000_000;
    let nonzero = |value: f64| if value.abs() < 1e-150 { 1e-150 } else { value };
    let (mut value, mut upper, mut lower) = (first, first, 0.0);
    let mut settled = false;
    for k in 1..MOST_LINKS {
        let [a, b] = link(f64::from(k));
        (upper, lower) = (nonzero(b + a / upper), 1.0 / nonzero(b + a * lower));
        value *= upper * lower;
        // Odd and even links may differ greatly in size.
        let is_still = (upper * lower - 1.0).abs() <= 2.0 * f64::EPSILON;
        if is_still && settled {
            return value;
        }
        settled = is_still;
    }
    f64::NAN
}

/// The logarithm of a tail, and its slope.
#[derive(Clone, Copy)]
struct Tail {
    log: f64,
    slope: f64,
}

/// ln(uᵃ·e⁻ᵘ / Γ(a)), which is u times the density.
fn gamma_front(a: f64, u: f64) -> f64 {
    if a < 10.0 {
        return a * ln(u) - u - libm::lgamma(a);
    }
    let log = if (u - a).abs() < 0.5 * a { ln_1p((u - a) / a) } else { ln(u) - ln(a) };
    a * log - (u - a) - a.fused(Fused::Stirling, Order::Value, 0.0)
}

/// The lower tail if `side` is 0, and the upper if it is 1.
fn gamma_tail(a: f64, u: f64, side: usize) -> Tail {
    if u == 0.0 {
        let lower = Tail { log: -INFINITY, slope: INFINITY };
        return [lower, Tail { log: 0.0, slope: -Real::pow(0.0, a - 1.0) }][side];
    } else if u == INFINITY {
        return [Tail { log: 0.0, slope: 0.0 }, Tail { log: -INFINITY, slope: -1.0 }][side];
    }
    let (front, computed) = (gamma_front(a, u), usize::from(u >= a + 1.0));
    let tail = if computed == 1 {
        let link = |k: f64| [k * (a - k), u - a + 2.0 * k + 1.0];
        let fraction = if u > 1e30 { u } else { continued_fraction(u - a + 1.0, &link) };
        Tail { log: front - ln(fraction), slope: -fraction / u }
    } else if a < 1.0 {
        // Every part of this is of the order of a, so the upper tail keeps its digits.
        let (mut term, mut sum, mut k) = (1.0f64, 0.0, 1.0);
        while term.abs() > 1e-18 {
            term *= -u / k;
            (sum, k) = (sum + term / (a + k), k + 1.0);
        }
        let log = a * ln(u) - ln_gamma_1p(a) + ln_1p(a * sum);
        Tail { log, slope: a * exp(-u) / (1.0 + a * sum) / u }
    } else {
        let (mut term, mut sum, mut k) = (1.0, 0.0, 1.0);
        while term > 1e-19 * sum {
            (sum, term, k) = (sum + term, term * (u / (a + k)), k + 1.0);
        }
        Tail { log: front + ln(sum / a), slope: a / sum / u }
    };
    if side == computed {
        return tail;
    }
    let log = ln_abs_exp_m1(tail.log);
    Tail { log, slope: [1.0, -1.0][side] * exp(front - log - ln(u)) }
}

fn gamma_curve<T: Real>(a: f64, u: T, slope: T) -> T {
    slope * (u.pow(-1.0).scale(a - 1.0) - T::of(1.0) - slope)
}

pub fn gamma_at(order: Order, a: f64, u: f64, side: usize) -> f64 {
    let Tail { log, slope } = gamma_tail(a, u, side);
    match order {
        Order::Value => log,
        Order::Slope => slope,
        _ => gamma_curve(a, u, slope),
    }
}

/// Both slopes are monotone: the lower tail is log-concave, and so is the upper unless a < 1, when it is log-convex.
pub fn gamma_over(order: Order, a: f64, u: Interval, side: usize) -> Interval {
    let floor = 4.0 + sqrt(a);
    if order == Order::Value {
        return monotone(u, &|u| around(gamma_tail(a, u, side).log, floor)).on_side(-1.0);
    }
    let slope_at = |u: f64| {
        let slope = gamma_tail(a, u, side).slope;
        around(slope, (slope.abs() * floor).min(f64::MAX))
    };
    let slope = monotone(u, &slope_at).on_side([1.0, -1.0][side]);
    let curve_sign = if side == 1 && a < 1.0 { 1.0 } else { -1.0 };
    if order == Order::Slope { slope } else { gamma_curve(a, u, slope).on_side(curve_sign) }
}

/// Whether the continued fraction of the lower tail is the quicker.
fn is_lower([a, b]: [f64; 2], u: f64) -> bool {
    u < (a + 1.0) / (a + b + 2.0)
}

/// The logarithm of the lower tail, and u·(1 − u) times its slope, which falls from a to 0.
fn beta_tail([a, b]: [f64; 2], u: f64) -> Tail {
    let fraction = |a: f64, b: f64, u: f64| {
        let link = |k: f64| {
            let m = 0.5 * (k - k % 2.0);
            let top = if k % 2.0 == 0.0 { m * (b - m) } else { -(a + m) * (a + b + m) };
            [top / ((a + (k - 1.0)) * (a + k)) * u, 1.0]
        };
        a * continued_fraction(1.0, &link)
    };
    let front = a * ln(u) + b * ln_1p(-u) - ln_beta(a, b);
    if is_lower([a, b], u) {
        let slope = fraction(a, b, u);
        return Tail { log: front - ln(slope), slope };
    }
    let log = ln_abs_exp_m1((front - ln(fraction(b, a, 1.0 - u))).min(0.0));
    Tail { log, slope: exp(front - log) }
}

fn beta_derivative<T: Real>(order: Order, [a, b]: [f64; 2], u: T, scaled: T) -> T {
    let (left, right) = (u.pow(-1.0), (T::of(1.0) - u).abs().pow(-1.0));
    let slope = scaled * left * right;
    if order == Order::Slope { slope } else { slope * (left.scale(a - 1.0) - right.scale(b - 1.0) - slope) }
}

pub fn beta_at(order: Order, shapes: [f64; 2], u: f64) -> f64 {
    let Tail { log, slope } = beta_tail(shapes, u);
    if order == Order::Value { log } else { beta_derivative(order, shapes, u, slope) }
}

pub fn beta_over(order: Order, [a, b]: [f64; 2], u: Interval) -> Interval {
    // As the complement of a tail that is nearly 1, it loses the digits of a small b.
    let floor = |u: f64| 4.0 + 0.01 * (a + b) + if is_lower([a, b], u) { 0.0 } else { 0.1 / b };
    if order == Order::Value {
        return monotone(u, &|u| around(beta_tail([a, b], u).log, floor(u))).on_side(-1.0);
    }
    let scaled_at = |u: f64| {
        let scaled = beta_tail([a, b], u).slope;
        around(scaled, scaled * floor(u))
    };
    let result = beta_derivative(order, [a, b], u, monotone(u, &scaled_at).on_side(1.0));
    // The integral of a log-concave density is log-concave, and so is that of one that falls.
    if order == Order::Curve && b >= 1.0 { result.on_side(-1.0) } else { result }
}
