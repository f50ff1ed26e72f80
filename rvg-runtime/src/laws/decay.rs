//! An exponential draw that is cut off, with no logarithm: the law has no memory, so its remainder over any width is
//! the same law within that width (von Neumann 1951).

use super::law::{MOST_TRIALS, RARE};
use super::source::{Shapes, Source};
use crate::number::integer::rounded;
use crate::number::math::exp_m1;
use crate::number::quick_exp::quick_exp;
use rand_core::Rng;

/// With less of a fall, a remainder would lose more than a few bits. A level hat then wastes under 3% of its trials.
const LEAST_FALL: f64 = 1.0 / 16.0;
/// No exponential draw is this large.
const MOST_FALL: f64 = 1e3;

/// e^(−rate·t), from 0 to a width.
#[derive(Clone, Copy)]
pub struct Decay {
    /// Not negative.
    pub rate: f64,
    /// It may be ∞.
    pub width: f64,
}

impl Decay {
    /// The distance that holds most of the mass. It is NaN if the width is.
    #[inline(always)]
    pub fn spread(&self) -> f64 {
        if self.rate * self.width > 1.0 { 1.0 / self.rate } else { self.width }
    }

    /// How far draws go.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        if self.rate * self.width > RARE { RARE / self.rate } else { self.width }
    }

    #[inline(always)]
    pub fn area(&self) -> f64 {
        match self.rate * self.width {
            _ if self.width == f64::INFINITY => 1.0 / self.rate,
            fall @ LEAST_FALL..700.0 => (1.0 - quick_exp(-fall)) * (1.0 / self.rate),
            fall if fall > f64::EPSILON => -exp_m1(-fall) / self.rate,
            _ => self.width,
        }
    }

    #[inline(always)]
    pub fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        let fall = self.rate * self.width;
        if self.width == f64::INFINITY || fall > MOST_FALL {
            return source.exponential() / self.rate;
        } else if fall > LEAST_FALL {
            let widths = source.exponential() * (1.0 / fall);
            return self.width * (widths - rounded(widths - 0.5).1);
        }
        for _ in 0..MOST_TRIALS {
            let share = source.unit();
            if fall == 0.0 || source.exponential() > fall * share {
                return self.width * share;
            }
        }
        f64::NAN
    }
}
