//! Atoms, mixtures, choices and fresh quantiles, beside the same by hand.

use crate::timing::{Contestant, Generator, each, filling, generator, head, once, race, race_for};
use rand::RngExt;
use rand::distr::Distribution;
use rand_distr::weighted::WeightedAliasIndex;
use rand_distr::{Gamma, StandardNormal};
use rvg::{SamplerExt, sampler};
use std::hint::black_box;

sampler! {
    struct Rain(dry: f64, k: f64) { atoms: [(0.0, dry)], support: 0.0.., density: |x| x.powf(k - 1.0) * (-x / 4.0).exp() }
    struct Source(lines: &[(f64, f64)]) { atoms: lines, support: 0.0..3.0, density: |e| (-e).exp() }
    struct Lines(c: &[f64], w: &[f64]) {
        support: ..,
        density: |x| c.iter().zip(w).map(|(&c, &w)| w * (-((x - c) / 0.05).powi(2) / 2.0).exp()).sum::<f64>(),
    }
    struct Pair(p: f64, m: f64) { support: .., density: |x| p * (-x * x / 2.0).exp() + (1.0 - p) * (-(x - m).powi(2) / 2.0).exp() }
    struct Gammas(p: f64, a: f64) {
        support: 0.0..,
        density: |x| p * x.powf(a - 1.0) * (-x).exp() / gamma(a) + (1.0 - p) * x * (-x).exp(),
    }
    struct Event(rates: &[f64]) -> usize { support: 0..rates.len(), pmf: |k| rates[k] }
    struct Decay(rate: f64) { require: rate > 0.0, support: 0.0.., cdf: |x| 1.0 - (-rate * x).exp() }
    struct Weibull(k: f64, scale: f64) { require: k > 0.0 && scale > 0.0, support: 0.0.., cdf: |x| 1.0 - (-(x / scale).powf(k)).exp() }
    struct Logistic(m: f64, s: f64) { require: s > 0.0, support: .., cdf: |x| 1.0 / (1.0 + (-(x - m) / s).exp()) }
    struct Knots(xs: &[f64], ys: &[f64]) { support: 0.0..1.0, density: |x| rvg::math::interp(x, xs, ys) }
    struct Well(a: f64) { support: .., log_density: |x| -(x * x - a).powi(2) / 8.0 }
    struct Spiked(a: f64) { support: 0.0.., density: |x| x.powf(a - 1.0) / (1.0 + x.powi(3)) }
}

fn draws<'a>(draw: impl Fn(&mut Generator) -> f64 + 'a) -> Contestant<'a> {
    filling(move |rng, out: &mut [f64]| out.fill_with(|| draw(rng)))
}

/// The place of a weight, by a pass for their sum and a scan.
#[inline]
fn scan(rng: &mut Generator, weights: &[f64]) -> usize {
    let mut rest = rng.random::<f64>() * weights.iter().sum::<f64>();
    let passes = |weight: &f64| {
        rest -= weight;
        rest < 0.0
    };
    weights.iter().position(passes).unwrap_or(weights.len() - 1)
}

fn row(name: &str, contestants: [Contestant; 2]) {
    let [ours, theirs] = race(contestants);
    println!("| {name} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
}

fn atoms() {
    let (rain, wet) = (Rain::new(0.7, 1.8).unwrap(), Gamma::new(1.8, 4.0).unwrap());
    let by_hand = |rng: &mut Generator| if rng.random_bool(0.7) { 0.0 } else { wet.sample(rng) };
    row("Dry days", [draws(|rng| rain.sample(rng)), draws(by_hand)]);
    let by_hand = |rng: &mut Generator, k| {
        if rng.random_bool(0.7) { 0.0 } else { Gamma::new(k, 4.0).unwrap().sample(rng) }
    };
    row(
        "Dry days, `sample_once`",
        [each([1.0, 5.0], |rng, k| Rain::sample_once(rng, 0.7, k).unwrap()), each([1.0, 5.0], by_hand)],
    );
    for count in [10, 10_000] {
        let mut weights: Vec<f64> =
            generator().random_iter::<f64>().take(count).map(|u| u / count as f64).collect();
        let lines: Vec<(f64, f64)> = weights.iter().enumerate().map(|(i, &p)| (i as f64, p)).collect();
        weights.push(1.0 - weights.iter().sum::<f64>());
        let (source, alias) = (Source::new(&lines).unwrap(), WeightedAliasIndex::new(weights).unwrap());
        let rest = |rng: &mut Generator| -(rng.random::<f64>() * (-3f64).exp_m1()).ln_1p();
        let by_hand =
            |rng: &mut Generator| lines.get(alias.sample(rng)).map_or_else(|| rest(rng), |line| line.0);
        row(&format!("{count} atoms on a continuum"), [draws(|rng| source.sample(rng)), draws(by_hand)]);
    }
}

fn mixtures() {
    let normal = |rng: &mut Generator| rng.sample::<f64, _>(StandardNormal);
    let (c, w): (Vec<f64>, Vec<f64>) =
        (0..300).map(|i| (f64::from(i) * 3.3, f64::from(1 + i * 7 % 13))).unzip();
    let (lines, alias) = (Lines::new(&c, &w).unwrap(), WeightedAliasIndex::new(w.clone()).unwrap());
    row(
        "300 Gaussian lines",
        [draws(|rng| lines.sample(rng)), draws(|rng| c[alias.sample(rng)] + 0.05 * normal(rng))],
    );
    let ours = draws(|rng| Lines::sample_once(rng, black_box(&c), black_box(&w)).unwrap());
    row("300 lines, `sample_once`", [ours, draws(|rng| c[scan(rng, black_box(&w))] + 0.05 * normal(rng))]);
    let by_hand = |rng: &mut Generator, p| normal(rng) + if rng.random_bool(p) { 0.0 } else { 3.0 };
    row(
        "Two normals, `sample_once`",
        [each([0.1, 0.9], |rng, p| Pair::sample_once(rng, p, 3.0).unwrap()), each([0.1, 0.9], by_hand)],
    );
    let by_hand = |rng: &mut Generator, a| {
        Gamma::new(if rng.random_bool(0.3) { a } else { 2.0 }, 1.0).unwrap().sample(rng)
    };
    row(
        "Two gammas, `sample_once`",
        [each([1.0, 9.0], |rng, a| Gammas::sample_once(rng, 0.3, a).unwrap()), each([1.0, 9.0], by_hand)],
    );
}

fn choices() {
    for count in [2, 4, 8, 16, 50] {
        let rates: Vec<f64> = generator().random_iter().take(64 * count).collect();
        let picking = |pick: fn(&mut Generator, &[f64]) -> usize| {
            let rates = &rates;
            filling(move |rng, out: &mut [usize]| {
                out.iter_mut()
                    .zip(black_box(rates).chunks(black_box(count)).cycle())
                    .for_each(|(k, rates)| *k = pick(rng, rates));
            })
        };
        row(
            &format!("A choice among {count} fresh weights"),
            [picking(|rng, rates| Event::sample_once(rng, rates).unwrap()), picking(scan)],
        );
    }
}

fn quantiles() {
    let (range, u) = ([0.5, 4.0], |rng: &mut Generator| rng.random::<f64>());
    let ours = each(range, |rng, rate| Decay::new(rate).unwrap().quantile(u(rng)));
    row("A fresh quantile: exponential", [ours, each(range, |rng, rate| -(1.0 - u(rng)).ln() / rate)]);
    let ours = each(range, |rng, k| Weibull::new(k, k + 1.0).unwrap().quantile(u(rng)));
    row("Weibull", [ours, each(range, |rng, k| (k + 1.0) * (-(1.0 - u(rng)).ln()).powf(1.0 / k))]);
    let ours = each(range, |rng, s| Logistic::new(s - 2.0, s).unwrap().quantile(u(rng)));
    row(
        "Logistic",
        [ours, each(range, |rng, s| Some(u(rng)).map_or(0.0, |u| s - 2.0 + s * (u / (1.0 - u)).ln()))],
    );
}

pub fn run() {
    head(&["Work", "rvg, ns", "By hand, ns", "Ratio"]);
    atoms();
    mixtures();
    choices();
    quantiles();
    println!();
    head(&["Density", "`new`, µs", "The first `pdf`, µs"]);
    let first = |name: &str, [built, both]: [f64; 2]| {
        println!("| {name} | {:.0} | {:.0} |", built / 1e3, (both - built) / 1e3)
    };
    first(
        "Double well",
        race_for(50, [once(|| Well::new(4.0)), once(|| Well::new(4.0).map(|well| well.pdf(1.0)))]),
    );
    first(
        "A beta prime law",
        race_for(50, [once(|| Spiked::new(0.5)), once(|| Spiked::new(0.5).map(|it| it.pdf(1.0)))]),
    );
    let (xs, ys): (Vec<f64>, Vec<f64>) =
        (0..=1000).map(|i| f64::from(i) / 1e3).zip(generator().random_iter::<f64>()).unzip();
    first(
        "1,000 knots",
        race_for(50, [once(|| Knots::new(&xs, &ys)), once(|| Knots::new(&xs, &ys).map(|it| it.pdf(0.5)))]),
    );
}
