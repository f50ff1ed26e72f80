//! The integral of a density over its table, within a counted budget.
//!
//! Cubature gives many digits, but a thin ridge can pass between its nodes unseen. Random trials miss nothing and know
//! their own error, so they decide whether it is believed, and stand in if it is not.

use super::axes::Axes;
use super::cells::{Cell, Cells};
use super::cubature::Cubature;
use crate::error::MOST_VARIABLES;
use crate::number::ShortArray;
use crate::number::math::{exp, ln, sqrt};
use crate::number::mixer::SplitMix;
use rand_core::Rng;

/// The steps that each of the two may take, and what an evaluation costs beside the formula.
const STEPS: f64 = 4e8;
const OVERHEAD: f64 = 60.0;
/// The standard error, as a share of the mass, at which a few trials are enough, and the most that gives an answer.
const FINE_ERROR: f64 = 2e-5;
const MOST_ERROR: f64 = 2e-3;
/// The independent estimates of each cell, whose scatter gives that error.
const ROUNDS: usize = 4;
/// The fractions of the golden ratio, √2, √3 and √7, whose multiples fill a box evenly.
pub const STRIDES: [u64; MOST_VARIABLES] =
    [0x9e37_79b9_7f4a_7c15, 0x6a09_e667_f3bc_c908, 0xbb67_ae85_84ca_a73b, 0xa54f_f53a_5f1d_36f1];
/// The error that one box may have, in each pass of cubature.
const TOLERANCES: [f64; 4] = [1e-6, 1e-8, 1e-10, 1e-12];

struct Estimate {
    mass: f64,
    error: f64,
}

/// How many evaluations one integral may take.
#[inline]
pub fn budget(axes: Axes) -> f64 {
    STEPS / (OVERHEAD + axes.height.numbers().cost.height)
}

/// The logarithm of the mass, which is roughly `level`; NaN if it cannot be found to 1%.
pub fn log_mass(axes: Axes, cells: Cells, level: f64) -> f64 {
    let budget = budget(axes);
    let mut tried = by_trials(axes, cells, level, budget / 16.0);
    // What few trials find so rough is beyond cubature too, so they get its share of the work.
    let is_rough = !(tried.error < MOST_ERROR * tried.mass);
    if !(tried.error < FINE_ERROR * tried.mass) {
        tried = by_trials(axes, cells, level, if is_rough { 2.0 * budget } else { budget });
    }
    if !(tried.error < MOST_ERROR * tried.mass) {
        return f64::NAN;
    }
    let ruled = by_cubature(axes, cells, level, if is_rough { 0 } else { budget as usize });
    let is_believed = ruled.error <= tried.error && (ruled.mass - tried.mass).abs() <= 4.0 * tried.error;
    level + ln(if is_believed { ruled.mass } else { tried.mass })
}

/// Each cell gets points by the volume between its floor and its cap: an even sequence, from a random start.
fn by_trials(axes: Axes, cells: Cells, level: f64, budget: f64) -> Estimate {
    let volume = |cell: Cell| exp(cell.log_cap() + cell.region().log_volume() - level);
    let gaps: f64 = cells.iter().map(|cell| volume(cell) * (1.0 - cell.floor())).sum();
    let (mut rng, mut mass, mut squares, rounds) = (SplitMix(1), 0.0, 0.0, ROUNDS as f64);
    for cell in cells.iter() {
        let (volume, count, mut point) = (volume(cell), cell.region().count, [0.0; MOST_VARIABLES]);
        let points = 1 + (budget / rounds * volume * (1.0 - cell.floor()) / gaps) as usize;
        let masses = [(); ROUNDS].mapped(|()| {
            let (mut words, turn, mut sum) = (STRIDES.mapped(|_| rng.next_u64()), rng.next_u64(), 0.0);
            for _ in 0..points {
                words = [0, 1, 2, 3].mapped(|i| words[i].wrapping_add(STRIDES[i]));
                let plane = cell.place(&mut point[..count], &words, turn);
                sum += cell.share(axes, &point[..count], plane).map_or(f64::NAN, |share| share.min(1.0));
            }
            volume * sum / points as f64
        });
        let mean = masses.iter().sum::<f64>() / rounds;
        mass += mean;
        squares += masses.iter().map(|each| (each - mean) * (each - mean)).sum::<f64>();
    }
    Estimate { mass, error: sqrt(squares / (rounds * (rounds - 1.0))) }
}

/// The last pass that the budget allows, and how far it is from the one before.
fn by_cubature(axes: Axes, cells: Cells, level: f64, budget: usize) -> Estimate {
    let mut cubature = Cubature { h: &|point| axes.h(point), level, tolerance: 0.0, budget };
    let mut last = Estimate { mass: f64::NAN, error: f64::NAN };
    for tolerance in TOLERANCES {
        cubature.tolerance = tolerance;
        let mass: f64 = cells.iter().map(|cell| cubature.over(&cell.region(), 0)).sum();
        if mass.is_nan() {
            break;
        }
        last = Estimate { mass, error: (mass - last.mass).abs() };
    }
    last
}
