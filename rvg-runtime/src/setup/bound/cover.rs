//! A cover of the whole support by cells.

use super::cell::Cell;
use crate::model::Evidence;
use crate::number::math::{exp, ln};
use crate::setup::list::List;

/// A cell and the logarithm of the mass between its lines, or −∞ if it cannot be improved.
pub type Ranked = (f64, Cell);

/// Cells that cover the support, in order.
pub struct Cover<S> {
    /// A heap by rank while it is refined, and in order of x afterwards.
    pub(super) cells: S,
    /// The logarithm of the area under e^h, roughly.
    pub log_area: f64,
    /// That the upper lines hold. It is no proof if some stretch was too blurred to bound, and was modelled from its
    /// surroundings.
    pub evidence: Evidence,
}

impl<S: List<Ranked>> Cover<S> {
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &Cell> + ExactSizeIterator + Clone {
        self.cells.iter().map(|(_, cell)| cell)
    }

    pub fn cell(&self, index: usize) -> &Cell {
        &self.cells[index].1
    }

    /// The area of a cell's bounding box, as a fraction of e^log_area.
    pub fn share(&self, cell: &Cell) -> f64 {
        area(cell, self.log_area)
    }

    /// Puts `cells` in the place of a range of cells, if there is room.
    pub fn replace(&mut self, range: core::ops::Range<usize>, cells: &[Cell]) -> bool {
        let fits = self.cells.len() - range.len() + cells.len() <= S::CAPACITY;
        if fits {
            self.cells.remove(range.clone());
            cells.iter().rev().for_each(|&cell| self.cells.insert(range.start, (0.0, cell)));
        }
        fits
    }
}

/// The area of a cell's bounding box, as a multiple of e^scale.
pub(super) fn area(cell: &Cell, scale: f64) -> f64 {
    let log_height = cell.peak - scale;
    if log_height.abs() < 700.0 { exp(log_height) * cell.width() } else { exp(log_height + ln(cell.width())) }
}

/// A cover of any size.
#[cfg(feature = "alloc")]
pub type HeapCover = Cover<alloc::vec::Vec<Ranked>>;
