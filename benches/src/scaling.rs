//! How set-up grows with the data, from a thousand rows or knots to a million.

use crate::timing::{generator, head};
use rand::RngExt;
use std::hint::black_box;
use std::time::Instant;

const SIZES: [usize; 4] = [1000, 10_000, 100_000, 1_000_000];

rvg::sampler! {
    use rvg::math::interp;

    struct Logistic(x: &[f64], y: &[f64]) {
        support: ..,
        log_density: |b| x.iter().zip(y).map(|(x, y)| y * b * x - (1.0 + (b * x).exp()).ln()).sum::<f64>() - b * b / 200.0,
    }
    struct Cauchy(x: &[f64]) { support: .., log_density: |m| -x.iter().map(|x| (1.0 + (x - m).powi(2)).ln()).sum::<f64>() }
    struct Table(xs: &[f64], ys: &[f64]) { support: 0.0..1.0, density: |x| interp(x, xs, ys) }
    #[method(pinv)]
    struct Inverted(xs: &[f64], ys: &[f64]) { support: 0.0..1.0, density: |x| interp(x, xs, ys) }
}

struct Data {
    doses: Vec<f64>,
    responses: Vec<f64>,
    places: Vec<f64>,
    smooth: Vec<f64>,
    noisy: Vec<f64>,
}

impl Data {
    fn new(size: usize) -> Self {
        let mut rng = generator();
        let doses: Vec<f64> = (0..size).map(|_| rng.random_range(-2.0..2.0)).collect();
        let responses =
            doses.iter().map(|x| f64::from(rng.random_bool(1.0 / (1.0 + (-0.7 * x).exp())))).collect();
        let places: Vec<f64> = (0..size).map(|i| i as f64 / (size - 1) as f64).collect();
        let smooth = places.iter().map(|x| 1.2 + (9.0 * x).sin()).collect();
        Self { doses, responses, places, smooth, noisy: rng.random_iter().take(size).collect() }
    }
}

/// Prints the least microseconds that `work` takes for each row, at each size.
fn row<T>(name: &str, all: &[Data], work: fn(&Data) -> Result<T, rvg::Error>) {
    let time = |data: &Data| {
        let start = Instant::now();
        black_box(work(data).unwrap());
        start.elapsed().as_secs_f64() * 1e6 / data.doses.len() as f64
    };
    let least = |data: &Data| {
        let rounds = (200_000 / data.doses.len()).clamp(1, 10);
        format!("{:.3}", (0..rounds).map(|_| time(data)).fold(f64::INFINITY, f64::min))
    };
    println!("| {name} | {} |", all.iter().map(least).collect::<Vec<_>>().join(" | "));
}

pub fn run() {
    let all = SIZES.map(Data::new);
    head(&["µs for each row or knot", "10³", "10⁴", "10⁵", "10⁶"]);
    row("logistic likelihood, `new`", &all, |d| Logistic::new(&d.doses, &d.responses).map(used));
    row("logistic likelihood, `sample_once`", &all, |d| {
        Logistic::sample_once(&mut generator(), &d.doses, &d.responses)
    });
    row("Cauchy likelihood, `new`", &all, |d| Cauchy::new(&d.doses).map(used));
    row("Cauchy likelihood, `sample_once`", &all, |d| Cauchy::sample_once(&mut generator(), &d.doses));
    row("noisy `interp`, `table`", &all, |d| Table::new(&d.places, &d.noisy).map(used));
    row("smooth `interp`, `pinv`", &all, |d| Inverted::new(&d.places, &d.smooth).map(used));
    row("noisy `interp`, `pinv`", &all, |d| Inverted::new(&d.places, &d.noisy).map(used));
}

fn used<T>(sampler: T) {
    black_box(sampler);
}
