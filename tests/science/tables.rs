//! Measured tables.

use crate::common::{assert_says, generator};
use crate::reference::{assert_draws, assert_proved};
use approx::assert_relative_eq;
use rvg::{SamplerExt, sampler};

pub struct Spectrum {
    energy: Vec<f64>,
    flux: Vec<f64>,
}

sampler! {
    use rvg::math::{histogram, interp, interp_log};

    struct Lines(xs: &[f64], ys: &[f64]) { support: 1.0..10.0, density: |x| interp(x, xs, ys) }
    struct Damped(xs: &[f64], ys: &[f64]) { support: 3.0..19.0, density: |x| interp(x / 2.0, xs, ys) * (-x / 3.0).exp() }
    struct Raised(xs: &[f64], ys: &[f64]) { support: 1.0..10.0, density: |x| interp(x, xs, ys) + 0.01 * x }
    struct Powers(spectrum: &Spectrum) { support: 1.0..10.0, density: |x| interp_log(x, &spectrum.energy, &spectrum.flux) }
    struct Bins(xs: Vec<f64>, ys: Vec<f64>) { support: 1.0..10.0, density: |x| histogram(x, &xs, &ys[1..]) }
    struct Levels(xs: &[f64], ys: &[f64]) { support: 2.0..10.0, cdf: |x| interp(x, xs, ys) }

    const XS: [f64; 6] = [0.0, 1.0, 1.0, 2.0, 2.0, 3.0];
    struct Steps { support: XS[0]..XS[5], density: |x| interp(x, &XS, &[1.0, 2.0, 0.0, 0.0, 5.0, 1.0]) }
}

/// Uneven knots from 1 to 10, with spikes and stretches of zeros.
fn noisy(count: u32) -> (Vec<f64>, Vec<f64>) {
    let place = |i: u32| 1.0 + 9.0 * (f64::from(i) / f64::from(count - 1)).powf(1.5);
    let height =
        |i: u32| (((u64::from(i) * 7919 + 13) % 1009) as f64 / 1009.0).powi(8) * f64::from(i % 250 >= 50);
    ((0..count).map(place).collect(), (0..count).map(height).collect())
}

#[test]
fn a_noisy_table_is_exact_alone_and_with_a_formula() {
    let (xs, ys) = noisy(2000);
    let (lines, damped) = (Lines::new(&xs, &ys).unwrap(), Damped::new(&xs, &ys).unwrap());
    assert_proved("lines", &lines, lines.report());
    assert_proved("lines_damped", &damped, damped.report());
    assert!(lines.report().expected_trials() == 1.0 && damped.report().expected_trials() < 1.01);
    assert_draws("lines", 3000, &mut |rng| Lines::sample_once(rng, &xs, &ys).unwrap());
    assert_eq!(
        Damped::sample_once(&mut generator("once"), &xs, &ys),
        damped.try_sample(&mut generator("once"))
    );
    let raised = Raised::new(&xs, &ys).unwrap();
    assert_proved("lines_raised", &raised, raised.report());
    let spectrum = Spectrum { energy: xs.clone(), flux: ys.clone() };
    let powers = Powers::new(&spectrum).unwrap();
    assert_proved("powers", &powers, powers.report());
    let bins = Bins::new(xs.clone(), ys.clone()).unwrap();
    assert_proved("bins", &bins, bins.report());
    assert!(damped.check(&mut generator("check"), 100_000).p_value() > crate::common::SIGNIFICANCE);
}

/// Asserts that the table is linear in the knots, and that the density is normalised.
fn assert_scales(count: u32) {
    let (xs, ys) = noisy(count);
    let lines = Lines::new(&xs, &ys).unwrap();
    assert!(lines.report().table_bytes() < 25 * xs.len());
    let area: f64 = (1..xs.len()).map(|i| 0.5 * (ys[i - 1] + ys[i]) * (xs[i] - xs[i - 1])).sum();
    assert_relative_eq!(lines.pdf(xs[77]), ys[77] / area, max_relative = 1e-9);
}

#[test]
fn a_table_may_have_more_knots_than_a_cover_has_cells() {
    assert_scales(40_000);
}

#[test]
#[ignore = "it takes several seconds"]
fn a_table_may_have_a_million_knots() {
    assert_scales(1_000_000);
}

#[test]
#[ignore = "it takes several seconds"]
fn pinv_takes_any_number_of_knots() {
    sampler! {
        #[method(pinv)]
        struct Inverted(xs: &[f64], ys: &[f64]) { support: 1.0..10.0, density: |x| rvg::math::interp(x, xs, ys) }
    }
    let (xs, ys) = noisy(200_000);
    let inverted = Inverted::new(&xs, &ys).unwrap();
    let areas = (1..xs.len()).map(|i| 0.5 * (ys[i - 1] + ys[i]) * (xs[i] - xs[i - 1]));
    let (total, mut below): (f64, _) = (areas.clone().sum(), 0.0);
    for (i, area) in areas.enumerate().filter(|&(_, area)| area > 0.0) {
        // Half of the way through the mass of a segment.
        let x = inverted.quantile((below + 0.5 * area) / total);
        let found = 0.5 * (ys[i] + rvg::math::interp(x, &xs, &ys)) * (x - xs[i]);
        assert!((found - 0.5 * area).abs() < 1e-10 * total || area < 1e-9 * total, "{i}");
        below += area;
    }
}

#[test]
fn a_repeated_knot_is_a_jump() {
    assert_proved("steps", &Steps, Steps.report());
}

#[test]
fn a_cdf_is_inverted_exactly_however_it_is_scaled() {
    let (xs, mut ys) = noisy(2000);
    (1..ys.len()).for_each(|i| ys[i] += ys[i - 1]);
    let levels = Levels::new(&xs, &ys).unwrap();
    assert_proved("levels", &levels, levels.report());
    assert_eq!(levels.report().u_error(), None);
    assert_relative_eq!(levels.cdf(levels.quantile(0.3)), 0.3, max_relative = 1e-12);
    assert_says(Levels::new(&[0.0, 5.0, 5.0, 10.0], &[0.0, 0.2, 0.5, 1.0]), &["jump at x = 5,"]);
    assert_says(Levels::new(&[0.0, 5.0, 6.0, 10.0], &[0.0, 0.6, 0.5, 1.0]), &["`cdf` decreases"]);
}

#[test]
fn mistakes_in_a_table_name_their_index() {
    assert_says(
        Lines::new(&[1.0, 5.0, 4.0, 10.0], &[1.0; 4]),
        &["out of order at index 2", "4 comes after 5"],
    );
    assert_says(Lines::new(&[1.0, 5.0, 10.0], &[1.0, f64::NAN, 1.0]), &["`ys` holds NaN at index 1"]);
    assert_says(Lines::new(&[1.0, f64::INFINITY], &[1.0; 2]), &["index 1", "finite"]);
    assert_says(Lines::new(&[1.0, 5.0, 10.0], &[1.0; 2]), &["index 2", "3 knots and 2 heights"]);
    assert_says(Lines::new(&[], &[]), &["at least two"]);
    assert_says(Lines::new(&[1.0, 9.0], &[1.0; 2]), &["undefined", "`1.0..9.0`"]);
    assert_says(Lines::new(&[1.0, 5.0, 10.0], &[1.0, -0.1, 1.0]), &["negative"]);
    assert_says(Bins::new(vec![1.0, 10.0], vec![1.0; 3]), &["one more edge than heights"]);
    assert_says(
        Powers::new(&Spectrum { energy: vec![0.0, 10.0], flux: vec![1.0; 2] }),
        &["index 0", "positive"],
    );
}

#[test]
fn a_cdf_may_be_tabulated_in_logarithms() {
    sampler! {
        use rvg::math::{interp, interp_log};

        struct Decades() { support: 1e-30..1e-10, cdf: |x| interp(x.log10(), [-31.0, -25.0, -5.0], [-0.1, 0.5, 1.5]) }
        struct Sizes() { support: 1.0..100.0, cdf: |x| interp_log(x, [1.0, 4.0, 100.0], [0.1, 0.2, 5.0]) }
    }
    let (decades, sizes) = (Decades::new().unwrap(), Sizes::new().unwrap());
    assert_eq!(decades.report().u_error(), None);
    assert_relative_eq!(decades.quantile(0.2 / 1.25).log10(), -28.0, max_relative = 1e-12);
    assert!(sizes.report().is_proved());
    assert_relative_eq!(sizes.quantile(0.9 / 4.9), 20.0, max_relative = 1e-9);
    assert_relative_eq!(sizes.pdf(1.0f64.next_up()), 0.05 / 4.9, max_relative = 1e-9);
}

#[test]
fn a_table_of_a_square_is_inverted_on_the_side_of_the_support() {
    sampler! {
        struct Left() { support: -3.0..-1.0, cdf: |x| 1.0 - rvg::math::interp(x * x, [0.0, 16.0], [0.0, 1.0]) }
    }
    assert_relative_eq!(Left::new().unwrap().quantile(0.625), -2.0, max_relative = 1e-9);
}

#[test]
fn a_long_table_of_ln_x_can_be_integrated() {
    sampler! {
        struct Logs(xs: &[f64], ys: &[f64]) { support: 3.0..2e4, density: |x| rvg::math::interp(x.ln(), xs, ys) / x }
    }
    let (xs, ys) = noisy(8000);
    let ys = [&[0.0; 500], &ys[500..7900], &[0.0; 100]].concat();
    let area: f64 = (1..xs.len()).map(|i| 0.5 * (ys[i - 1] + ys[i]) * (xs[i] - xs[i - 1])).sum();
    let x = xs[577].exp();
    assert_relative_eq!(Logs::new(&xs, &ys).unwrap().pdf(x) * x, ys[577] / area, max_relative = 1e-8);
}

#[test]
fn a_cdf_that_is_flat_at_its_median_has_a_mean() {
    sampler! {
        use rvg::math::interp;
        struct Flat(xs: &[f64], ys: &[f64]) { support: 0.5..2.5, cdf: |x| interp(x, xs, ys) }
    }
    let flat = Flat::new(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &[0.0, 0.0, 0.5, 0.5, 1.0, 1.0]).unwrap();
    assert_relative_eq!(flat.mean().unwrap(), 1.5, max_relative = 1e-9);
}
