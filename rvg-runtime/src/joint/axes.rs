//! The axes that boxes lie along. They are those of the variables, or else sheared to follow a slanting ridge: then each
//! variable is its coordinate plus multiples of the variables before it, which changes no volume.

use super::model::{Height, SHEAR, copied, each};
use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::model::rounded_to;
use crate::number::Interval;

/// The multiples for the second variable, then those for the third, and so on.
pub type Shear<'a> = Option<&'a [f64; SHEAR]>;

/// Turns coordinates into variables.
#[inline(always)]
pub fn to_variables(shear: Shear, point: &mut [f64]) {
    let Some(multiples) = shear else { return };
    for i in 1..point.len() {
        for j in 0..i {
            point[i] += multiples[i * (i - 1) / 2 + j] * point[j];
        }
    }
}

/// A density as a function of the coordinates.
#[derive(Clone, Copy)]
pub struct Axes<'a> {
    pub height: &'a dyn Height,
    pub shear: Shear<'a>,
}

impl Axes<'_> {
    /// Encloses what the shear adds to a variable, from those before it. Nothing if it adds nothing.
    pub fn shift(self, axis: usize, variables: &[Interval]) -> Option<Interval> {
        let (multiples, mut sum) = (self.shear?, None);
        for j in 0..axis {
            let multiple = multiples[axis * (axis - 1) / 2 + j];
            if multiple != 0.0 {
                let term = variables[j].times(multiple);
                sum = Some(sum.map_or(term, |sum| sum + term));
            }
        }
        sum
    }

    /// The size of the largest multiple of a variable that is added to another.
    #[cfg(feature = "alloc")]
    pub fn steepest(self, axis: usize) -> f64 {
        let size = |i: usize| self.shear.map_or(0.0, |multiples| multiples[i * (i - 1) / 2 + axis].abs());
        (axis + 1..MOST_VARIABLES).fold(0.0, |most, i| size(i).max(most))
    }

    /// The ranges of the variables over the part of a box that is in the support, and whether that is all of it.
    pub fn variables(self, ranges: &[Interval]) -> Option<([Interval; MOST_VARIABLES], bool)> {
        let (mut variables, mut is_whole) = (each(ranges, |range| range), true);
        for axis in 1..ranges.len() {
            let Some(shift) = self.shift(axis, &variables) else { continue };
            let (range, [lower, upper]) = (ranges[axis] + shift, self.height.numbers().support[axis]);
            if range.hi < lower || range.lo > upper {
                return None;
            }
            is_whole &= range.lo >= lower && range.hi <= upper;
            variables[axis] = Interval::new(range.lo.max(lower), range.hi.min(upper));
        }
        Some((variables, is_whole))
    }

    /// The variables at a point, unless it is outside the support.
    #[inline(always)]
    pub fn inside(self, point: &[f64]) -> Option<[f64; MOST_VARIABLES]> {
        let (mut variables, support) = (copied(point), &self.height.numbers().support);
        to_variables(self.shear, &mut variables[..point.len()]);
        let is_outside = |i: usize| variables[i] < support[i][0] || variables[i] > support[i][1];
        if self.shear.is_some() && (1..point.len()).any(is_outside) { None } else { Some(variables) }
    }

    #[inline(always)]
    pub fn h(self, point: &[f64]) -> f64 {
        match self.shear {
            None => self.height.h(point),
            Some(_) => {
                self.inside(point).map_or(f64::NEG_INFINITY, |inside| self.height.h(&inside[..point.len()]))
            }
        }
    }

    /// Encloses h over a box.
    pub fn h_over(self, ranges: &[Interval]) -> Interval {
        if self.shear.is_none() {
            return self.height.h_over(ranges);
        }
        let nothing = Interval::point(f64::NEG_INFINITY);
        let Some((variables, is_whole)) = self.variables(ranges) else { return nothing };
        let h = self.height.h_over(&variables[..ranges.len()]);
        if is_whole { h } else { h.hull(nothing) }
    }

    /// Encloses h over the reals that may have been rounded to a point.
    pub fn h_around(self, point: &[f64]) -> Interval {
        self.h_over(&each(point, rounded_to)[..point.len()])
    }

    #[cold]
    pub fn blame(self, trouble: Trouble, point: &[f64]) -> Fault {
        let variables = &mut copied(point)[..point.len()];
        to_variables(self.shear, variables);
        trouble.at(variables).into()
    }
}
