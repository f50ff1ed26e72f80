//! The user's own functions get their arguments with Rust's types and values.

use crate::as_in_rust;
use rvg::sampler;

fn bin(x: f64) -> usize {
    x as usize
}

fn generic(x: impl Into<f64>) -> f64 {
    x.into()
}

#[test]
fn a_wide_integer_keeps_its_digits() {
    const EPOCH: i64 = -1_700_000_000_000_000_000;
    const TIMES: &[i64] = &[EPOCH + 3, EPOCH + 50];
    fn age(time: i64) -> f64 {
        (time - EPOCH) as f64
    }
    as_in_rust!((times: &[i64] = TIMES) on 0.0..2.0, |x| {
        times.iter().map(|&time| age(time) * x + age(time + 1)).sum::<f64>()
    });
}

#[test]
fn rows_keep_their_types() {
    const GAINS: &[f32] = &[0.5, 2.0];
    const COUNTS: [u32; 2] = [3, 1];
    fn scaled(gain: f32, x: f64) -> f64 {
        f64::from(gain) * x
    }
    fn weight(count: u32) -> f64 {
        f64::from(count / 2)
    }
    as_in_rust!((gains: &[f32] = GAINS) on 0.0..2.0, |x| {
        let counted: f64 = COUNTS.iter().map(|&count| weight(count)).sum();
        counted + gains.iter().map(|&gain| scaled(2.0 * gain, x) + generic(gain)).sum::<f64>()
    });
}

#[test]
fn one_function_is_given_the_result_of_another() {
    struct Energy(f64);
    fn height(bin: usize) -> f64 {
        [1.0, 3.0][bin]
    }
    fn flux(scale: f64, energy: &Energy) -> f64 {
        scale * energy.0
    }
    const SCALE: f64 = 2.0;
    as_in_rust!(() on 0.0..2.0, |x| {
        let scale = &SCALE;
        height(bin(x)) + flux(*scale + x, &Energy(x / 2.0)) + generic(generic(x))
    });
    // An integer may stand for an `f64`.
    sampler! { struct Lenient() { support: 1.0..2.0, density: |x| f64::midpoint(bin(x), x) } }
    assert_eq!(Lenient::new().unwrap().log_density(1.5), 1.25f64.ln());
}

#[test]
fn a_generic_function_takes_any_number() {
    const COUNTS: [u32; 2] = [3, 1];
    fn level(x: f64) -> u32 {
        x as u32
    }
    as_in_rust!(() on 0.0..2.0, |x| generic(level(x)) + COUNTS.iter().map(|&count| generic(count) * x).sum::<f64>());
}
