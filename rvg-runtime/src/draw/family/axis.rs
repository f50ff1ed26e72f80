//! The range of a parameter, cut into slots that are quick to find.

use crate::number::ShortArray;

/// The bits of a float that a slot ignores, which leaves 16 slots to an octave.
const SHIFT: u32 = 48;
/// How many slots a range has if they are of equal length.
const EVEN_SLOTS: usize = 128;
/// A positive range with more than this ratio is cut by octaves.
const WIDE: f64 = 8.0;

/// The range of a parameter that changes the shape.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// Its least and its largest value.
    pub ends: [f64; 2],
    by_octaves: bool,
    slots_per_unit: f64,
    pub(crate) slots: usize,
}

impl Axis {
    /// Cuts a range.
    pub const fn new(ends: [f64; 2]) -> Self {
        let by_octaves = ends[0] >= f64::MIN_POSITIVE && ends[1] > WIDE * ends[0];
        let mut axis = Self {
            ends,
            by_octaves,
            slots_per_unit: EVEN_SLOTS as f64 / (ends[1] - ends[0]),
            slots: EVEN_SLOTS,
        };
        if by_octaves {
            axis.slots = ((ends[1].to_bits() >> SHIFT) - (ends[0].to_bits() >> SHIFT)) as usize + 1;
        }
        axis
    }

    /// The slot of a value, if it is in the range.
    #[inline(always)]
    pub(crate) fn slot(&self, value: f64) -> Option<usize> {
        if self.by_octaves {
            // Positive floats are in the order of their bits.
            let (bits, [least, most]) = (value.to_bits(), self.ends.mapped(f64::to_bits));
            return (bits.wrapping_sub(least) <= most - least)
                .then(|| ((bits >> SHIFT) - (least >> SHIFT)) as usize);
        }
        let slot = (((value - self.ends[0]) * self.slots_per_unit) as u32 as usize).min(EVEN_SLOTS - 1);
        ((value >= self.ends[0]) & (value <= self.ends[1])).then_some(slot)
    }

    /// A range that holds every value of the slots `from..to`.
    #[cfg(feature = "baking")]
    pub(crate) fn values(&self, [from, to]: [usize; 2]) -> [f64; 2] {
        let [lo, hi] = self.ends;
        let edge = |slot: usize, side: f64| match self.by_octaves {
            true => f64::from_bits(((lo.to_bits() >> SHIFT) + slot as u64) << SHIFT),
            false => {
                lo + slot as f64 / self.slots_per_unit + side * 8.0 * f64::EPSILON * lo.abs().max(hi.abs())
            }
        };
        [edge(from, -1.0).max(lo), edge(to, 1.0).min(hi)]
    }
}
