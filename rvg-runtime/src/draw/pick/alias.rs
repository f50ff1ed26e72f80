//! Picks among any number of weights in constant time (Walker 1977).
//!
//! Each slot is one word. Its low bits are the index that it shares its chance with, and the bits above are the part that
//! it keeps. The top two bits are clear, so that no slot reads as a NaN.

use crate::number::floats::split_word;

/// A whole slot, in the units of its threshold.
pub const WHOLE: u64 = 1 << 62;

/// A table with one slot for each weight. Each index has its probability to within 2⁻⁶¹ for each slot that leads to
/// it, and one of weight zero is never picked.
#[derive(Clone, Copy)]
pub struct Alias<'a>(pub &'a [f64]);

/// The bits of a slot that hold an index, in a table of this length.
#[inline(always)]
pub fn index_mask(length: usize) -> u64 {
    u64::MAX >> (length as u64 | 1).leading_zeros()
}

impl Alias<'_> {
    /// The index that a word picks.
    #[inline(always)]
    pub fn pick(self, word: u64) -> usize {
        self.try_pick(word).unwrap_or(0)
    }

    /// The same, or nothing if the table is empty.
    #[inline(always)]
    pub fn try_pick(self, word: u64) -> Option<usize> {
        let ((own, rest), mask) = (split_word(word, self.0.len()), index_mask(self.0.len()));
        let slot = self.0.get(own)?.to_bits();
        Some(core::hint::select_unpredictable(rest >> 2 | mask < slot, own, (slot & mask) as usize))
    }

    /// The chance of each index, for audits.
    #[cfg(feature = "alloc")]
    pub fn chances(self) -> alloc::vec::Vec<f64> {
        let (length, mask) = (self.0.len(), index_mask(self.0.len()));
        let mut parts = alloc::vec![0u128; length];
        for (own, slot) in self.0.iter().map(|slot| slot.to_bits()).enumerate() {
            parts[own] += u128::from(slot & !mask);
            parts[(slot & mask) as usize] += u128::from(WHOLE - (slot & !mask));
        }
        parts.into_iter().map(|part| part as f64 / WHOLE as f64 / length as f64).collect()
    }
}
