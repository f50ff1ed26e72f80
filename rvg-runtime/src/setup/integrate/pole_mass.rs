//! The mass next to a pole away from zero, where the floats are too coarse for quadrature.

use crate::model::Target;
use crate::number::ShortArray;
use crate::number::floats::ulp;
use crate::number::math::{exp, ln};
use crate::setup::bound::cell::{Cell, Kind};
use core::f64::consts::LN_2;

/// The law stands for this many floats, beyond which their spacing no longer shows.
const FLOATS: f64 = (1 << 20) as f64;
/// The smooth factor may change by this much over them. The error goes with its square.
const MOST_TILT: f64 = 1e-5;

/// The place of a cell's pole, and the direction in which the cell lies from it.
pub fn pole_of(cell: &Cell) -> Option<(f64, f64)> {
    let Kind::Pole { power } = cell.kind else { return None };
    Some(if power > 0.0 { (cell.left, 1.0) } else { (cell.right, -1.0) })
}

/// A stretch on one side of a pole, over which the density is a power of the distance times a line.
#[derive(Clone, Copy)]
pub struct PoleMass {
    pub ends: [f64; 2],
    pub log_mass: f64,
}

impl PoleMass {
    /// The stretch that holds the cell of a pole, if the density follows such a law there.
    #[inline]
    pub fn around(target: &dyn Target, cell: &Cell) -> Option<Self> {
        let ((pole, direction), [lower, upper]) = (pole_of(cell)?, target.numbers().support);
        let radius = FLOATS * ulp(pole);
        let points = [1.0, 2.0, 4.0].mapped(|step| pole + direction * step * radius);
        let [near, middle, far] = points.mapped(|x| target.h(x));
        let tilt = (far - middle) - (middle - near);
        let power = 1.0 + (middle - near - tilt) / LN_2;
        let fits = cell.width() < radius && lower < points[2] && points[2] < upper;
        (fits && tilt.abs() < MOST_TILT && power > 0.0).then(|| Self {
            ends: [pole.min(points[0]), pole.max(points[0])],
            log_mass: near + ln(radius / power) - tilt / (power + 1.0),
        })
    }

    /// The mass as a multiple of e^`log_unit`.
    #[inline]
    pub fn share(&self, log_unit: f64) -> f64 {
        exp(self.log_mass - log_unit)
    }

    /// What it leaves of a cell. It starts at the end of one, so it cuts none in two.
    #[inline]
    pub fn leaves(&self, target: &dyn Target, cell: Cell) -> Option<Cell> {
        match self.ends {
            [from, to] if cell.right <= from || cell.left >= to => Some(cell),
            [from, _] if cell.left < from => Some(Cell::new(&target, cell.left, from)),
            [_, to] => (cell.right > to).then(|| Cell::new(&target, to, cell.right)),
        }
    }
}
