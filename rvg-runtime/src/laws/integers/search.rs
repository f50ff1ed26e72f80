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

/// Each count from 1 and its inverse.
static STEPS: [[f64; 2]; LENGTH] = {
    let (mut steps, mut i) = ([[0.0; 2]; LENGTH], 0);
    while i < LENGTH {
        steps[i] = [(i + 1) as f64, 1.0 / (i + 1) as f64];
        i += 1;
    }
    steps
};

/// One draw. The mass of 0 is 1, and that of k is the one before it times `rate(k)` / k. Their sum is at most `total`,
/// and what falls beyond them is drawn again.
#[inline(always)]
pub fn search<S: Shapes, R: Rng + ?Sized>(
    total: f64,
    rate: impl Fn(f64) -> f64,
    source: &mut Source<S, R>,
) -> Result<i128, Failure> {
    for _ in 0..MOST_TRIALS {
        let (target, mut mass, mut sum, mut passed) = (source.unit() * (MARGIN * total), 1.0, 0.0, 0u32);
        for block in STEPS.as_chunks::<BLOCK>().0 {
            for &[k, inverse] in block {
                sum += mass;
                passed += u32::from(sum < target);
                mass *= rate(k) * inverse;
            }
            if sum >= target {
                return Ok(passed.into());
            } else if mass == 0.0 {
                break;
            }
        }
    }
    Err(Failure::Stuck)
}

/// A bound on the sum of such masses, if their ratios never rise. It is within 0.1%.
#[inline(always)]
pub fn total(rate: impl Fn(f64) -> f64) -> f64 {
    let (mut mass, mut sum, mut ratio) = (1.0, 0.0, 0.0);
    for block in STEPS.as_chunks::<{ BLOCK / 2 }>().0 {
        for &[k, inverse] in block {
            ratio = rate(k) * inverse;
            (sum, mass) = (sum + mass, mass * ratio);
        }
        if ratio < 0.75 && mass < 2.5e-4 * sum {
            break;
        }
    }
    sum + 4.0 * mass
}
