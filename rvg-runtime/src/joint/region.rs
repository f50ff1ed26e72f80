//! Boxes, and where to cut them so that any scale is reached in a few steps.

use crate::error::MOST_VARIABLES;
use crate::number::Interval;
use crate::number::math::{ln, sqrt};

/// Boxes reach this far from zero, and their bounds hold from this near to it.
pub const FARTHEST: f64 = 1e300;
pub const NEAREST: f64 = 1e-300;
/// A side is vast if its far end is so many times its near one, and so many times 1.
pub const VAST: f64 = 256.0;

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub count: usize,
    pub sides: [[f64; 2]; MOST_VARIABLES],
}

/// The least and the greatest size of the numbers of a side.
pub fn sizes([lo, hi]: [f64; 2]) -> [f64; 2] {
    match () {
        () if lo >= 0.0 => [lo, hi],
        () if hi <= 0.0 => [-hi, -lo],
        () => [0.0, hi.max(-lo)],
    }
}

// Plain loops, because the macro runs this unoptimised.
impl Region {
    /// A box of which the ends may be infinite, as far as boxes reach.
    pub fn within(sides: &[[f64; 2]]) -> Self {
        let mut region = Self { count: sides.len(), sides: [[0.0; 2]; MOST_VARIABLES] };
        for (own, &[lo, hi]) in region.sides.iter_mut().zip(sides) {
            *own = [lo.max(-FARTHEST), hi.min(FARTHEST)];
        }
        region
    }

    pub fn width(&self, axis: usize) -> f64 {
        self.sides[axis][1] - self.sides[axis][0]
    }

    pub fn centre(&self) -> [f64; MOST_VARIABLES] {
        let (mut centre, mut i) = ([0.0; MOST_VARIABLES], 0);
        while i < self.count {
            centre[i] = 0.5 * self.sides[i][0] + 0.5 * self.sides[i][1];
            i += 1;
        }
        centre
    }

    pub fn log_volume(&self) -> f64 {
        let (mut log, mut product, mut i) = (0.0, 1.0, 0);
        while i < self.count {
            let width = self.width(i);
            if width > 1e-70 && width < 1e70 {
                product *= width
            } else {
                log += ln(width)
            }
            i += 1;
        }
        log + ln(product)
    }

    /// The sides as intervals. One that ends at zero stops just short of it, where there may be a pole.
    pub fn ranges(&self) -> [Interval; MOST_VARIABLES] {
        let (mut ranges, mut i) = ([Interval::ENTIRE; MOST_VARIABLES], 0);
        while i < self.count {
            ranges[i] = match self.sides[i] {
                [0.0, hi] if hi > NEAREST => Interval::new(NEAREST, hi),
                [lo, 0.0] if lo < -NEAREST => Interval::new(lo, -NEAREST),
                [lo, hi] => Interval::new(lo, hi),
            };
            i += 1;
        }
        ranges
    }

    /// The axis that spans the most powers of ten above 1, if any is vast.
    pub fn vast_axis(&self, among: u8) -> Option<usize> {
        let (mut found, mut most, mut i) = (None, VAST, 0);
        while i < self.count {
            let [near, far] = sizes(self.sides[i]);
            if among >> i & 1 == 1 && far > most * near.max(1.0) {
                (found, most) = (Some(i), far / near.max(1.0));
            }
            i += 1;
        }
        found
    }

    /// Where to cut a side, unless it is too short. The `whole` support gives the scale of what is near zero.
    pub fn cut(&self, axis: usize, whole: &Self) -> Option<f64> {
        let [lo, hi] = self.sides[axis];
        if lo < 0.0 && hi > 0.0 {
            return Some(0.0);
        }
        let [near, far] = sizes([lo, hi]);
        let size = if far > VAST * near.max(1.0) {
            sqrt(far) * sqrt(near.max(1.0))
        } else if near == 0.0 {
            // Halves at first, and then ever longer strides.
            let share = 16.0 * far / whole.width(axis).min(1.0);
            if share < 0.5 { (far * share).max(sqrt(far) * sqrt(NEAREST)) } else { 0.5 * far }
        } else if far > 4.0 * near {
            sqrt(far) * sqrt(near)
        } else {
            0.5 * near + 0.5 * far
        };
        let is_inside = size > near && size < far && size > 1.001 * NEAREST;
        if is_inside { Some(if hi > 0.0 { size } else { -size }) } else { None }
    }

    pub fn halves(&self, axis: usize, cut: f64) -> [Self; 2] {
        let mut halves = [*self; 2];
        (halves[0].sides[axis][1], halves[1].sides[axis][0]) = (cut, cut);
        halves
    }
}
