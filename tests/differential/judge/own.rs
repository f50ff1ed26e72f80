//! A user's own constants and functions, which are opaque to the macro.

pub const COUNT: usize = 5;
pub const OFFSET: i32 = -7;
pub const BYTE: u8 = 201;
pub const LARGE: u64 = (1 << 60) + 3;
pub const WIDE: i64 = -9;
pub const SIDES: u32 = 3;
pub const RATE: f64 = 1.75;
pub const WEIGHTS: [f64; 4] = [0.5, -0.25, 1.5, 1.0];

pub fn bend(t: f64) -> f64 {
    t / (1.0 + t * t)
}

pub fn blend(a: f64, b: f64) -> f64 {
    0.25 * a - 0.75 * b.sin()
}

pub fn parabola(t: f64) -> f64 {
    -0.5 * t * t
}

pub fn bell(t: f64, centre: f64) -> f64 {
    parabola(t - centre).exp()
}

pub fn triple(n: i32) -> i32 {
    3 * n
}

pub fn is_large(t: f64) -> bool {
    t > 0.123_457
}

pub fn faint(t: f64, height: f64) -> f64 {
    height * bell(t, 0.0)
}

pub fn likelihood(p: f64, rows: f64) -> f64 {
    p.powf(0.3 * rows) * (1.0 - p).powf(0.7 * rows)
}

/// The heights of a line at 257 even steps from 0 to 1.
pub fn line(start: f64, slope: f64) -> Vec<f64> {
    (0..=256).map(|i| start + slope * (f64::from(i) / 256.0)).collect()
}
