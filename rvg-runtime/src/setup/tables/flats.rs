//! Puts steps with flat hats in the order of a table, and counts their areas in quanta.

use crate::draw::pick::quanta::{BLOCK, QUANTA, Quanta};
use alloc::vec::Vec;

/// A step.
#[derive(Clone, Copy)]
pub struct Flat {
    pub ends: [f64; 2],
    /// The area under its hat and above any box, in portions.
    pub cold: f64,
}

/// Step i runs from edge i to edge i + 1. Between two that do not meet is one with no area.
#[derive(Default)]
pub struct Flats {
    pub edges: Vec<f64>,
    pub colds: Vec<f64>,
    /// How many steps reach to the last box.
    pub hot: usize,
}

impl Flats {
    /// Starts with the steps that stand on boxes, given from left to right. Their runs are stored from right to left, so
    /// that the step between two of them goes leftwards and is no box.
    #[inline]
    pub fn on_boxes(boxes: &[Flat]) -> Self {
        let mut flats = Self::default();
        for run in boxes.chunk_by(|a, b| a.ends[1] == b.ends[0]).rev() {
            run.iter().for_each(|&flat| flats.push(flat));
        }
        Self { hot: flats.colds.len(), ..flats }
    }

    #[inline]
    pub fn push(&mut self, flat: Flat) {
        if self.edges.last() != Some(&flat.ends[0]) {
            self.colds.extend(self.edges.first().map(|_| 0.0));
            self.edges.push(flat.ends[0]);
        }
        self.edges.push(flat.ends[1]);
        self.colds.push(flat.cold);
    }

    /// The running totals, with each step rounded up to whole quanta of this area.
    #[inline]
    pub fn totals(&self, quantum: f64) -> Vec<f64> {
        let (mut totals, mut total) = (self.colds.clone(), 0.0);
        for cold in &mut totals {
            total += libm::ceil(*cold / quantum);
            *cold = total;
        }
        totals
    }
}

/// Appends running totals, of at most [`QUANTA`], as [`Quanta`] reads them.
#[inline]
pub fn append_quanta(words: &mut Vec<f64>, totals: &[f64]) {
    let total = |i: usize| totals.get(i).map_or(QUANTA as u64, |&total| total as u64);
    for (blocks, stride) in Quanta::blocks(totals.len()).into_iter().zip([BLOCK, 1]) {
        for first in (0..blocks * BLOCK).step_by(4) {
            let part = |i: usize| total((first + i + 1) * stride - 1) << (16 * i);
            words.push(f64::from_bits(part(0) | part(1) | part(2) | part(3)));
        }
    }
}
