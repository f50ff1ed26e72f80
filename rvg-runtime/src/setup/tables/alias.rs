//! Turns weights into the slots of an alias table, in place and in linear time.

use crate::draw::pick::alias::{WHOLE, index_mask};
use alloc::vec;

/// Replaces weights by the slots of an [`Alias`](crate::draw::pick::alias::Alias). They must be finite and not
/// negative, and their sum `total` must be positive, finite and not subnormal.
pub fn into_slots(weights: &mut [f64], total: f64) {
    let (length, mask) = (weights.len(), index_mask(weights.len()));
    let (inverse, size) = (1.0 / total, length as f64);
    // The light indices grow from the front and the heavy ones from the back. Both are written, which saves a branch.
    let (mut order, mut lights, mut heavies) = (vec![0u32; length], 0, length);
    for (i, weight) in weights.iter_mut().enumerate() {
        *weight = *weight * inverse * size;
        (order[lights], order[heavies - 1]) = (i as u32, i as u32);
        lights += usize::from(*weight < 1.0);
        heavies -= usize::from(*weight >= 1.0);
    }
    let (light, heavy) = order.split_at(lights);
    let slot = |part: u64, other: u32| f64::from_bits(part & !mask | u64::from(other));
    let part = |weight: f64| (weight * WHOLE as f64) as i64 as u64;
    // Whole numbers, so that a heavy weight loses nothing however many slots it tops up.
    let parts = |weight: f64| {
        i128::from(weight as i64) * i128::from(WHOLE) + i128::from(part(weight - weight as i64 as f64))
    };
    let Some((&first, rest)) = heavy.split_first() else {
        // Rounding has put equal weights just under one.
        return weights.iter_mut().zip(0..).for_each(|(weight, i)| *weight = slot(0, i));
    };
    let (mut giver, mut left, mut waiting) = (first, parts(weights[first as usize]), rest);
    // The next giver's weight is read early, since no branch predictor knows when it is needed.
    let coming =
        |waiting: &[u32], weights: &[f64]| waiting.first().map_or(0, |&i| parts(weights[i as usize]));
    let mut gift = coming(waiting, weights);
    for &taker in light {
        let kept = part(weights[taker as usize]);
        weights[taker as usize] = slot(kept, giver);
        left -= i128::from(WHOLE - kept);
        while left < i128::from(WHOLE) {
            let Some((&next, rest)) = waiting.split_first() else { break };
            weights[giver as usize] = slot(left as u64, next);
            (giver, left, waiting) = (next, gift + left - i128::from(WHOLE), rest);
            gift = coming(waiting, weights);
        }
    }
    // What rounding left over stays with these, whose weights are not small.
    waiting.iter().copied().chain([giver]).for_each(|i| weights[i as usize] = slot(0, i));
}
