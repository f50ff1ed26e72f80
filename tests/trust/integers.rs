//! Integers stay integers wherever Rust needs one.

use rvg::sampler;

const N: usize = 5;
const BELOW: i32 = -7;
const REAL: f64 = 5.0;
const EPOCH: u64 = 1_700_000_000_000_000_000;

fn count(y: &[f64]) -> usize {
    y.len()
}

fn later(by: usize) -> u64 {
    EPOCH + by as u64
}

#[test]
#[allow(
    clippy::unnecessary_cast,
    clippy::manual_clamp,
    clippy::unnecessary_min_or_max,
    reason = "these are the spellings under test"
)]
fn integer_arithmetic_is_rusts() {
    macro_rules! same {
        (|$x:ident, $n:ident, $m:ident, $t:ident, $y:ident| $($body:expr;)*) => {$({
            sampler! { struct S($n: usize, $m: i32, $t: u64, $y: &[f64]) { support: 0.0..4.0, log_density: |$x| $body } }
            let ($n, $m, $t, $y) = (5usize, -7i32, EPOCH + 3, &[1.0, 2.0, 4.0, 8.0, 16.0f64][..]);
            let sampler = S::new($n, $m, $t, $y).expect(stringify!($body));
            for $x in [0.5f64, 1.5, 3.0] {
                approx::assert_relative_eq!(sampler.log_density($x), $body, max_relative = 1e-14);
            }
        })*};
    }
    same! { |x, n, m, t, y|
        x * (N / 2) as f64 + (BELOW / 2) as f64 + (REAL / 2.0) as f64 + (BELOW % 4) as f64;
        x * (n / 2).max(1) as f64 + (n.min(9) / 2) as f64 + (m.abs() / 2) as f64 + (m.clamp(-5, 3) / 2) as f64;
        x * ((n / 2).pow(2) / 3) as f64 + (m.signum() / 2) as f64 + (N.max(n) / 2) as f64 + (m.pow(n as u32) / 10_000) as f64;
        x * y[..N / 2].iter().sum::<f64>() + y[(n / 2).min(4)..].len() as f64 + y[count(y) / 2];
        x.powi(BELOW / 2) * 0.0 + x.powi((N / 2) as i32) + f64::from(BELOW / 4);
        x * (0..4).map(|i| if i / 2 == 1 { 1.0 } else { 0.0 }).sum::<f64>() + ((0..n).sum::<usize>() / 4) as f64;
        x * ((0..3).map(|i| i + 2).sum::<i32>() / 2) as f64 + (if n > 2 { N } else { 1 } / 2) as f64;
        (if x < 1.0 { 3 } else { m } / 2) as f64 + (((x > 1.0) as u8 + (x > 2.0) as u8 + 1) % 2) as f64;
        if (x > 1.0) as i32 + (x > 2.0) as i32 >= 2 { 1.0 } else { (x - 5.0).powi(if x < 1.0 { 1 } else { 2 }) };
        (y.iter().map(|&y| (y < x) as u32).sum::<u32>() / 2) as f64;
        x * (m as u8) as f64 / 100.0 + ((n * 60) as i8) as f64 + ((REAL * 100.0) as u8) as f64 + ((-REAL).sqrt() as i32) as f64;
        x * (t - EPOCH) as f64 + (t % 10) as f64 + ((t + 1) - t) as f64 + if t > EPOCH { 1.0 } else { 0.0 };
        x * (1_700_000_000_000_000_003u64 - 1_700_000_000_000_000_000) as f64 + (t as u8) as f64;
        x * (9_007_199_254_741_001i64 - 9_007_199_254_740_992) as f64 + ((9_007_199_254_740_993u64 - 6) % 2) as f64;
        x * ((1_152_921_504_606_847_104u64 - 1_152_921_504_606_846_976) as i8) as f64 / 100.0;
        x * (later(n) - later(1)) as f64 + ((count(y) as i32 - 9) as u64 / (EPOCH + 1) % 7) as f64 + (later(n + 1) % 10) as f64;
        x * ((t + y.len() as u64) % 10) as f64 + (if n > 2 { t } else { EPOCH } % 10) as f64 + (t..t + 4).map(|k| x * (k % 3) as f64).sum::<f64>();
        x * ((y[0] * 1e30) as u64 % 7) as f64 + (-1e30 as i64 % 10) as f64 + ((REAL as u64 + t) % 10) as f64;
        { let half = N / 2; x * half as f64 + ((m + 7) as f64).signum() + ((-(m + 7)) as f64).signum() };
    }
}

#[test]
fn an_own_float_is_never_divided_as_an_integer() {
    sampler! { struct S() { support: 0.0..4.0, log_density: |x| x * (REAL / 2) as f64 + N / 2 } }
    assert_eq!(S::new().unwrap().log_density(1.0), 5.0);
}

#[test]
fn require_compares_every_digit() {
    sampler! { struct S(start: u64, end: u64) { require: start < end, support: 0.0..(end - start) as f64, density: |x| x } }
    assert_eq!(S::new(EPOCH, EPOCH + 1).unwrap().support(), (0.0, 1.0));
    crate::common::assert_says(S::new(EPOCH + 1, EPOCH), &["`start < end`"]);
}
