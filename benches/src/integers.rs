//! Distributions on the integers.

use crate::timing::{Contestant, drawing, generator, head, once, race, race_for, uniform};
use crate::unuran::{Sampler, tuned_dgt, unur_dau_new};
use rand::RngExt;
use rand_distr::weighted::WeightedAliasIndex;

rvg::sampler! {
    use rvg::math::{ln_choose, ln_factorial};

    struct Pick(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }
    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Hundred -> u64 { support: 0.., log_pmf: |k| k as f64 * 100f64.ln() - ln_factorial(k) }
    struct Billion -> u64 { support: 0.., log_pmf: |k| k as f64 * 1e9f64.ln() - ln_factorial(k) }
    struct Heads -> u64 { support: 0..=1000, log_pmf: |k| ln_choose(1000, k) + k as f64 * (0.3f64 / 0.7).ln() }
    struct Words -> u64 { support: 1..=1000, pmf: |k| (k as f64).powf(-1.1) }
    struct Pages -> u64 { support: 1..=1_000_000_000, pmf: |k| (k as f64).powf(-1.1) }
}

fn weights(count: usize) -> Vec<f64> {
    generator().random_iter::<f64>().take(count).map(|u| u * u).collect()
}

pub fn run() {
    head(&["Distribution", "ns", "In uniform draws", "Peer", "Peer / ours"]);
    let row = |name: &str, ours: Contestant, peer: &str, theirs: Contestant| {
        let [ours, theirs, unit] = race([ours, theirs, uniform()]);
        println!("| {name} | {ours:.1} | {:.1} | {peer} | {:.2} |", ours / unit, theirs / ours);
    };
    let poisson = |mean: f64| rand_distr::Poisson::new(mean).unwrap();
    let binomial = |n: u64, p: f64| rand_distr::Binomial::new(n, p).unwrap();
    let zipf = |n: f64| drawing(rand_distr::Zipf::new(n, 1.1).unwrap());
    row("Poisson(100), baked", drawing(Hundred), "the baked normal", drawing(Normal));
    row("Poisson(100), baked", drawing(Hundred), "rand_distr", drawing(poisson(100.0)));
    row("Poisson(10⁹), baked", drawing(Billion), "rand_distr", drawing(poisson(1e9)));
    row("Binomial(1000, 0.3), baked", drawing(Heads), "rand_distr", drawing(binomial(1000, 0.3)));
    row("Zipf(1.1) on 1,000, baked", drawing(Words), "rand_distr", zipf(1e3));
    row("Zipf(1.1) on 10⁹, baked", drawing(Pages), "rand_distr", zipf(1e9));

    let few = weights(1000);
    let (pick, alias) = (Pick::new(&few).unwrap(), WeightedAliasIndex::new(few.clone()).unwrap());
    row("1,000 weights", drawing(&pick), "rand_distr's alias table", drawing(&alias));
    row("1,000 weights", drawing(&pick), "UNU.RAN's DAU", Sampler::picking(&few, unur_dau_new));
    row("1,000 weights", drawing(&pick), "UNU.RAN's DGT", Sampler::picking(&few, tuned_dgt));

    println!();
    head(&["Weights", "Set-up, ns a weight", "rand_distr's alias table / ours", "Bytes a weight"]);
    for count in [1_000, 100_000, 10_000_000] {
        // Short lists differ each time, so that no branch predictor learns them.
        let weights = weights(count.max(100_000));
        let lists = || weights.chunks(count).cycle();
        let (mut ours, mut theirs) = (lists(), lists());
        let rounds = if count > 100_000 { 3 } else { 31 };
        let [ours, theirs] = race_for(
            rounds,
            [
                once(|| ours.next().map(Pick::new)),
                once(|| theirs.next().map(|list| WeightedAliasIndex::new(list.to_vec()))),
            ],
        );
        let bytes = Pick::new(&weights[..count]).unwrap().report().table_bytes() / count;
        println!("| {count} | {:.1} | {:.2} | {bytes} |", ours / count as f64, theirs / ours);
    }
}
