//! Sums masses over any number of integers: one by one where they change quickly, and elsewhere as an integral with the
//! corrections of Euler and Maclaurin.

use super::fitter::{Accuracy, Fitter};
use crate::draw::inversion::panel::Panel;
use crate::draw::inversion::polynomial::{TERMS, derivative, value};
use crate::error::{Fault, MassFault};
use crate::model::Target;
use crate::model::formulas::Curve;
use crate::number::Real;
use crate::number::integer::EXACT;
use crate::number::math::exp;
use crate::setup::bound::cell::Cell;
use crate::setup::bound::cover::{Cover, Ranked};
use crate::setup::list::List;

const ACCURACY: Accuracy = Accuracy { absolute: 1e-14, relative: 1.0, floor: 1e-14 };
/// A cell with less than this share of the mass cannot move a total.
const NEGLIGIBLE: f64 = 1e-18;
/// So few integers are not worth a panel.
const FEW: f64 = 48.0;
/// Under this slope of h, and its square as a curvature, the first correction that is left out is below rounding.
const GENTLE: f64 = 0.03;
/// A panel narrower than this follows a ripple, which the integers may see otherwise than the reals do.
const NARROWEST: f64 = 4.0;
/// The weights of the second, fourth and sixth derivative of an integral, in the sum that it stands for.
const CORRECTIONS: [f64; 3] = [-1.0 / 24.0, 7.0 / 5760.0, -31.0 / 967_680.0];

/// A part of a sum, in units of the cover's area.
pub enum Part {
    /// An integer and its mass.
    One(f64, f64),
    /// Its polynomial at k + ½ is the sum of the masses up to k.
    Many(Panel),
}

/// Sums from left to right.
pub struct Summation<'a> {
    pub masses: &'a dyn Target,
    /// The same as a density with steps.
    pub steps: &'a dyn Target,
    /// How many more cells and integers it may take.
    pub budget: usize,
    pub sink: &'a mut dyn FnMut(Part),
}

impl Summation<'_> {
    /// Sums over a cover of the steps.
    #[inline]
    pub fn over<S: List<Ranked>>(&mut self, cover: &Cover<S>) -> Result<(), Fault> {
        cover.cells().try_for_each(|cell| self.cell(cell, cover.log_area))
    }

    #[inline]
    fn cell(&mut self, cell: &Cell, log_unit: f64) -> Result<(), Fault> {
        if !(exp(cell.log_box() - log_unit) > NEGLIGIBLE) {
            return Ok(());
        }
        let too_rough = Fault::from(MassFault::TooRough { k: cell.left });
        let is_few = cell.width() <= FEW && cell.left.abs() < EXACT;
        self.budget =
            self.budget.checked_sub(if is_few { cell.width() as usize } else { 1 }).ok_or(too_rough)?;
        if is_few {
            for k in (0..cell.width() as u32).map(|i| cell.left + f64::from(i)) {
                (self.sink)(Part::One(k, exp(self.masses.h(k) - log_unit).max(0.0)));
            }
            return Ok(());
        }
        let (left, right) = (cell.left - 0.5, cell.right - 0.5);
        let Curve { h, slope, curve } = self.masses.enclose(left, right);
        if !(h.is_regular() && slope.abs().hi < GENTLE && curve.abs().hi < GENTLE * GENTLE) {
            return cell
                .split(&self.steps)
                .ok_or(too_rough)?
                .iter()
                .try_for_each(|half| self.cell(half, log_unit));
        }
        let mut is_smooth = true;
        let mut sink = |panel: Panel, _| {
            is_smooth &= panel.end(1) - panel.end(0) > NARROWEST;
            (self.sink)(Part::Many(summed(panel)));
            is_smooth
        };
        Fitter::new(self.masses, ACCURACY, log_unit, 0, &mut sink).integrate(&Cell::new(
            &self.masses,
            left,
            right,
        ))?;
        if is_smooth { Ok(()) } else { Err(too_rough) }
    }
}

/// Turns the integral of a panel into its sum.
#[inline]
fn summed(panel: Panel) -> Panel {
    let (stretch, mut terms, mut derived) = (2.0 / (panel.end(1) - panel.end(0)), panel.terms, panel.terms);
    for weight in CORRECTIONS {
        derived = derivative(&derivative(&derived)).map(|term| term * stretch * stretch);
        (0..TERMS).for_each(|i| terms[i] += weight * derived[i]);
    }
    terms[0] -= value(&terms, -1.0);
    Panel::new(panel.place.ends, value(&terms, 1.0).max(0.0), terms)
}
