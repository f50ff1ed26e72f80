//! What can be wrong with a measured table in two coordinates.

use crate::number::{Grid, Join, Short};
use core::fmt::{self, Display};

/// Differences of numbers up to this do not overflow.
const LARGEST: f64 = 0.5 * f64::MAX;

/// Why some lists make no table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BadGrid {
    is_level: bool,
    /// The list that is at fault: the places of either coordinate, or the values.
    list: u8,
    flaw: Flaw,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    TooFew,
    Length { counts: [u32; 2], given: usize },
    Order { index: usize, place: f64 },
    Size { index: usize, value: f64 },
}

impl Grid<'_> {
    /// Finds the first mistake in the table.
    pub fn check(self) -> Result<(), BadGrid> {
        let bad = |list: u8, flaw: Flaw| Err(BadGrid { is_level: self.join == Join::Level, list, flaw });
        let axes = if self.is_swapped { [1, 0] } else { [0, 1] };
        for (numbers, list) in [self.places[axes[0]], self.places[axes[1]], self.values].into_iter().zip(0..)
        {
            let is_sound = |value: f64| value.abs() <= LARGEST;
            if list < 2 && numbers.len() < 2 {
                return bad(list, Flaw::TooFew);
            } else if list == 2 && !self.is_whole() {
                return bad(
                    list,
                    Flaw::Length { counts: axes.map(|axis| self.count(axis) as u32), given: numbers.len() },
                );
            }
            // Most lists are sound, which is seen several numbers at a time.
            if !is_sound(numbers.at(0).abs() + numbers.over_pairs(|_, next| next.abs()).sum)
                && let Some(index) = numbers.iter().position(|value| !is_sound(value))
            {
                return bad(list, Flaw::Size { index, value: numbers.at(index) });
            }
            if list < 2
                && let Some(index) = (1..numbers.len()).find(|&i| numbers.at(i) <= numbers.at(i - 1))
            {
                return bad(list, Flaw::Order { index, place: numbers.at(index) });
            }
        }
        Ok(())
    }
}

impl BadGrid {
    /// The list that is at fault, by its place among the three.
    pub fn list(self) -> usize {
        self.list.into()
    }
}

impl Display for BadGrid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, lists) = if self.is_level {
            ("histogram_2d", ["x_edges", "y_edges", "heights"])
        } else {
            ("interp_2d", ["xs", "ys", "values"])
        };
        write!(f, "the `{}` of `{name}` ", lists[self.list()])?;
        match self.flaw {
            Flaw::TooFew => f.write_str("must be at least two"),
            Flaw::Length { counts: [rows, columns], given } => {
                let each = if self.is_level { "cell" } else { "pair of knots" };
                write!(f, "have the length {given}, and need {rows} × {columns}: one for each {each}")
            }
            Flaw::Order { index, place } => {
                write!(
                    f,
                    "are out of order at index {index}: {} is not above the one before it",
                    Short(place)
                )
            }
            Flaw::Size { index, value } => write!(
                f,
                "have {} at index {index}; each must be a finite number, under 1e307 in size",
                Short(value)
            ),
        }
    }
}
