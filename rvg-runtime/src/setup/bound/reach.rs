//! How far the mass of a cover reaches.

use super::cell::{Cell, Kind};
use super::cover::HeapCover;
use super::tails::DROPPED;
use crate::model::Target;
use crate::number::ShortArray;
use alloc::vec::Vec;

/// How many cells a search may split.
const MOST_SPLITS: usize = 4000;

impl HeapCover {
    /// An integer just outside a range, if more than [`DROPPED`] of the mass is there.
    #[inline]
    pub fn mass_outside(&self, target: &dyn Target, [lower, upper]: [f64; 2]) -> Option<f64> {
        let (mut open, mut found): (Vec<Cell>, _) = (self.cells().rev().copied().collect(), 0.0);
        let mut splits = 0..MOST_SPLITS;
        while let Some(cell) = open.pop() {
            let is_within = cell.left >= lower && cell.right <= upper;
            if is_within || cell.kind == Kind::Blind || !(self.share(&cell) > 1e-3 * DROPPED) {
                continue;
            }
            let is_known =
                (cell.gap() < 0.5 || cell.kind == Kind::Rough) && (cell.left >= upper || cell.right <= lower);
            match splits.next().filter(|_| !is_known).and_then(|_| cell.split(&target)) {
                Some([left, right]) => open.extend([right, left]),
                None => found += self.share(&cell) * cell.mean_hat(),
            }
            if found > DROPPED {
                return Some(if cell.right > upper { upper } else { lower - 1.0 });
            }
        }
        None
    }

    /// A range outside which each cell has less than this share of the mass.
    #[inline]
    pub fn extent(&self, target: &dyn Target, negligible: f64) -> [f64; 2] {
        [0, 1].mapped(|side| {
            let mut open: Vec<Cell> = self.cells().copied().collect();
            if side == 0 {
                open.reverse();
            }
            let mut splits = 0..MOST_SPLITS;
            while let Some(cell) = open.pop() {
                if self.share(&cell) > negligible {
                    let is_known =
                        self.share(&cell) * cell.mean_squeeze() > negligible && cell.mean_squeeze() > 1e-3;
                    match splits.next().filter(|_| !is_known).and_then(|_| cell.split(&target)) {
                        Some(halves) => open.extend([halves[1 - side], halves[side]]),
                        None => return [cell.left, cell.right][side],
                    }
                }
            }
            self.cell(0).left
        })
    }
}
