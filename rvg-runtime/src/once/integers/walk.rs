//! Sums the masses, and then walks along them to a uniform part of the sum.

use crate::error::{Fault, MassFault};
use crate::model::{Integers, LOG_ZERO, Model};
use crate::number::floats::unit;
use crate::number::integer::EXACT;
use crate::number::math::exp;
use crate::setup::proof::masses::{Heaviest, heaviest_weight, log_mass, weights};
use crate::setup::proof::written::AsWritten;

/// So many logarithms are kept on the stack, for the walk.
const KEPT: usize = Integers::SHORT;

/// The place at which a running sum passes `goal`. If rounding keeps it short, that of the last mass.
#[inline(always)]
fn passing(masses: impl Iterator<Item = f64>, goal: f64) -> i64 {
    let (mut sum, mut last) = (0.0, 0);
    for (place, mass) in (0..).zip(masses) {
        (sum, last) = (sum + mass, if mass > 0.0 { place } else { last });
        if sum > goal {
            break;
        }
    }
    last
}

/// For masses that are data as they stand.
#[inline]
pub fn over_weights<M: Model>(model: &M, ends: [f64; 2], word: u64) -> Result<i64, Fault> {
    let heaviest = heaviest_weight(weights(model, ends), ends[0])?;
    let shares = weights(model, ends).map(|weight| weight / heaviest);
    Ok(ends[0] as i64 + passing(shares.clone(), unit(word) * shares.sum::<f64>()))
}

#[inline]
pub fn over_logarithms(model: &dyn AsWritten, [first, last]: [f64; 2], word: u64) -> Result<i64, Fault> {
    if first.abs().max(last.abs()) >= EXACT {
        return Err(Fault::Precision { x: first });
    }
    let (count, mut kept, mut top, mut total) = ((last - first) as usize + 1, [0.0; KEPT], LOG_ZERO, 0.0);
    let mut heaviest = Heaviest::NONE;
    for i in 0..count {
        let h = log_mass(model, first + i as f64)?;
        heaviest.note(first + i as f64, h);
        (top, total) = if h > top { (h, total * exp(top - h) + 1.0) } else { (top, total + exp(h - top)) };
        if let Some(slot) = kept.get_mut(i) {
            *slot = h;
        }
    }
    if top == LOG_ZERO {
        return Err(MassFault::Zero.into());
    }
    heaviest.check_precision(model)?;
    let h = |i: usize| kept.get(i).copied().or_else(|| log_mass(model, first + i as f64).ok());
    Ok(first as i64 + passing((0..count).map(|i| h(i).map_or(0.0, |h| exp(h - top))), unit(word) * total))
}
