//! `table(kib = …)`.

use crate::common::{SIGNIFICANCE, assert_says, generator, p_value, points};
use rvg::__private::methods::CappedTable;
use rvg::__private::{Density, Exposed};
use rvg::sampler;
use std::f64::consts::PI;

/// Whether every box is under e^h and every hat over it, at nine points of each step.
fn holds(words: &[f64], h: &dyn Fn(f64) -> f64) -> bool {
    let (log_share, mut steps) = CappedTable::steps(words);
    steps.all(|step| {
        let ([left, right], inner) = (step.ends, [step.ends[0].next_up(), step.ends[1].next_down()]);
        let area = |x: f64| (h(x.max(inner[0]).min(inner[1])) - log_share + (right - left).ln()).exp();
        let mut areas = (0..=8).map(|i| area(left + (right - left) * f64::from(i) / 8.0));
        step.pole.is_some() || areas.all(|area| step.floor <= area && area <= step.floor + step.cold)
    })
}

#[test]
fn every_reference_density_fits_in_four_kib() {
    macro_rules! case {
        ($name:ident $_shape:ident $kind:ident $keys:tt) => {{
            sampler! { #[method(table(kib = 4))] struct Small $keys }
            let (name, report, mut rng) = (stringify!($name), Small.report(), generator("capped"));
            assert!(report.table_bytes() <= 4096 && report.method() == "table", "{name}");
            assert!(report.expected_trials() < 1.2 || stringify!($kind) == "hard", "{name}: {report}");
            assert!(holds(Small.words(), &|x| Small.model().h(x)), "{name}");
            let p = p_value(&points(name), Small.support(), 100_000, &mut |out| Small.fill(&mut rng, out));
            assert!(p > SIGNIFICANCE, "{name}: p = {p:e}");
        }};
    }
    crate::for_each_case!(case);
}

sampler! {
    #[method(table(kib = 1))]
    struct Comb(teeth: f64) { support: 0.0..1.0, density: |x| (PI * teeth * x).sin().powi(40) }
    #[method(table(kib = 1))]
    struct Tiny { support: .., log_density: |x| -x * x / 2.0 }
}

#[test]
fn the_least_cap_draws_rightly_and_the_audit_can_fail() {
    let mut rng = generator("tiny");
    assert!(Tiny.report().table_bytes() <= 1024);
    assert!(
        p_value(&points("normal"), Tiny.support(), 2_000_000, &mut |out| Tiny.fill(&mut rng, out))
            > SIGNIFICANCE
    );
    for (shift, expected) in [(0.0, true), (0.01, false), (-0.01, false)] {
        assert_eq!(holds(Tiny.words(), &|x| shift - x * x / 2.0), expected);
    }
}

#[test]
fn a_cap_that_cannot_be_met_is_an_error() {
    assert!(Comb::new(2.0).is_ok());
    assert_says(Comb::new(80.0), &["1 KiB", "raise `kib`"]);
}
