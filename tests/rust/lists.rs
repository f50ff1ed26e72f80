//! `vec!`, `collect`, parts of slices, and loops that count through data.
#![allow(clippy::useless_vec, clippy::suspicious_map, reason = "users write these")]

use crate::as_in_rust;
use crate::common::assert_says;
use rvg::sampler;

const Y: &[f64] = &[0.5, 1.5, 2.0, 0.1];
const NONE: &[f64] = &[];

#[test]
fn a_while_that_counts_is_a_for() {
    let sampler = as_in_rust!((y: &[f64] = Y, n: i32 = 3) on 0.0..2.0, |x| {
        let (mut h, mut i) = (0.0, 1);
        while i < y.len() { h -= (y[i] - y[i - 1] * x).powi(2); i += 1; }
        let (mut p, mut k, mut late) = (1.0, -1, 7);
        while k <= n { k += 1; p *= 1.0 + x * f64::from(k / 2); }
        while late < n { p += x; late += 1; }
        h.exp() * (p + x * (i as f64 + f64::from(k + late)))
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn another_while_is_not_taken_for_one() {
    as_in_rust!((y: &[f64] = Y) on 0.0..2.0, |x| { let (mut h, mut i) = (1.0, 0); while i < y.len() { h += y[i] * x; i += 2; } h });
    as_in_rust!((y: &[f64] = Y) on 0.0..2.0, |x| {
        let (mut h, mut i, mut n) = (1.0, 0, y.len());
        while i < n { h += y[i] * x; i += 1; n -= 1; }
        h
    });
}

#[test]
fn vectors_are_arrays() {
    let baked = as_in_rust!(on 0.0..2.0, |x| {
        let mut powers = vec![1.0; 3];
        for k in 1..3 { powers[k] = powers[k - 1] * x; }
        let terms: Vec<f64> = vec![1.0, 0.5, 2.0].iter().zip(&powers).map(|(a, p)| a * p).collect();
        terms.iter().sum::<f64>()
    });
    let built = as_in_rust!((y: &[f64] = Y) on 0.0..2.0, |x| {
        let residuals = y.iter().map(|y| y - x).collect::<Vec<_>>();
        let mut pushed = vec![y[0]];
        pushed.push(3.0);
        residuals.iter().map(|r| r * r).sum::<f64>() + residuals[1].abs() + pushed.iter().sum::<f64>().min(9.0)
    });
    assert!(baked.report().is_proved() && built.log_density(1.0).is_finite());
}

#[test]
fn a_closure_that_is_collected_or_counted_has_its_effect() {
    as_in_rust!((y: &[f64] = Y) on 0.0..2.0, |x| {
        let (mut total, mut squares) = (0.0, 0.0);
        let running: Vec<f64> = y.iter().map(|y| { total += y; total }).collect();
        let count = y.iter().map(|y| squares += y * y).count();
        total * x + squares * x * x + (running.len() + count) as f64
    });
}

#[test]
fn a_vector_that_own_code_makes_can_be_read() {
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
    static CALLS: AtomicU32 = AtomicU32::new(0);
    fn grid(top: f64) -> Vec<f64> {
        vec![0.5, top]
    }
    fn counts() -> [u32; 2] {
        [3, 5]
    }
    fn kept(y: &[f64]) -> &[f64] {
        CALLS.fetch_add(1, Relaxed);
        &y[1..]
    }
    let sampler = as_in_rust!((top: f64 = 3.0) on 0.0..2.0, |x| {
        let counts: [u32; 2] = counts();
        grid(top).iter().map(|y| y * x).sum::<f64>() + grid(2.0 * top)[1] + f64::from(counts[0] / 2)
    });
    assert!(sampler.report().is_proved());
    sampler! { struct Kept(y: &[f64]) { support: 0.0..1.0, density: |x| kept(y).iter().map(|y| y + x).sum::<f64>() } }
    assert!((Kept::new(Y).unwrap().log_density(0.5) - 5.1f64.ln()).abs() < 1e-12);
    assert_eq!(CALLS.load(Relaxed), 1, "a reference is kept");
}

#[test]
fn lengths_and_indices_are_checked_where_they_are_reached() {
    as_in_rust!((y: &[f64] = Y, w: &[f64] = NONE) on 0.0..2.0, |x| {
        if w.is_empty() { x } else { y.iter().zip(w).map(|(y, w)| y * w * x).sum::<f64>() }
    });
    sampler! {
        struct Weighted(y: &[f64], w: &[f64]) {
            support: 0.0..1.0,
            density: |x| if w.is_empty() { x } else { y.iter().zip(w).map(|(y, w)| y * w * x).sum::<f64>() },
        }
        struct Front(y: &[f64], i: usize) { support: 0.0..1.0, density: |x| x + y[..2][i] }
    }
    assert_says(Weighted::new(Y, &[1.0]), &["length 4", "length 1"]);
    assert!(Front::new(Y, 1).is_ok() && Front::new(Y, 2).is_err());
}

#[test]
fn an_empty_sum_is_zero_whatever_its_terms_divide_by() {
    as_in_rust!((y: &[f64] = &[]) on 0.0..2.0, |x| (-x + y.iter().map(|t| t - x / y.len() as f64).sum::<f64>()).exp());
}
