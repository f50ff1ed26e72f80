//! Hard shapes, each against a closed form for some function of its draws.

use crate::common::{Generator, SIGNIFICANCE, assert_fits, generator, p_value, points_from};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{Beta, ChiSquared, ContinuousCDF, Normal, StudentsT};
use std::f64::consts::PI;

sampler! {
    pub struct Correlated(mean: f64, scale: f64, rho: f64) {
        require: scale > 0.0 && rho.abs() < 1.0,
        support: (.., ..),
        log_density: |x, y| {
            let (a, b) = ((x - mean) / scale, y);
            -(a * a - 2.0 * rho * a * b + b * b) / (2.0 * (1.0 - rho * rho))
        },
    }
    pub struct Student(nu: f64) { support: (.., ..), density: |x, y| (1.0 + (x * x - 2.0 * x * y + 2.0 * y * y) / nu).powf(-nu / 2.0 - 1.0) }
    pub struct Dirichlet(a: f64, b: f64, c: f64) {
        support: (0.0..1.0, 0.0..1.0),
        density: |x, y| if x + y < 1.0 { x.powf(a - 1.0) * y.powf(b - 1.0) * (1.0 - x - y).powf(c - 1.0) } else { 0.0 },
    }
    pub struct Needle(width: f64) {
        support: (.., ..),
        density: |x, y| (-x * x - y * y).exp() + (-((x - 5.3).powi(2) + (y + 0.7).powi(2)) / (width * width)).exp() / (width * width),
    }
    pub struct Ridge(width: f64) { support: (.., ..), log_density: |x, y| -x * x / 2.0 - ((y - x) / width).powi(2) / 2.0 }
    pub struct Dome() { support: (.., ..), density: |x, y| if x * x + y * y <= 1.0 { (1.0 - x * x - y * y).sqrt() } else { 0.0 } }
    pub struct Funnel() { support: (.., ..), log_density: |v, x| -v * v / 18.0 - v / 2.0 - x * x * (-v).exp() / 2.0 }
    pub struct Chain() { support: (.., .., .., ..), log_density: |x, y, z, w| -(2.0 * (x * x + y * y + z * z) + w * w) / 2.0 + x * y + y * z + z * w }

    struct NormalGamma() { support: (.., 0.0..), density: |m, t| t.powf(1.5) * (-t - t * m * m / 2.0).exp() }
    struct Clayton(t: f64) { support: (0.0..1.0, 0.0..1.0), density: |u, v| (u * v).powf(-1.0 - t) * (u.powf(-t) + v.powf(-t) - 1.0).powf(-2.0 - 1.0 / t) }

    /// The posterior of a normal sample's mean and deviation, under the prior 1 / σ.
    struct Sample(data: &[f64]) {
        support: (.., 0.0..),
        log_density: |mu, sigma| data.iter().map(|x| -sigma.ln() - (x - mu).powi(2) / (2.0 * sigma * sigma)).sum::<f64>() - sigma.ln(),
    }
    /// That of a straight line, under a flat prior.
    struct Line(rows: &[(f64, f64)]) {
        support: (.., ..),
        log_density: |a, b| rows.iter().map(|&(x, y)| -0.5 * (y - a - b * x).powi(2)).sum::<f64>(),
    }
}

pub const DRAWS: usize = 100_000;

pub fn normal() -> Vec<[f64; 3]> {
    points_from(|p| Normal::standard().inverse_cdf(p))
}

/// Tests a function of the draws that should be uniform.
#[track_caller]
pub fn assert_uniform(label: &str, draw: &mut dyn FnMut(&mut Generator) -> f64) {
    assert_fits(label, &points_from(|p| p), DRAWS, draw);
}

#[test]
fn correlated_normals_fit_at_any_place_and_scale() {
    for (mean, scale, rho) in [(0.0, 1.0, 0.5), (1e6, 1e-2, -0.999), (0.0, 1e-40, 0.9), (-3e30, 1e30, 0.99)] {
        let s = Correlated::new(mean, scale, rho).unwrap();
        assert!(s.report().is_proved() && s.report().expected_trials() < 3.0, "{}", s.report());
        assert_fits("along", &normal(), DRAWS, &mut |rng| (s.sample(rng)[0] - mean) / scale);
        assert_fits("across", &normal(), DRAWS, &mut |rng| {
            let [x, y] = s.sample(rng);
            (y - rho * (x - mean) / scale) / (1.0 - rho * rho).sqrt()
        });
    }
}

#[test]
fn a_slightly_wrong_sampler_fails() {
    let (s, mut rng) = (Correlated::new(0.0, 1.03, 0.5).unwrap(), generator("wrong"));
    let all = (f64::NEG_INFINITY, f64::INFINITY);
    assert!(
        p_value(&normal(), all, DRAWS, &mut |out| out.fill_with(|| s.sample(&mut rng)[0])) < SIGNIFICANCE
    );
}

#[test]
fn heavy_tails_are_drawn_to_their_ends() {
    for nu in [0.2, 1.0, 5.0] {
        let s = Student::new(nu).unwrap();
        assert!(s.report().is_proved(), "{}", s.report());
        assert_uniform("student", &mut |rng| {
            let [x, y] = s.sample(rng);
            (1.0 + ((x - y).powi(2) + y * y) / nu).powf(-nu / 2.0)
        });
    }
}

#[test]
fn poles_at_zero_are_drawn() {
    for (a, b, c) in [(0.5, 0.3, 2.5), (0.1, 1.0, 1.0)] {
        let s = Dirichlet::new(a, b, c).unwrap();
        assert!(s.report().is_proved(), "{}", s.report());
        let (first, sum) = (Beta::new(a, b + c).unwrap(), Beta::new(a + b, c).unwrap());
        // Under 1e-14 the reference rounds to zero.
        let levels: Vec<_> = points_from(|p| p).into_iter().filter(|row| row[0] > 0.1).collect();
        assert_fits("first", &levels, DRAWS, &mut |rng| first.cdf(s.sample(rng)[0]));
        assert_uniform("sum", &mut |rng| sum.cdf(s.sample(rng).iter().sum()));
    }
}

#[test]
fn a_needle_gets_its_half() {
    let (s, mut rng) = (Needle::new(1e-7).unwrap(), generator("needle"));
    let hits = (0..DRAWS).filter(|_| (s.sample(&mut rng)[0] - 5.3).abs() < 1e-6).count();
    assert!((hits as f64 - 0.5 * DRAWS as f64).abs() < 5.0 * 0.5 * (DRAWS as f64).sqrt(), "{hits}");
}

#[test]
fn a_region_cut_out_of_the_plane_is_proved() {
    let s = Dome::new().unwrap();
    assert!(s.report().is_proved(), "{}", s.report());
    assert_uniform("dome", &mut |rng| {
        let [x, y] = s.sample(rng);
        (1.0 - x * x - y * y).powf(1.5)
    });
}

#[test]
fn ridges_that_run_into_zero_fit() {
    let (s, copula) = (NormalGamma::new().unwrap(), Clayton::new(2.0).unwrap());
    assert_fits("normal-gamma", &normal(), DRAWS, &mut |rng| {
        let [m, t] = s.sample(rng);
        m * t.sqrt()
    });
    assert_uniform("margin", &mut |rng| copula.sample(rng)[0]);
    assert_uniform("conditional", &mut |rng| {
        let [u, v] = copula.sample(rng);
        u.powi(-3) * (u.powi(-2) + v.powi(-2) - 1.0).powf(-1.5)
    });
}

#[test]
fn a_funnel_fits() {
    let s = Funnel::new().unwrap();
    assert_fits("depth", &normal(), DRAWS, &mut |rng| s.sample(rng)[0] / 3.0);
    assert_fits("width", &normal(), DRAWS, &mut |rng| {
        let [v, x] = s.sample(rng);
        x * (-v / 2.0).exp()
    });
}

#[test]
fn four_steps_of_a_walk_fit() {
    let (s, squares) = (Chain::new().unwrap(), ChiSquared::new(4.0).unwrap());
    assert_fits("end", &normal(), DRAWS, &mut |rng| s.sample(rng)[3] / 2.0);
    assert_uniform("steps", &mut |rng| {
        let [x, y, z, w] = s.sample(rng);
        squares.cdf(x * x + (y - x).powi(2) + (z - y).powi(2) + (w - z).powi(2))
    });
}

#[test]
fn posteriors_over_data_fit() {
    let data = [101.2, 99.1, 100.4, 98.7, 102.9, 100.0, 99.5, 101.0];
    let mean = data.iter().sum::<f64>() / 8.0;
    let squares: f64 = data.iter().map(|x| (x - mean).powi(2)).sum();
    let (s, t, chi) =
        (Sample::new(&data).unwrap(), StudentsT::new(0.0, 1.0, 7.0).unwrap(), ChiSquared::new(7.0).unwrap());
    assert_uniform("mean", &mut |rng| t.cdf((s.sample(rng)[0] - mean) / (squares / 56.0).sqrt()));
    assert_uniform("deviation", &mut |rng| chi.cdf(squares / s.sample(rng)[1].powi(2)));

    // The x have the mean 12 and the squares 10 about it, and the least-squares slope is 0.8.
    let rows = [(10.0, 1.0), (11.0, 3.0), (12.0, 2.0), (13.0, 5.0), (14.0, 4.0)];
    let s = Line::new(&rows).unwrap();
    assert_fits("slope", &normal(), DRAWS, &mut |rng| (s.sample(rng)[1] - 0.8) * 10f64.sqrt());
}

#[test]
fn single_draws_fit() {
    let mut rho = 0.0;
    assert_fits("once", &normal(), 3000, &mut |rng| {
        rho = (rho + 0.37) % 0.9;
        let [x, y] = Correlated::sample_once(rng, 0.0, 1.0, rho).unwrap();
        (y - rho * x) / (1.0 - rho * rho).sqrt()
    });
}

#[test]
fn pdf_is_normalised() {
    let near = |found: f64, exact: f64, within: f64| {
        assert!((found / exact - 1.0).abs() < within, "{found} for {exact}")
    };
    near(Correlated::new(0.0, 2.0, 0.6).unwrap().pdf([0.0, 0.0]), 1.0 / (2.0 * PI * 2.0 * 0.8), 1e-8);
    near(Student::new(1.0).unwrap().pdf([0.0, 0.0]), 0.5 / PI, 1e-8);
    near(Dirichlet::new(0.5, 0.5, 1.0).unwrap().pdf([0.25, 0.25]), 4.0 / PI, 1e-4);
    near(Dome::new().unwrap().pdf([0.0, 0.0]), 1.5 / PI, 1e-5);
    near(Chain::new().unwrap().pdf([0.0; 4]), 0.25 / (PI * PI), 1e-5);
}
