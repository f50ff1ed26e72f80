//! Runs the programs of `data/programs.json`.

use super::{Generator, assert_fits};
use std::sync::LazyLock;

static PROGRAMS: LazyLock<Vec<serde_json::Value>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../data/programs.json")).unwrap());

/// The programs of one topic.
pub fn topic(topic: &str) -> impl Iterator<Item = &'static serde_json::Value> {
    PROGRAMS.iter().filter(move |program| program["topic"] == topic)
}

pub fn squeezed(code: &str) -> String {
    code.replace([' ', '\n', ','], "")
}

/// Asserts that `code` is that of the program with this name, and that `n` of its draws fit.
#[track_caller]
pub fn assert_draws(name: &str, code: &str, n: usize, draw: &mut dyn FnMut(&mut Generator) -> f64) {
    let program = PROGRAMS.iter().find(|program| program["name"] == name).unwrap();
    assert_eq!(squeezed(code), squeezed(program["code"].as_str().unwrap()));
    let rows: Vec<[f64; 2]> = serde_json::from_value(program["points"].clone()).unwrap();
    assert_fits(name, &rows.into_iter().map(|[x, p]| [x, p, f64::NAN]).collect::<Vec<_>>(), n, draw);
}

/// A test for each program: its code in braces, a sampler made once, and a draw. `DRAWN` lists their names.
#[macro_export]
macro_rules! programs {
    ($($name:ident { $($code:tt)* } $n:literal draws of $sampler:pat = $make:expr, |$rng:ident| $draw:expr;)*) => {
        const DRAWN: &[&str] = &[$(stringify!($name)),*];

        $(#[test]
        fn $name() {
            $($code)*
            let $sampler = $make;
            $crate::common::programs::assert_draws(stringify!($name), stringify!($($code)*), $n, &mut |$rng| $draw);
        })*
    };
}
