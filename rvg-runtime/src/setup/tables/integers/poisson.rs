//! Builds the tables of small Poisson counts.

use crate::draw::integers::poisson::{PARTS, WHOLE};
use crate::setup::tables::alias::into_slots;
use alloc::vec::Vec;

/// The tables that the Poisson law picks from.
pub fn poisson_tables() -> Vec<f64> {
    let mut words = Vec::new();
    for rows in [WHOLE, PARTS] {
        for row in 0..rows.count {
            let (start, mut mass) = (words.len(), 1.0);
            for k in 1..=rows.slots {
                words.push(mass);
                mass *= row as f64 * rows.step / k as f64;
            }
            let total = words[start..].iter().rev().sum();
            into_slots(&mut words[start..], total);
        }
    }
    words
}
