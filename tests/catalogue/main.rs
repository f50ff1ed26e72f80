//! The families of scipy.stats, unusual spellings and the programs of the topic `cliffs`, by `new` and `sample_once`.

#[path = "../common/mod.rs"]
mod common;
mod edges;
mod families;
mod family;
mod programs;
mod unusual;

use common::{SIGNIFICANCE, assert_fits, generator, p_value};
use family::Family;
use std::sync::LazyLock;

/// What `sample_once` may take of a thread's stack, where it is optimised.
const STACK: usize = if cfg!(debug_assertions) { 2 << 20 } else { 64 << 10 };

static REFERENCES: LazyLock<serde_json::Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../data/catalogue.json")).unwrap());

fn all() -> impl Iterator<Item = &'static Family> {
    families::FAMILIES.iter().chain(unusual::FAMILIES)
}

fn points(name: &str) -> Vec<[f64; 3]> {
    let rows: Vec<[f64; 2]> = serde_json::from_value(REFERENCES[name].clone()).unwrap();
    rows.into_iter().map(|[x, p]| [x, p, f64::NAN]).collect()
}

fn assert_once_fits(draws: usize) {
    for family in all() {
        let draw =
            &mut |rng: &mut _| (family.once)(rng).unwrap_or_else(|error| panic!("{}: {error}", family.name));
        assert_fits(family.name, &points(family.name), draws, draw);
    }
}

#[test]
fn new_fits_and_names_a_quick_route() {
    for family in all() {
        let built = (family.new)().unwrap_or_else(|error| panic!("{}: {error}", family.name));
        assert_fits(family.name, &points(family.name), 200_000, &mut |rng| (built.draw)(rng));
        let report = (built.report)();
        assert!(
            report.contains("`sample_once` uses") && !report.contains("slow"),
            "{}: {report}",
            family.name
        );
    }
}

#[test]
fn sample_once_fits() {
    assert_once_fits(5_000);
}

#[test]
#[ignore = "takes a quarter of an hour"]
fn sample_once_fits_a_million_draws() {
    assert_once_fits(1_000_000);
}

#[test]
fn sample_once_fits_on_a_small_stack() {
    for family in all() {
        let draws = || (0..50).all(|seed| (family.once)(&mut generator(&seed.to_string())).is_ok());
        assert!(std::thread::Builder::new().stack_size(STACK).spawn(draws).unwrap().join().unwrap());
    }
}

#[test]
fn a_tail_that_is_a_tenth_too_far_out_does_not_fit() {
    let (family, mut rng) =
        (all().find(|family| family.name == "root_less_x").unwrap(), generator("stretched"));
    let mut draw = || (family.once)(&mut rng).map(|x| if x > 0.2 { 1.1 * x } else { x }).unwrap();
    let p = p_value(&points(family.name), (0.0, f64::INFINITY), 5_000, &mut |out| out.fill_with(&mut draw));
    assert!(p < SIGNIFICANCE, "p = {p:e}");
}
