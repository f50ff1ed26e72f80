//! Spellings that cancel as they are written, and lists of lists, draw rightly and by a quick route.

use crate::common::{Generator, assert_fits, assert_says, by_quadrature, points_at, points_from};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{Beta, ContinuousCDF, Normal};
use std::f64::consts::PI;

const DRAWS: usize = 3000;

/// `new` and `sample_once` both fit the points, and the second has a quick route and a proof.
macro_rules! assert_quick {
    ($points:expr, $name:ident($($argument:expr),*)) => {{
        let (label, sampler) = (stringify!($name), $name::new($($argument),*).unwrap());
        let report = sampler.report().to_string();
        assert!(report.contains("`sample_once` uses") && !report.contains("slow") && !report.contains("opaque"), "{report}");
        assert_fits(label, &$points, 10 * DRAWS, &mut |rng| sampler.sample(rng));
        assert_fits(label, &$points, DRAWS, &mut |rng: &mut Generator| $name::sample_once(rng, $($argument),*).unwrap());
    }};
}

sampler! {
    #[quick]
    struct Johnson(a: f64, m: f64, c: f64) {
        support: ..,
        density: |x| {
            let root = ((x - m).powi(2) + c).sqrt();
            (-(a - (root - (x - m)).ln()).powi(2) / 2.0).exp() / root
        },
    }

    #[quick]
    struct Rapidity(c: f64) {
        support: 2.0..,
        log_density: |x| -(x - (x * x - c * c).sqrt()).ln().powi(2),
    }

    #[quick]
    struct SkewT(a: f64, b: f64) {
        support: ..,
        density: |x| {
            let share = x / (a + b + x * x).sqrt();
            (1.0 + share).powf(a + 0.5) * (1.0 - share).powf(b + 0.5)
        },
    }

    #[quick]
    struct Cloglog(d: &[f64], y: &[f64]) {
        support: ..,
        density: |b| d.iter().zip(y).map(|(&d, &y)| {
            let p = 1.0 - (-(b * d).exp()).exp();
            p.powf(y) * (1.0 - p).powf(1.0 - y)
        }).product::<f64>(),
    }

    #[quick]
    struct Cauchit(e: f64) {
        support: ..,
        log_density: |b| {
            let p = 0.5 + (b + e).atan() / PI;
            2.0 * p.ln() + 3.0 * (1.0 - p).ln() - b * b / 50.0
        },
    }

    #[quick]
    struct Odds(r: f64) {
        support: ..,
        density: |b| {
            let p = b.exp() / (b.exp() + r);
            p.powf(1.5) * (1.0 - p).powf(r) / (1.0 + b * b)
        },
    }
}

fn data() -> [Vec<f64>; 2] {
    [|i| f64::from(i) / 5.0 - 1.0, |i| f64::from(u8::from(i % 3 > 0))].map(|row| (0..11).map(row).collect())
}

#[test]
fn inverse_hyperbolic_functions_may_be_logarithms() {
    // The normal variable is a − ln c + ln(root + x − m).
    let points = points_from(|p| 3.0 + 2.0 * (Normal::standard().inverse_cdf(p) - 1.5 + 2f64.ln()).sinh());
    assert_quick!(points, Johnson(1.5, 3.0, 4.0));
    let points = by_quadrature(2.0, 400.0, |x| -(1.5f64.ln() - (x / 1.5).acosh()).powi(2));
    assert_quick!(points, Rapidity(1.5));
    let cdf = |x: f64| Beta::new(8.0, 4.0).unwrap().cdf(0.5 + 0.5 * x / (12.0 + x * x).sqrt());
    assert_quick!(points_at((-10..30).map(|i| 0.2 * f64::from(i)), cdf), SkewT(8.0, 4.0));
}

#[test]
fn a_root_that_is_undefined_is_still_refused() {
    assert_says(Johnson::new(1.5, 3.0, -4.0), &["undefined"]);
    assert_says(Rapidity::new(3.0), &["undefined"]);
}

#[test]
fn links_may_be_written_as_printed() {
    let [d, y] = data();
    let row = |e: f64, y: f64| if y > 0.0 { (-(-e.exp()).exp_m1()).ln() } else { -e.exp() };
    let points = by_quadrature(-6.0, 6.0, |b| d.iter().zip(&y).map(|(d, &y)| row(b * d, y)).sum());
    assert_quick!(points, Cloglog(&d, &y));
    let h = |b: f64| 2.0 * 1f64.atan2(-b - 0.5).ln() + 3.0 * 1f64.atan2(b + 0.5).ln() - b * b / 50.0;
    assert_quick!(by_quadrature(-30.0, 30.0, h), Cauchit(0.5));
    let h = |b: f64| 1.5 * b - 3.5 * (b.exp() + 2.0).ln() - (b * b).ln_1p();
    assert_quick!(by_quadrature(-20.0, 20.0, h), Odds(2.0));
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

sampler! {
    #[quick]
    struct Vectors(z: &[Vec<f64>], y: &[f64], beta: &[f64], j: usize) {
        support: ..,
        log_density: |b| z.iter().zip(y).map(|(row, &y)| {
            let e = row.iter().zip(beta).map(|(z, beta)| z * beta).sum::<f64>() + (b - beta[j]) * row[j];
            y * e - (1.0 + e.exp()).ln()
        }).sum::<f64>(),
    }

    #[quick]
    struct Slices(z: &[&[f64]], y: &[f64], beta: &[f64], j: usize) {
        support: ..,
        log_density: |b| {
            let mut total = 0.0;
            for i in 0..y.len() {
                let e = dot(z[i], beta) + (b - beta[j]) * z[i][j];
                total += y[i] * e - softplus(e);
            }
            total
        },
    }

    #[quick]
    struct Group(groups: Vec<Vec<(u32, f64)>>, g: usize) {
        support: 0.0..,
        log_density: |rate| groups[g].iter().map(|&(n, time)| (n / 2) as f64 * rate.ln() - rate * time).sum::<f64>(),
    }
}

#[test]
fn a_design_matrix_may_be_a_list_of_lists() {
    let ([d, y], beta) = (data(), [0.3, 9.0, -0.4]);
    let z: Vec<Vec<f64>> = d.iter().map(|&d| vec![1.0, d, d * d]).collect();
    let row = |e: f64, y: f64| y * e - e.exp().ln_1p();
    let h = |b: f64| d.iter().zip(&y).map(|(d, &y)| row(0.3 + b * d - 0.4 * d * d, y)).sum();
    let (points, rows): (_, Vec<&[f64]>) =
        (by_quadrature(-12.0, 12.0, h), z.iter().map(Vec::as_slice).collect());
    assert_quick!(points, Vectors(&z, &y, &beta, 1));
    assert_quick!(points, Slices(&rows, &y, &beta, 1));
    let groups = vec![vec![], vec![(3, 1.0), (5, 2.0)]];
    assert_quick!(by_quadrature(0.0, 10.0, |x| 3.0 * x.ln() - 3.0 * x), Group(groups.clone(), 1));
    assert_says(Group::new(groups, 2), &["out of range", "length 2"]);
}

#[test]
fn only_the_numbers_that_are_read_must_be_there() {
    let (y, beta) = ([1.0, 0.0], [0.3, 0.2]);
    assert_says(Vectors::new(&[vec![1.0, 1.0], vec![1.0]], &y, &beta, 1), &["out of range", "`z[_]`"]);
    assert_says(Vectors::new(&[vec![1.0, 1.0], vec![f64::NAN, 1.0]], &y, &beta, 1), &["undefined"]);
    assert!(Vectors::new(&[vec![1.0, 1.0, f64::NAN], vec![1.0, 1.0], vec![]], &y, &beta, 1).is_ok());
}
