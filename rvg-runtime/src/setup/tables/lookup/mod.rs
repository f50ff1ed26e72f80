//! Builds the table that [`Lookup`](crate::draw::inversion::lookup::Lookup) reads.

pub mod hermite;
mod leaves;
pub mod newton;

use super::plan::Plan;
use crate::draw::inversion::lookup::{Head, Keys};
use crate::draw::storage::record::Field;
use crate::draw::storage::summary::Route;
use crate::error::{Fault, Property};
use crate::model::{Proofs, Target};
use crate::number::ShortArray;
use crate::number::floats::ulp;
use crate::setup::integrate::fitter::Accuracy;
use crate::setup::integrate::quadrature::Quadrature;
use crate::simd::polynomials::polynomial;
use alloc::vec::Vec;
use leaves::{Fit, Leaf, grow};

/// The directly indexed rows may take this many floats, or as many as the leaves do.
const ROW_BUDGET: usize = 3072;
/// Below this many octaves lies one draw in a thousand, which can afford the search.
const MOST_OCTAVES: usize = 10;
const MANTISSA: u32 = f64::MANTISSA_DIGITS - 1;
/// The CDF is made this many times as accurate as the quantiles, so that it can judge them.
const FINER_CDF: f64 = 50.0;
/// The same in the tails, whose quantiles are good to a millionth of their probability.
const TAIL_ACCURACY: f64 = 4e-8;
/// About that part of the probability at which leaves start; less mass than this cannot move a quantile.
const LEAST_MASS: f64 = 1e-23;
/// The error between the test points is taken to be at most this many times that at them.
const BETWEEN_TESTS: f64 = 1.15;
/// The part of the u-error that is set aside for the error of the CDF.
const CDF_PART: f64 = 0.05;
/// Another bit of the key doubles the rows, and must save the search this much probability.
const BIT_COST: f64 = 1e-3;

pub fn plan<const N: usize>(
    target: &dyn Target,
    proofs: &mut Proofs,
    default_error: f64,
    fit: Fit<N>,
) -> Result<Plan, Fault> {
    let spec = target.numbers();
    let u_error = spec.layout.options.u_error.unwrap_or(default_error);
    let table = Quadrature::new(
        target,
        Accuracy { absolute: u_error / FINER_CDF, relative: TAIL_ACCURACY, floor: LEAST_MASS },
    )?;
    proofs.record(Property::Integrable, table.evidence);
    let grown = |side: usize| match grow(table.view(), side, u_error, fit) {
        // Each of very many knots would take a dozen leaves. With none, every quantile is solved for on its panel.
        Err(Fault::TooIntricate { .. }) if target.knot_table(0).is_some() => {
            Ok((Vec::new(), table.view().heaviest_float()))
        }
        grown => grown,
    };
    let ((lower, lower_error), (upper, upper_error)) = (grown(0)?, grown(1)?);
    let sides = [lower, upper];
    let (bits, octaves) = resolution(&sides);
    let lowest = 0.5 / (1 << octaves) as f64;
    let (shift, rows) = (MANTISSA - bits, 2 * (octaves << bits));
    let key = |v: f64| (v.to_bits() >> shift) as usize;

    let mut words = Vec::with_capacity(Head::WORDS + rows * N + 100 * (N + 2) + table.words.len());
    words.resize(Head::WORDS + rows * N, f64::NAN);
    let mut searched: [Vec<Leaf<N>>; 2] = Default::default();
    for (side, leaves) in sides.iter().enumerate() {
        for leaf in leaves {
            let end = leaf.start + leaf.width;
            let keys = key(leaf.start)..key(end);
            // Only the search keeps a quantile from rounding onto an end of the support.
            let ends = [-0.5, 0.5].mapped(|t| polynomial(&leaf.terms, t));
            let clear = ends
                .iter()
                .all(|&x| x - 8.0 * ulp(x) > spec.support[0] && x + 8.0 * ulp(x) < spec.support[1]);
            let direct = leaf.start >= lowest
                && leaf.start.to_bits().trailing_zeros() >= shift
                && !keys.is_empty()
                && clear;
            for (part, at) in keys.clone().enumerate().filter(|_| direct) {
                let row = 2 * (at - key(lowest)) + side;
                words[Head::WORDS + row * N..][..N].copy_from_slice(&narrowed(leaf.terms, part, keys.len()));
            }
            if !direct || end == 0.5 {
                searched[side].push(*leaf);
            }
        }
    }
    let counts = searched.each_ref().mapped(Vec::len);
    let keys = Keys { shift: shift as usize, first_key: key(lowest), rows };
    Head { keys, searched: counts, padding: [0.0; 3] }.store(&mut words, 0);
    let leaves = || searched.iter().flatten();
    words.extend(leaves().map(|leaf| leaf.start));
    words.extend(leaves().map(|leaf| 1.0 / leaf.width));
    leaves().for_each(|leaf| words.extend_from_slice(&leaf.terms));
    words.extend_from_slice(&table.words);
    // The errors were measured at test points, against a CDF that has its own.
    let achieved = BETWEEN_TESTS * lower_error.max(upper_error) + CDF_PART * u_error + table.excess;
    Ok(Plan::inverting(words, Route::Interpolation, achieved))
}

/// The mantissa bits and the octaves to index by, chosen to leave the search little probability.
fn resolution<const N: usize>(sides: &[Vec<Leaf<N>>; 2]) -> (u32, usize) {
    const MOST_BITS: usize = 14;
    let mut mass_needing = [0.0; MOST_BITS + 1];
    for leaf in sides.iter().flatten() {
        let bits = (leaf.start.to_bits() >> MANTISSA) - (leaf.width.to_bits() >> MANTISSA);
        mass_needing[(bits as usize).min(MOST_BITS)] += leaf.width;
    }
    let budget = ROW_BUDGET.max((sides[0].len() + sides[1].len()) * N);
    let octaves = |bits: usize| (budget / ((2 * N) << bits)).min(MOST_OCTAVES);
    let cost = |bits: usize| {
        mass_needing[bits + 1..].iter().sum::<f64>()
            + 1.0 / (1 << octaves(bits)) as f64
            + BIT_COST * bits as f64
    };
    let bits = (0..MOST_BITS).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
    (bits as u32, octaves(bits))
}

/// A polynomial over one of `parts` equal parts of its range.
fn narrowed<const N: usize>(mut terms: [f64; N], part: usize, parts: usize) -> [f64; N] {
    if parts > 1 {
        let scale = 1.0 / parts as f64;
        let centre = (part as f64 + 0.5) * scale - 0.5;
        let mut factor = 1.0;
        for order in 0..N {
            for k in (order..N - 1).rev() {
                terms[k] += centre * terms[k + 1];
            }
            terms[order] *= factor;
            factor *= scale;
        }
    }
    terms
}
