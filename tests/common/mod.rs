//! What the tests share: the reference densities, and a chi-square test that owes nothing to the library.

#![allow(dead_code, reason = "each test binary uses a part")]

mod cases;
pub mod programs;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use statrs::distribution::{ChiSquared, ContinuousCDF};
use std::sync::LazyLock;

pub type Generator = Xoshiro256PlusPlus;

/// The suite makes about two thousand tests, so a right library fails one with a chance of about 1 in 500.
pub const SIGNIFICANCE: f64 = 1e-6;

/// A generator seeded by a label, so that no test's stream depends on another's.
pub fn generator(label: &str) -> Generator {
    Generator::seed_from_u64(
        label.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(1_000_003) ^ u64::from(byte)),
    )
}

pub static CASES: LazyLock<Vec<serde_json::Value>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../data/densities.json")).unwrap());

/// A case's rows of x, the CDF and the normalised density.
pub fn points(name: &str) -> Vec<[f64; 3]> {
    let case = CASES.iter().find(|case| case["name"] == name).unwrap();
    serde_json::from_value(case["points"].clone()).unwrap()
}

/// Rows like those of `points`, from a quantile function.
pub fn points_from(quantile: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
    let inner = (1..40).map(|i| f64::from(i) / 40.0);
    let levels = [1e-4, 1e-3, 0.01].into_iter().chain(inner).chain([0.99, 0.999, 0.9999]);
    levels.map(|p| [quantile(p), p, f64::NAN]).collect()
}

/// Rows from a CDF at given places.
pub fn points_at(places: impl IntoIterator<Item = f64>, cdf: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
    places.into_iter().map(|x| [x, cdf(x), f64::NAN]).collect()
}

/// The p-value of `n` draws in the bins between the points. Every draw must be finite and inside `support`.
pub fn p_value(points: &[[f64; 3]], support: (f64, f64), n: usize, fill: &mut dyn FnMut(&mut [f64])) -> f64 {
    let mut edges: Vec<(f64, f64)> = Vec::new();
    for &[x, p, _] in points {
        let last = edges.last().map_or(0.0, |edge| edge.1);
        if (p - last).min(1.0 - p) * n as f64 >= 50.0 {
            edges.push((x, p));
        }
    }
    let (counts, places, mut buffer) = (&mut vec![0.0; edges.len() + 1][..], &edges[..], [0.0; 1000]);
    for _ in 0..n / buffer.len() {
        fill(&mut buffer);
        for &x in &buffer {
            assert!(x > support.0 && x < support.1, "{x} is outside {support:?}");
            // Written out because tests are not optimised, and `partition_point` would take most of their time.
            let (mut low, mut high) = (0, places.len());
            while low < high {
                let middle = (low + high) / 2;
                if places[middle].0 < x { low = middle + 1 } else { high = middle }
            }
            counts[low] += 1.0;
        }
    }
    let levels: Vec<f64> = [0.0].into_iter().chain(edges.iter().map(|edge| edge.1)).chain([1.0]).collect();
    let expected = levels.windows(2).map(|pair| (pair[1] - pair[0]) * n as f64);
    let statistic =
        counts.iter().zip(expected).map(|(count, expected)| (count - expected).powi(2) / expected).sum();
    ChiSquared::new(edges.len() as f64).unwrap().sf(statistic)
}

/// Asserts that `n` calls of `draw` fit the points.
#[track_caller]
pub fn assert_fits(label: &str, points: &[[f64; 3]], n: usize, draw: &mut dyn FnMut(&mut Generator) -> f64) {
    let mut rng = generator(label);
    let p =
        p_value(points, (f64::NEG_INFINITY, f64::INFINITY), n, &mut |out| out.fill_with(|| draw(&mut rng)));
    assert!(p > SIGNIFICANCE, "{label}: p = {p:e}");
}

/// Asserts that a result is an error whose text has each of `words`.
#[track_caller]
pub fn assert_says<T>(result: Result<T, rvg::Error>, words: &[&str]) {
    let Err(error) = result else { panic!("expected an error that says {words:?}") };
    let text = error.to_string();
    assert!(words.iter().all(|word| text.contains(word)), "{text:?} does not say {words:?}");
}

/// A generator that takes its words from a function.
pub struct Scripted<F>(pub F);

impl<F: FnMut() -> u64> rand::TryRng for Scripted<F> {
    type Error = std::convert::Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Ok((self.0() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        Ok(self.0())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.fill_with(|| self.0() as u8);
        Ok(())
    }
}

/// Rows by the midpoint rule, from a log-density in plain Rust that has all of its mass in `from..to`.
pub fn by_quadrature(from: f64, to: f64, h: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
    const STEPS: u32 = 60_000;
    let step = (to - from) / f64::from(STEPS);
    let heights: Vec<f64> = (0..STEPS).map(|i| h(from + (f64::from(i) + 0.5) * step)).collect();
    let top = heights.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let (total, mut below): (f64, _) = (heights.iter().map(|h| (h - top).exp()).sum(), 0.0);
    let mut rows: Vec<[f64; 3]> = Vec::new();
    for (h, i) in heights.iter().zip(1..) {
        below += (h - top).exp() / total;
        if below > rows.last().map_or(0.0, |row| row[1]) + 0.02 {
            rows.push([from + f64::from(i) * step, below, f64::NAN]);
        }
    }
    rows
}

/// Rows of x and the CDF. The nodes crowd towards the ends of the support, and then into the range that has the mass.
pub fn reference([lower, upper]: [f64; 2], h: &dyn Fn(f64) -> f64) -> Vec<[f64; 3]> {
    let place = |t: f64| match (lower.is_finite(), upper.is_finite()) {
        (true, true) => lower + (upper - lower) / (1.0 + (-t).exp()),
        (true, false) => lower + t.exp(),
        (false, true) => upper - (-t).exp(),
        (false, false) => t.sinh(),
    };
    let g = |t: f64| {
        let g = h(place(t)) + (place(t + 1e-3) - place(t - 1e-3)).ln();
        // A node may fall on a pole.
        if g.is_finite() { g } else { f64::MIN }
    };
    // Far out, the formulas as written cancel to noise.
    let (from, to) = if upper.is_finite() || !lower.is_finite() { (-25.0, 25.0) } else { (-60.0, 18.0) };
    let grid: Vec<(f64, f64)> =
        (0..=2000).map(|i| from + (to - from) * f64::from(i) / 2000.0).map(|t| (t, g(t))).collect();
    let top = grid.iter().map(|node| node.1).fold(f64::MIN, f64::max);
    let held: Vec<f64> = grid.iter().filter(|node| node.1 > top - 25.0).map(|node| node.0).collect();
    let rows = by_quadrature(held[0] - 0.1, held[held.len() - 1] + 0.1, g);
    rows.into_iter().map(|[t, p, density]| [place(t), p, density]).collect()
}
