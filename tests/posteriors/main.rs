//! Compares the draws of each real model's conditional with a quadrature of its log-density in plain Rust.

#[path = "../common/mod.rs"]
mod common;
mod models;

use common::{SIGNIFICANCE, assert_fits, generator, p_value, reference};
use models::{Conditional, Data, all};

/// Whether a report names a route of `sample_once` that takes microseconds at most.
fn is_quick(report: &str) -> bool {
    ["uses tangents", "uses the algorithm of its law"].iter().any(|route| report.contains(route))
}

fn assert_all_fit(rows: usize, seed: u64, draws: usize, wanted: impl Fn(usize) -> bool) {
    let data = Data::new(rows, seed);
    for (_, Conditional { name, support, written, once, build, .. }) in
        all(&data).into_iter().enumerate().filter(|(place, _)| wanted(*place))
    {
        let (points, built, label) =
            (reference(support, &written), build(), format!("{name}, {rows} rows, seed {seed}"));
        assert!(is_quick(&built.report), "{label}: {}", built.report);
        assert_fits(&label, &points, draws, &mut |rng| once(rng));
        assert_fits(&label, &points, 50_000, &mut |rng| (built.sample)(rng));
        let [a, b] = [points[5][0], points[30][0]];
        let (ours, theirs) = ((built.log_density)(a) - (built.log_density)(b), written(a) - written(b));
        assert!((ours - theirs).abs() < 1e-9 * rows as f64, "{label}: h changes by {ours}, not {theirs}");
    }
}

#[test]
fn the_first_half_fit() {
    assert_all_fit(8, 1, 10_000, |place| place % 2 == 0);
}

#[test]
fn the_second_half_fit() {
    assert_all_fit(8, 1, 10_000, |place| place % 2 == 1);
}

#[test]
#[ignore = "takes minutes, even with --release"]
fn all_fit_at_every_size() {
    for (rows, seeds, draws) in [(3, 6, 100_000), (10, 6, 100_000), (100, 2, 20_000), (1000, 1, 4000)] {
        (1..=seeds).for_each(|seed| assert_all_fit(rows, seed, draws, |_| true));
    }
}

#[test]
fn none_falls_back_on_a_slow_route_or_is_refused() {
    for (rows, seed) in [(2, 2), (5, 3), (30, 4)] {
        for conditional in all(&Data::new(rows, seed)) {
            let report = (conditional.build)().report;
            assert!(is_quick(&report), "{}, {rows} rows: {report}", conditional.name);
        }
    }
}

#[test]
fn a_prior_that_is_left_out_is_noticed() {
    let data = Data::new(8, 1);
    let models = all(&data);
    let [without, with] = ["mixture weight, uniform", "mixture weight, beta"]
        .map(|name| models.iter().find(|model| model.name.starts_with(name)).unwrap());
    let (points, mut rng) = (reference(with.support, &with.written), generator("prior"));
    assert!(
        p_value(&points, (0.0, 1.0), 10_000, &mut |out| out.fill_with(|| (without.once)(&mut rng)))
            < SIGNIFICANCE
    );
}
