//! `sample_once` on the conditionals of real models, beside one `log_density` and beside Neal's slice sampler.

use crate::conditionals::{Built, Conditional, Data, all};
use crate::timing::{Contestant, Generator, generator, head, race_for};
use rand::RngExt;
use std::hint::black_box;

const ROWS: [usize; 5] = [10, 100, 1_000, 10_000, 100_000];
/// The size at which the slice sampler is run.
const CHAIN_ROWS: usize = 100;
const CHAIN: usize = 20_000;
const ROUNDS: usize = 3;

/// The same draws in every round, so that the quickest round is not one with luck.
fn drawing<'a>(draws: usize, mut draw: impl FnMut(&mut Generator) -> f64 + 'a) -> Contestant<'a> {
    let work = move || {
        let mut rng = generator();
        (0..draws).for_each(|_| _ = black_box(draw(&mut rng)));
    };
    Contestant(Box::new(work), draws)
}

/// The time of `sample_once` over that of `log_density` at its draws.
fn ratio(conditional: &Conditional, rows: usize) -> f64 {
    let (draws, mut rng) = ((50_000 / rows).clamp(2, 1000), generator());
    let places: Vec<f64> = (0..draws).map(|_| (conditional.once)(&mut rng)).collect();
    let evaluate = |h: &dyn Fn(f64) -> f64| places.iter().for_each(|&x| _ = black_box(h(black_box(x))));
    let [once, ours, written] = race_for(
        ROUNDS,
        [
            drawing(draws, &conditional.once),
            Contestant(Box::new(|| evaluate(&conditional.rewritten)), draws),
            Contestant(Box::new(|| evaluate(&conditional.written)), draws),
        ],
    );
    // Where `new` sums the data once and for all, `log_density` no longer reads them.
    once / if written > 20.0 * ours { written } else { ours }
}

/// One step of the slice sampler with stepping out and shrinkage (Neal 2003), from `x` where h is `height`.
fn slice_step(
    h: &dyn Fn(f64) -> f64,
    (x, height): (f64, f64),
    width: f64,
    rng: &mut Generator,
) -> (f64, f64) {
    let level = height + rng.random::<f64>().ln();
    let start = x - width * rng.random::<f64>();
    let mut ends = [start, start + width];
    for (end, step) in ends.iter_mut().zip([-width, width]) {
        while h(*end) > level {
            *end += step;
        }
    }
    loop {
        let next = ends[0] + rng.random::<f64>() * (ends[1] - ends[0]);
        match h(next) {
            height if height > level => return (next, height),
            _ => ends[usize::from(next > x)] = next,
        }
    }
}

/// The integrated autocorrelation time of the ranks, summed while it is positive.
fn autocorrelation_time(chain: &[f64]) -> f64 {
    let mut sorted = chain.to_vec();
    sorted.sort_by(f64::total_cmp);
    let ranks: Vec<f64> =
        chain.iter().map(|x| sorted.partition_point(|y| y < x) as f64 / chain.len() as f64 - 0.5).collect();
    let covariance = |lag: usize| ranks.iter().zip(&ranks[lag..]).map(|(a, b)| a * b).sum::<f64>();
    1.0 + 2.0 * (1..1000).map(covariance).take_while(|&value| value > 0.0).sum::<f64>() / covariance(0)
}

/// Effective draws a second of `sample_once` and of the slice sampler, which is given a good width. As in a Gibbs
/// sampler, each of its steps evaluates h anew where it starts.
fn effective_rates(conditional: &Conditional, built: &Built) -> [f64; 2] {
    let (mut rng, [lower, upper]) = (generator(), conditional.support);
    let mut draws: Vec<f64> = (0..100).map(|_| (built.sample)(&mut rng)).collect();
    draws.sort_by(f64::total_cmp);
    let h = |x: f64| if x > lower && x < upper { (built.log_density)(x) } else { f64::NEG_INFINITY };
    let step = |x: f64, rng: &mut Generator| slice_step(&h, (x, h(x)), draws[94] - draws[5], rng).0;
    let chain: Vec<f64> =
        std::iter::successors(Some(draws[50]), |&x| Some(step(x, &mut rng))).take(CHAIN).collect();
    let mut x = draws[50];
    let walk = |rng: &mut Generator| {
        x = step(x, rng);
        x
    };
    let [once, slice] = race_for(ROUNDS, [drawing(1000, &conditional.once), drawing(1000, walk)]);
    [1e9 / once, 1e9 / (slice * autocorrelation_time(&chain))]
}

pub fn run() {
    head(&[
        "Conditional",
        "Log-concave",
        "10 rows",
        "100",
        "1,000",
        "10,000",
        "100,000",
        "Thousand draws a second",
        "Slice sampler",
    ]);
    let data = ROWS.map(|rows| Data::new(rows, 1));
    let sizes = data.each_ref().map(all);
    for (place, Conditional { name, log_concave, .. }) in sizes[0].iter().enumerate() {
        print!("| {name} | {} |", if *log_concave { "yes" } else { "no" });
        let mut rates = [f64::NAN; 2];
        for (conditionals, rows) in sizes.iter().zip(ROWS) {
            let conditional = &conditionals[place];
            print!(" {:.0} |", ratio(conditional, rows));
            if rows == CHAIN_ROWS {
                rates = effective_rates(conditional, &(conditional.build)());
            }
        }
        println!(" {:.0} | {:.0} |", rates[0] / 1e3, rates[1] / 1e3);
    }
}
