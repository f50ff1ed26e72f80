//! Compares the draws of each model with a quadrature of its log-density in plain Rust.

use crate::common::{SIGNIFICANCE, assert_fits, by_quadrature, generator, p_value};
use crate::models::{Conditional, Data, all};

/// Rows of x and the CDF. The nodes crowd towards the ends of the support, and then into the range that has the mass.
pub fn reference([lower, upper]: [f64; 2], h: &dyn Fn(f64) -> f64) -> Vec<[f64; 3]> {
    let place = |t: f64| match (lower.is_finite(), upper.is_finite()) {
        (true, true) => lower + (upper - lower) / (1.0 + (-t).exp()),
        (true, false) => lower + t.exp(),
        (false, true) => upper - (-t).exp(),
        (false, false) => t.sinh(),
    };
    let g = |t: f64| (h(place(t)) + (place(t + 1e-3) - place(t - 1e-3)).ln()).max(f64::MIN);
    // Far out, the formulas as typed cancel to noise.
    let (from, to) = if upper.is_finite() || !lower.is_finite() { (-25.0, 25.0) } else { (-60.0, 18.0) };
    let grid: Vec<(f64, f64)> =
        (0..=2000).map(|i| from + (to - from) * f64::from(i) / 2000.0).map(|t| (t, g(t))).collect();
    let top = grid.iter().map(|node| node.1).fold(f64::MIN, f64::max);
    let held: Vec<f64> = grid.iter().filter(|node| node.1 > top - 25.0).map(|node| node.0).collect();
    let rows = by_quadrature(held[0] - 0.1, held[held.len() - 1] + 0.1, g);
    rows.into_iter().map(|[t, p, density]| [place(t), p, density]).collect()
}

fn assert_all_fit(rows: usize, seed: u64, draws: usize, wanted: impl Fn(usize) -> bool) {
    let data = Data::new(rows, seed);
    for (_, Conditional { name, support, typed, once, build, .. }) in
        all(&data).into_iter().enumerate().filter(|(place, _)| wanted(*place))
    {
        let (points, built, label) =
            (reference(support, &typed), build(), format!("{name}, {rows} rows, seed {seed}"));
        assert!(built.report.contains("`sample_once` uses tangents"), "{label}: {}", built.report);
        assert_fits(&label, &points, draws, &mut |rng| once(rng));
        assert_fits(&label, &points, 50_000, &mut |rng| (built.sample)(rng));
        let [a, b] = [points[5][0], points[30][0]];
        let (ours, theirs) = ((built.log_density)(a) - (built.log_density)(b), typed(a) - typed(b));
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
            assert!(
                report.contains("`sample_once` uses tangents"),
                "{}, {rows} rows: {report}",
                conditional.name
            );
        }
    }
}

#[test]
fn a_prior_that_is_left_out_is_noticed() {
    let data = Data::new(8, 1);
    let models = all(&data);
    let [without, with] = ["mixture weight, uniform", "mixture weight, beta"]
        .map(|name| models.iter().find(|model| model.name.starts_with(name)).unwrap());
    let (points, mut rng) = (reference(with.support, &with.typed), generator("prior"));
    assert!(
        p_value(&points, (0.0, 1.0), 10_000, &mut |out| out.fill_with(|| (without.once)(&mut rng)))
            < SIGNIFICANCE
    );
}
