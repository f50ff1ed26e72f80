//! `sample_once` on every family of scipy.stats, and on spellings that no rewrite foresees.

use crate::family::Family;
use crate::timing::{Contestant, Generator, generator, head, race_for, uniform};
use crate::{scipy, unusual};
use std::hint::black_box;

/// Enough that the mean takes in the draws that are rejected often.
const DRAWS: usize = 64;
const ROUNDS: usize = 15;
/// So many of the slowest of each list are named.
const NAMED: usize = 8;

rvg::sampler! {
    use rvg::math::gamma_p;

    struct Cloglog(d: &[f64], y: &[f64]) {
        support: ..,
        log_density: |b| -b * b / 200.0 + d.iter().zip(y).map(|(&d, &y)| {
            let p = 1.0 - (-(b * d).exp()).exp();
            y * p.ln() + (1.0 - y) * (1.0 - p).ln()
        }).sum::<f64>(),
    }
    struct Design(z: &[Vec<f64>], y: &[f64], j: usize) {
        support: ..,
        log_density: |b| -b * b / 200.0 + z.iter().zip(y).map(|(row, &y)| y * b * row[j] - (b * row[j]).exp()).sum::<f64>(),
    }
    struct Delay(a: f64, r: f64) -> u64 {
        support: 0..,
        pmf: |k| gamma_p(a, r * (k as f64 + 1.0)) - gamma_p(a, r * k as f64),
    }
}

/// The mean time of one draw, in uniform draws.
fn cost<T>(draw: impl Fn(&mut Generator) -> Result<T, rvg::Error>) -> f64 {
    let work = || {
        let rng = &mut generator();
        (0..DRAWS).for_each(|_| _ = black_box(draw(rng).unwrap()));
    };
    let [ours, unit] = race_for(ROUNDS, [Contestant(Box::new(work), DRAWS), uniform()]);
    ours / unit
}

fn list(label: &str, families: &[Family]) -> Vec<(f64, &'static str)> {
    let mut costs: Vec<_> = families.iter().map(|family| (cost(family.once), family.name)).collect();
    costs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let at = |percent: usize| costs[(costs.len() * percent).div_ceil(100) - 1].0;
    let slowest: Vec<_> =
        costs.iter().rev().take(NAMED).map(|(cost, name)| format!("`{name}` {cost:.0}")).collect();
    println!("| {label} | {} | {:.0} | {:.0} | {} |", costs.len(), at(50), at(90), slowest.join(", "));
    costs
}

pub fn run() {
    head(&["Formulas", "Count", "Median", "90th percentile", "The slowest"]);
    let costs = [list("scipy.stats", scipy::FAMILIES), list("Unusual", unusual::FAMILIES)].concat();
    let of = |name: &str| costs.iter().find(|row| row.1 == name).unwrap().0;
    let doses: Vec<f64> = (0..20).map(|i| f64::from(i) / 9.5 - 1.0).collect();
    let responses: Vec<f64> = (0..20).map(|i| f64::from(i % 3 > 0)).collect();
    let design: Vec<Vec<f64>> = doses.iter().map(|&dose| vec![1.0, dose]).collect();
    println!();
    head(&["Spelling", "In uniform draws"]);
    for (label, cost) in [
        (
            "The cloglog link as printed, 20 rows",
            cost(|rng| Cloglog::sample_once(rng, black_box(&doses), &responses)),
        ),
        (
            "A design matrix as `&[Vec<f64>]`, 20 rows",
            cost(|rng| Design::sample_once(rng, black_box(&design), &responses, 1)),
        ),
        ("Johnson's SU with a logarithm", of("johnsonsu")),
        ("A difference of gamma CDFs", cost(|rng| Delay::sample_once(rng, black_box(2.3), black_box(0.4)))),
        ("Clayton's conditional `cdf`", of("clayton")),
        ("Generalised Poisson", of("generalised_poisson")),
        ("Generalised hyperbolic", of("genhyperbolic")),
        ("A pole inside the support", of("rippled_pole")),
    ] {
        println!("| {label} | {cost:.0} |");
    }
}
