//! The distributions of `data/science.json`.

use crate::common::{Generator, assert_fits};
use rand::distr::Distribution;
use std::collections::HashMap;
use std::sync::LazyLock;

static CASES: LazyLock<HashMap<String, Vec<[f64; 2]>>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../data/science.json")).unwrap());

/// Asserts that `n` calls of `draw` fit the case with this name.
#[track_caller]
pub fn assert_draws(name: &str, n: usize, draw: &mut dyn FnMut(&mut Generator) -> f64) {
    assert_fits(name, &CASES[name].iter().map(|&[x, p]| [x, p, f64::NAN]).collect::<Vec<_>>(), n, draw);
}

/// Asserts that a sampler is proved, and that its draws fit.
#[track_caller]
pub fn assert_proved(name: &str, sampler: &impl Distribution<f64>, report: rvg::Report) {
    assert!(report.is_proved(), "{report}");
    assert_draws(name, 100_000, &mut |rng| sampler.sample(rng));
}
