//! What is drawn is what was written. Each file is one way in which the two could part.

#[path = "../common/mod.rs"]
mod common;
mod degenerate;
mod digits;
mod gate;
mod hygiene;
mod integers;
mod inverses;
mod mass;
mod nan;
mod own;
mod programs;
mod proofs;
mod range;
mod rewrites;
mod tokens;
mod wide_integers;

use std::sync::LazyLock;

/// The starts and ends of short waits, in microseconds since 1970.
static TIMESTAMPS: LazyLock<(Vec<f64>, Vec<f64>)> = LazyLock::new(|| {
    let start = |i: u32| 1.7e15 + 1013.0 * f64::from(i);
    (0..10_000).map(|i| (start(i), start(i) + f64::from(5 + i * 7 % 11))).unzip()
});
