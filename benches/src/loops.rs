//! A draw in loops that carry running sums, beside a uniform draw in the same loop.

use crate::timing::{BUFFER, Contestant, Generator, drawing, generator, head, race};
use rand::RngExt;
use rand::distr::{Distribution, StandardUniform};
use rvg::sampler;
use std::hint::black_box;

sampler! {
    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Well { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
    struct Built(a: f64) { support: .., log_density: |x| -(x * x - a).powi(2) / 8.0 }
    struct Moved(mean: f64, sd: f64) { support: .., log_density: |x| -((x - mean) / sd).powi(2) / 2.0 }
    struct Logistic { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) }
}

#[inline(never)]
fn sum(distribution: impl Distribution<f64> + Copy, rng: &mut Generator) -> [f64; 2] {
    [(0..BUFFER).map(|_| rng.sample(distribution)).sum(), 0.0]
}

#[inline(never)]
fn moments(distribution: impl Distribution<f64> + Copy, rng: &mut Generator) -> [f64; 2] {
    (0..BUFFER)
        .map(|_| rng.sample(distribution))
        .fold([0.0; 2], |[sum, squares], x| [sum + x, squares + x * x])
}

fn looping<'a>(work: impl Fn(&mut Generator) -> [f64; 2] + 'a) -> Contestant<'a> {
    let mut rng = generator();
    Contestant(Box::new(move || _ = black_box(work(&mut rng))), BUFFER)
}

fn row(name: &str, ours: impl Distribution<f64> + Copy) {
    let ratios = [
        race([looping(|rng| sum(ours, rng)), looping(|rng| sum(StandardUniform, rng))]),
        race([looping(|rng| moments(ours, rng)), looping(|rng| moments(StandardUniform, rng))]),
        race([drawing(ours), drawing::<f64>(StandardUniform)]),
    ];
    let [sum, moments, buffer] = ratios.map(|[ours, uniform]| ours / uniform);
    println!("| {name} | {sum:.2} | {moments:.2} | {buffer:.2} |");
}

pub fn run() {
    head(&["Sampler, in uniform draws", "Sum of x", "Sums of x and x²", "Into a buffer"]);
    row("A baked normal", Normal);
    row("A baked double well", Well);
    row("The double well, from `new`", &Built::new(black_box(4.0)).unwrap());
    row("A normal, from `new`", &Moved::new(black_box(1.0), black_box(2.0)).unwrap());
    row("A baked logistic `cdf`", Logistic);
}
