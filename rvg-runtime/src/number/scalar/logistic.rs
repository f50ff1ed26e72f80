//! Softplus and the sigmoid, without calls, branches or tables.
//!
//! A regression evaluates them for every row of its data. Written so, they share one exponential and the
//! optimiser does several rows at a time. Debug builds gain nothing from the inlining, and compile slowly with it.

use super::floats::ROUNDER;
use core::f64::consts::{LN_2, LOG2_E};

/// ln 2 in two parts, the first of which has so few bits that its multiples are exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xff_ffff);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;

/// 1/2!, 1/3!, …
const EXPONENTIAL: [f64; 12] = {
    let (mut terms, mut k, mut factorial) = ([0.0; 12], 0, 1.0);
    while k < 12 {
        factorial *= (k + 2) as f64;
        terms[k] = 1.0 / factorial;
        k += 1;
    }
    terms
};

/// 2/3, 2/5, …
const ARTANH: [f64; 12] = {
    let (mut terms, mut k) = ([0.0; 12], 0);
    while k < 12 {
        terms[k] = 2.0 / (2 * k + 3) as f64;
        k += 1;
    }
    terms
};

/// A polynomial as a tree, which is a third as deep as Horner's chain.
#[inline(always)]
fn series(c: &[f64; 12], t: f64) -> f64 {
    let square = t * t;
    let fourth = square * square;
    let low = (c[0] + c[1] * t) + (c[2] + c[3] * t) * square;
    let middle = (c[4] + c[5] * t) + (c[6] + c[7] * t) * square;
    let high = (c[8] + c[9] * t) + (c[10] + c[11] * t) * square;
    (low + middle * fourth) + high * (fourth * fourth)
}

/// e^−|x|.
#[inline(always)]
fn decay(x: f64) -> f64 {
    let x = -(if x.abs() > 760.0 { 760.0 } else { x.abs() });
    let shifted = x * LOG2_E + ROUNDER;
    // From the bits, as the power is: x87 registers keep the fraction that `shifted - ROUNDER` should have lost.
    let octaves = f64::from(shifted.to_bits() as i32);
    let r = (x - octaves * LN_2_HIGH) - octaves * LN_2_LOW;
    // The power of two is applied in two steps, so that a subnormal result is rounded properly.
    let power = f64::from_bits(shifted.to_bits().wrapping_add(1023 + 100) << 52);
    (1.0 + (r + r * r * series(&EXPONENTIAL, r))) * power * f64::from_bits((1023 - 100) << 52)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn softplus(x: f64) -> f64 {
    // ln(1 + s) is 2·artanh(s / (2 + s)), or ln 2 + 2·artanh((s − 1) / (3 + s)) for the larger s.
    let small = decay(x);
    let step = if small > 0.45 { 1.0 } else { 0.0 };
    let z = (2.0 * (small - step)) / (small + (2.0 + step));
    let square = 0.25 * (z * z);
    (if x > 0.0 { x } else { 0.0 }) + (step * LN_2 + (z + 0.5 * z * square * series(&ARTANH, square)))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sigmoid(x: f64) -> f64 {
    let small = decay(x);
    // The larger of `small` and ±1, which unlike a choice by the sign cannot become a branch.
    let unit = 1f64.copysign(x);
    (if small > unit { small } else { unit }) * (1.0 / (1.0 + small))
}
