//! Alias tables of Poisson counts, for each whole mean under 16 and each multiple of 1/32 under 1.

use crate::draw::pick::alias::Alias;

/// Some tables of one length, whose means are the multiples of a step.
pub struct Rows {
    pub count: usize,
    pub step: f64,
    /// Under 2⁻⁶⁴ of the mass lies beyond this many counts.
    pub slots: usize,
}

pub const WHOLE: Rows = Rows { count: 16, step: 1.0, slots: 64 };
pub const PARTS: Rows = Rows { count: 32, step: 1.0 / 32.0, slots: 32 };

/// A count whose mean is `steps` of the lesser step, from the high 56 bits of two words.
#[inline(always)]
pub fn pick(words: &[f64], steps: usize, [first, second]: [u64; 2]) -> usize {
    let row = |start: usize, rows: &Rows, row: usize| Alias(&words[start + row * rows.slots..][..rows.slots]);
    row(0, &WHOLE, steps / PARTS.count % WHOLE.count).pick(first)
        + row(WHOLE.count * WHOLE.slots, &PARTS, steps % PARTS.count).pick(second)
}
