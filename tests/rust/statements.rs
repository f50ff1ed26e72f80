//! Items and statements, all of which keep their proofs.
#![allow(clippy::needless_range_loop, clippy::needless_late_init, reason = "users write these")]

use crate::as_in_rust;
use rvg::rand::distr::Distribution;
use rvg::sampler;

#[test]
fn items_are_read_with_their_types() {
    let sampler = as_in_rust!([
        use core::f64::consts::{self as known, TAU as TURN};
        const N: usize = 7 / 2;
        static PEAKS: [(f64, f64); N] = [(0.5, 1.0), (2.0, 0.3), (3.0, 2.0)];
        const fn half(n: i32) -> i32 { n / 2 }
        fn gamma(x: f64) -> f64 { if x < 1.0 { return 2.0; } 1.0 / x }
        fn mixed(x: f64, peaks: &[(f64, f64)], shape: impl Fn(f64) -> f64) -> f64 {
            peaks.iter().map(|&(at, weight)| weight * shape(x - at)).sum()
        }
    ] on 0.0..TURN, |x| {
        const WIDTH: f64 = known::LN_2;
        fn bell(z: f64) -> f64 { (-(z / WIDTH).powi(2)).exp() }
        mixed(x, &PEAKS, bell) + f64::from(half(-7) + 4) * gamma(x) + N as f64
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn exits_skip_what_follows_them() {
    let sampler = as_in_rust!([const EDGES: [f64; 4] = [0.0, 1.0, 2.5, 4.0];] on 0.0..5.0, |x| {
        let (mut total, mut rounds) = (0.1, 0);
        'outer: for (i, pair) in EDGES.windows(2).enumerate() {
            if x < pair[0] { break; }
            for j in 0..3 {
                if j == i { continue; }
                if x > pair[1] + j as f64 { continue 'outer; }
                if x > 4.5 { return total; }
                total += x * j as f64;
            }
            rounds += 1;
        }
        let scale;
        if x < 2.0 { scale = 2.0; total *= 0.5 } else { scale = 1.0 }
        scale * total + (rounds / 2) as f64
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn recurrences_of_a_fixed_length() {
    let sampler = as_in_rust!((c: [f64; 3] = [0.5, -1.0, 2.0]) on -1.0..1.0, |x| {
        let (mut p, mut n) = ([1.0, x], 1);
        while n < 4 {
            let k = n as f64;
            (p[0], p[1]) = (p[1], ((2.0 * k + 1.0) * x * p[1] - k * p[0]) / (k + 1.0));
            n += 1;
        }
        let before = move |y: f64| y + n as f64;
        n = 0;
        p[1] * p[1] + c.iter().rev().fold(0.0, |sum, a| sum * x + a) + before(n as f64)
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn matches_and_steps() {
    let sampler = as_in_rust!([const W: [f64; 3] = [1.0, 3.0, 0.5];] on -3.0..3.0, |x| {
        let step = match x as i32 { -2 | 2 => 1.0, k @ -1..=0 => (k + 3) as f64, _ => 0.25 };
        let side = match (x < 0.0, x.abs() < 1.5) { (true, true) => 1.0, (true, false) => 2.0, (false, _) => 0.0 };
        let ramp = match x { ..-1.0 => 0.0, -1.0..=1.0 => x + 1.0, _ => 2.0 };
        step + side + ramp + W[(x + 3.0) as usize % 3] + x.round().abs() + (x % 1.5).abs() + x.rem_euclid(0.75) + x.ceil() + 3.0
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn loops_over_data_add_and_multiply() {
    const ROWS: &[(f64, u64)] = &[(0.5, 1), (1.5, 0), (2.0, 3), (0.1, 2)];
    let sampler = as_in_rust!((rows: &[(f64, u64)] = ROWS) on 0.0..3.0, |x| {
        let (mut h, mut p, mut seen) = (0.5, 1.0, 0);
        for &(t, k) in rows {
            h -= t * x;
            if k == 0 { continue; }
            seen += k;
            for _ in 0..k / 2 { h += 0.1 * x; }
            p /= 1.0 + x * t;
        }
        let late = rows.iter().filter(|row| row.0 > 1.0).map(|row| row.0 * x).sum::<f64>();
        let (a, b) = rows.iter().step_by(3).fold((0.0, 1.0), |(a, b), row| (a + row.0, b * (1.0 + x)));
        h.exp() * p * x.powi((seen / 4) as i32) * (late + a + b)
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn data_is_indexed_by_x() {
    const HEIGHTS: &[f64] = &[1.0, 0.0, 4.0, 2.0, 0.5];
    let sampler = as_in_rust!((heights: &[f64] = HEIGHTS) on 0.0..5.0, |x| heights[x as usize]);
    assert!(sampler.report().is_proved());
    sampler! { struct Beyond(heights: &[f64]) { support: 0.0..6.0, density: |x| heights[x as usize] } }
    crate::common::assert_says(Beyond::new(HEIGHTS), &["undefined"]);
}

#[test]
fn a_loop_is_the_same_sampler_as_its_sum() {
    sampler! {
        struct Sum(y: &[f64]) { support: .., log_density: |x| y.iter().map(|&y| -(y - x).cosh().ln()).sum::<f64>() }
        struct Loop(y: &[f64]) { support: .., log_density: |x| { let mut h = 0.0; for &y in y { h += -(y - x).cosh().ln(); } h } }
    }
    let (sum, looped) = (Sum::new(&[0.3, 2.0, -1.0]).unwrap(), Loop::new(&[0.3, 2.0, -1.0]).unwrap());
    assert_eq!(sum.report().to_string().replace("Sum", "Loop"), looped.report().to_string());
    let rng = || crate::common::generator("loop");
    assert!(sum.sample_iter(rng()).take(100).eq(looped.sample_iter(rng()).take(100)));
}
