//! A count with a small mean, by a search of its running totals from zero (Kemp 1981).

use crate::laws::law::{Failure, MOST_TRIALS};
use crate::laws::source::{Shapes, Source};
use rand_core::Rng;

/// Totals are compared this many at a time, with no branch to mispredict between them.
const BLOCK: usize = 8;
/// A count with a mean of 20 gets this far with a chance under 2⁻⁶⁴.
const LENGTH: usize = 80;
/// It lifts a total above its rounding and that of the running totals, so that no tail is cut off.
const MARGIN: f64 = 1.0 + 1e-13;

/// The counts from 1 and their inverses, in blocks.
static STEPS: [[[f64; BLOCK]; 2]; LENGTH / BLOCK] = {
    let (mut steps, mut i) = ([[[0.0; BLOCK]; 2]; LENGTH / BLOCK], 0);
    while i < LENGTH {
        steps[i / BLOCK][0][i % BLOCK] = (i + 1) as f64;
        steps[i / BLOCK][1][i % BLOCK] = 1.0 / (i + 1) as f64;
        i += 1;
    }
    steps
};

/// The first count whose running total reaches `target`. The mass of 0 is 1, and that of k is the one before it times
/// `rate(k)` / k.
#[inline(always)]
pub fn locate(target: f64, rate: impl Fn(f64) -> f64) -> Option<u64> {
    let (mut sum, mut mass, mut passed) = (0.0, 1.0, 0);
    for [counts, inverses] in &STEPS {
        let sums: [f64; BLOCK] = core::array::from_fn(|i| {
            sum += mass;
            mass *= rate(counts[i]) * inverses[i];
            sum
        });
        passed += sums.iter().map(|&sum| u64::from(sum < target)).sum::<u64>();
        if sum >= target {
            return Some(passed);
        } else if mass == 0.0 {
            break;
        }
    }
    None
}

/// One draw from such masses. Their sum is at most `total`, and what falls beyond them is drawn again.
#[inline(always)]
pub fn search<S: Shapes, R: Rng + ?Sized>(
    total: f64,
    rate: impl Fn(f64) -> f64,
    source: &mut Source<S, R>,
) -> Result<i128, Failure> {
    for _ in 0..MOST_TRIALS {
        if let Some(count) = locate(source.unit() * (MARGIN * total), &rate) {
            return Ok(count.into());
        }
    }
    Err(Failure::Stuck)
}

/// A bound on the sum of such masses, if their ratios never rise. It is within 2%.
#[inline(always)]
pub fn total(rate: impl Fn(f64) -> f64) -> f64 {
    let (mut mass, mut sum, mut ratio) = (1.0, 0.0, 0.0);
    for [counts, inverses] in &STEPS {
        let ratios: [f64; BLOCK] = core::array::from_fn(|i| rate(counts[i]) * inverses[i]);
        for next in ratios {
            (sum, mass, ratio) = (sum + mass, mass * next, next);
        }
        if ratio < 0.75 && mass < 5e-3 * sum {
            break;
        }
    }
    sum + 4.0 * mass
}
