//! Generated definitions against the same text compiled by rustc as plain Rust.
//!
//! ```text
//! cargo test --test differential                              # 300 densities, 24 pmfs and 109 swept definitions
//! cargo test --test differential -- --ignored --nocapture     # 90,500, 7,500 and 2,240 others
//! RVG_SEEDS=7,40..50 cargo test --test differential hundreds  # chosen seeds, in either test
//! ```
//!
//! Each million of seeds is one kind of definition, as `generate/mod.rs` lists. From 2000000 on they are swept: compiled once,
//! and judged at up to 12 sets of parameters, or 80 in the long run.
//!
//! With a check of the library taken out, the long run fails at these seeds among others:
//!
//! | Check | Seed |
//! |---|---|
//! | No root vanishes, in a proof by derivatives | 2000167 |
//! | The rounding of a `quantile` | 2000012 |
//! | That of a density, in one draw | 2000008 |
//! | The user's own function does not underflow | 2000055 |
//! | Integers keep their digits | 2000046 |
//! | No component has a width of zero | 2000011 |

mod generate;
#[allow(dead_code, reason = "the scratch crate uses the rest")]
mod judge;
mod power;
mod scratch;
mod source;
mod tally;

use generate::{FIRST_COMPOSED, FIRST_HIDDEN, FIRST_LAW, FIRST_PMF, FIRST_SWEEP};
use scratch::Scratch;
use std::ops::Range;
use std::time::Instant;
use tally::Tally;

/// Larger batches save little, and cost more to compile again after an error.
const BATCH: usize = 162;

#[test]
fn hundreds_of_definitions_mean_what_rust_does() {
    run(
        [
            0..300,
            FIRST_PMF..FIRST_PMF + 24,
            FIRST_SWEEP..FIRST_SWEEP + 64,
            FIRST_LAW..FIRST_LAW + 25,
            FIRST_COMPOSED..FIRST_COMPOSED + 16,
            FIRST_HIDDEN..FIRST_HIDDEN + 4,
        ],
        12,
        0.0,
    );
}

#[test]
#[ignore = "takes hours on one core"]
fn a_hundred_thousand_definitions_mean_what_rust_does() {
    run(
        [
            300..90_800,
            FIRST_PMF + 24..FIRST_PMF + 7524,
            FIRST_SWEEP + 64..FIRST_SWEEP + 1664,
            FIRST_LAW + 25..FIRST_LAW + 425,
            FIRST_COMPOSED + 16..FIRST_COMPOSED + 216,
            FIRST_HIDDEN + 4..FIRST_HIDDEN + 44,
        ],
        80,
        0.005,
    );
}

fn chosen_seeds() -> Option<Vec<u64>> {
    let number = |text: &str| text.trim().parse::<u64>().expect("RVG_SEEDS is a list such as 7,40..50");
    let seeds = |part: &str| match part.split_once("..") {
        Some((from, to)) => number(from)..number(to),
        None => number(part)..number(part) + 1,
    };
    let mut seeds: Vec<u64> = std::env::var("RVG_SEEDS").ok()?.split(',').flat_map(seeds).collect();
    seeds.sort_unstable();
    seeds.dedup();
    Some(seeds)
}

fn run(usual: [Range<u64>; 6], sets: usize, share_refused: f64) {
    let chosen = chosen_seeds();
    let seeds = chosen.clone().unwrap_or_else(|| usual.into_iter().flatten().collect());
    let scratch = Scratch::new(sets, seeds.len());
    let workers = std::thread::available_parallelism().map_or(1, usize::from).min(8);
    let (mut tally, start) = (Tally::default(), Instant::now());
    for round in seeds.chunks(workers * BATCH) {
        let definitions: Vec<_> = round.iter().map(|&seed| generate::definition(seed)).collect();
        let batches = definitions.chunks(round.len().div_ceil(workers)).map(|batch| batch.iter().collect());
        let findings = scratch.judge(batches.collect());
        definitions.iter().for_each(|definition| tally.add(definition, &findings[&definition.seed]));
        println!("{} of {} in {:.0?}: {:?}\n", tally.definitions, seeds.len(), start.elapsed(), tally.kinds);
    }
    let shortfalls = if chosen.is_none() { tally.shortfalls() } else { Vec::new() };
    shortfalls.iter().for_each(|shortfall| println!("too few of {shortfall}"));
    tally.assert_no_failures(share_refused);
    assert!(shortfalls.is_empty(), "too little was compared");
}
