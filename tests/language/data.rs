//! Sums and products over slices.

use crate::common::{self, assert_fits, assert_says, by_quadrature, generator, points_from};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{Beta, ContinuousCDF, Normal};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

sampler! {
    struct Mean(y: &[f64], weight: &[f64]) {
        support: ..,
        log_density: |m| -y.iter().zip(weight).map(|(&y, &w)| w * (y - m).powi(2)).sum::<f64>() / 2.0 - m * m / 2.0,
    }

    struct Lagged(y: &[f64], lag: usize, n: usize) {
        support: ..,
        log_density: |r| -(lag..n).map(|i| (y[i] - r * y[i - lag]).powi(2)).sum::<f64>() - r * r,
    }
}

#[test]
fn a_conjugate_mean_is_normal() {
    let (y, weight) = ([1.0, 4.0, -2.0], [2.0, 0.5, 1.5]);
    let points = points_from(|p| Normal::new(0.2, 0.2f64.sqrt()).unwrap().inverse_cdf(p));
    let built = Mean::new(&y, &weight).unwrap();
    assert!(built.report().is_proved());
    assert_fits("mean", &points, 100_000, &mut |rng| built.sample(rng));
    assert_fits("mean once", &points, 100_000, &mut |rng| Mean::sample_once(rng, &y, &weight).unwrap());
    assert_fits("prior", &common::points("normal"), 50_000, &mut |rng| {
        Mean::sample_once(rng, &[], &[]).unwrap()
    });
}

#[test]
fn a_product_of_likelihoods_does_not_underflow() {
    sampler! {
        struct Coin(flips: &[f64]) { support: 0.0..1.0, density: |p| flips.iter().map(|&y| if y > 0.5 { p } else { 1.0 - p }).product::<f64>() }
    }
    let flips: Vec<f64> = (0..2000).map(|i| f64::from(i % 4 == 0)).collect();
    let points = points_from(|p| Beta::new(501.0, 1501.0).unwrap().inverse_cdf(p));
    let built = Coin::new(&flips).unwrap();
    assert_fits("coin", &points, 100_000, &mut |rng| built.sample(rng));
    assert_fits("coin once", &points, 1000, &mut |rng| Coin::sample_once(rng, &flips).unwrap());
}

#[test]
fn conditionals_of_every_shape_are_exact() {
    sampler! {
        struct Robust(y: &[f64]) { support: -10.0..15.0, log_density: |m| -y.iter().map(|y| (1.0 + (y - m).powi(2)).ln()).sum::<f64>() }
        #[method(ars)] struct Median(y: &[f64]) { support: .., log_density: |m| -y.iter().map(|y| (y - m).abs()).sum::<f64>() }
        #[method(ars)] struct Logit(x: &[f64]) { support: .., log_density: |b| x.iter().map(|&x| sigmoid(b * x).ln()).sum::<f64>() }
    }
    let y = [-3.0, -2.5, 4.0, 4.5];
    let points = by_quadrature(-10.0, 15.0, |m| -y.iter().map(|y| (1.0 + (y - m).powi(2)).ln()).sum::<f64>());
    assert_fits("robust", &points, 10_000, &mut |rng| Robust::sample_once(rng, &y).unwrap());
    let points = by_quadrature(-12.0, 13.0, |m| -y.iter().map(|y| (y - m).abs()).sum::<f64>());
    assert_fits("median", &points, 30_000, &mut |rng| Median::sample_once(rng, &y).unwrap());
    assert!(Median::new(&y).unwrap().report().is_proved());
    // Eleven rows are one whole block and a part of one.
    let x = [1.0, -2.0, 0.5, 3.0, -1.0, 0.2, 0.7, -0.4, 2.0, 1.5, -0.1];
    let h = |b: f64| -x.iter().map(|x| (-b * x).exp().ln_1p()).sum::<f64>();
    assert_relative_eq!(Logit::new(&x).unwrap().log_density(0.3), h(0.3), max_relative = 1e-14);
    assert_fits("logit", &by_quadrature(-6.0, 9.0, h), 20_000, &mut |rng| {
        Logit::sample_once(rng, &x).unwrap()
    });
}

#[test]
fn every_way_to_iterate_means_what_it_does_in_rust() {
    const WEIGHTS: [f64; 3] = [0.5, 1.0, 2.0];
    macro_rules! same {
        ($(|$x:ident, $y:ident, $n:ident| $body:expr;)*) => {$({
            sampler! { struct S($y: &[f64], $n: usize) { support: 0.5..2.0, log_density: |$x| $body } }
            let plain = |$x: f64, $y: &[f64], $n: usize| { let _ = $n; $body };
            let (y, step) = ([0.3, 1.2, 2.5, 0.7, 1.9, 0.1], 1e-6);
            let sampler = S::new(&y, 3).unwrap();
            assert_relative_eq!(sampler.log_density(1.3), plain(1.3, &y, 3), max_relative = 1e-13);
            let slope = (plain(1.3 + step, &y, 3) - plain(1.3 - step, &y, 3)) / (2.0 * step);
            assert_relative_eq!(sampler.log_density_derivative(1.3), slope, max_relative = 1e-7);
        })*};
    }
    same! {
        |x, y, n| y.iter().copied().zip(y.iter().rev()).zip(y).map(|((a, b), c)| a * (b * x + c).sin()).sum::<f64>();
        |x, y, n| y.iter().enumerate().map(|(i, y)| i as f64 * (x * y).ln()).sum::<f64>() / y.len() as f64;
        |x, y, n| y.iter().zip(&y[1..]).map(|(a, b)| (b - x * a).powi(2)).sum::<f64>();
        |x, y, n| y.iter().skip(1).take(n).map(|y| 1.0 + x * y).product::<f64>();
        |x, y, n| (0..y.len() / n).map(|i| (0..n).map(|j| y[i * n + j] * x.powi(j as i32)).sum::<f64>().ln()).sum::<f64>();
        |x, y, n| (0..=n).map(|i| if i > 0 { (x * y[i - 1]).cos() } else { x }).sum::<f64>() + y[n / 2] * x;
        |x, y, n| { let mean = y.iter().sum::<f64>() / y.len() as f64; y.iter().map(|y| (x * (y - mean)).exp()).sum::<f64>().ln() };
        |x, y, n| { let total: f64 = y.iter().map(|y| (x * y).exp()).sum(); y.iter().map(|y| (y * x / total).tanh()).sum::<f64>() };
        |x, y, n| WEIGHTS.iter().zip(&y[..n]).map(|(w, y)| w * (x + y).sqrt()).sum::<f64>();
        |x, y, n| [1.0, 2.0].iter().map(|c| (c * x).sin()).sum::<f64>() + y.iter().map(|y| x - y).sum::<f64>();
    }
}

#[test]
fn what_does_not_depend_on_x_is_computed_once() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    fn counted(y: f64) -> f64 {
        CALLS.fetch_add(1, Relaxed);
        y
    }
    sampler! { struct Rate(y: &[f64]) { support: 0.0.., log_density: |r| y.iter().map(|&y| r.ln() - r * counted(y)).sum::<f64>() } }
    let report = Rate::new(&[1.0, 2.0, 3.0]).unwrap().report();
    assert_eq!((CALLS.load(Relaxed), report.method(), report.is_proved()), (3, "table", true));
}

#[test]
fn bad_data_is_an_error_that_names_the_parameter() {
    sampler! { struct Flat(y: &[f64]) { support: .., log_density: |m| -y.iter().map(|y| (y - m).powi(2)).sum::<f64>() } }
    let mut rng = generator("data");
    assert_says(Mean::new(&[1.0, 2.0], &[1.0]), &["`y` has length 2", "`weight` has length 1"]);
    assert_says(Mean::sample_once(&mut rng, &[1.0, 2.0], &[1.0, f64::NAN]), &["`weight`", "NaN", "index 1"]);
    assert_says(Mean::sample_once(&mut rng, &[1.0], &[-3.0]), &["integrable"]);
    assert_says(Lagged::sample_once(&mut rng, &[1.0, 2.0], 1, 3), &["out of range", "`y`"]);
    assert_says(Lagged::new(&[1.0, 2.0], 1, usize::MAX), &["terms"]);
    assert_says(Flat::new(&[]), &["integrable"]);
    assert_says(Flat::sample_once(&mut rng, &[]), &["integrable"]);
    assert!(Mean::sample_once(&mut rng, &[f64::INFINITY], &[1.0]).is_err());
    assert!(Lagged::new(&[1.0, 2.0], 1, 2).is_ok());
}
