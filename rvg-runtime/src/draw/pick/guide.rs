//! Picks a row of a table in proportion to its weight, in constant time, through a guide table.

use super::quanta::in_word;
use crate::draw::storage::record::{Field, Record, Rows, Stored, record};
use crate::number::floats::unit;

/// With no larger entry, a word of four is never a NaN. Later rows are searched for from here.
const LAST_ENTRY: usize = 0x7fef;

record! {
    /// The uniform numbers that pick a row.
    pub struct Sector {
        pub from: f64,
        pub to: f64,
    }
}

impl Sector {
    /// The sector of a row that is not yet in a table: it only has its weight, as its size.
    pub fn weighing(weight: f64) -> Self {
        Self { from: 0.0, to: weight }
    }

    #[inline(always)]
    pub fn size(self) -> f64 {
        self.to - self.from
    }
}

/// Rows that start with their [`Sector`], after `2^BITS` entries of two bytes. Entry i is the first row whose sector
/// reaches past i / 2^BITS, so a search from there only goes forwards; the last sector ends at 1, so it stops.
#[derive(Clone, Copy)]
pub struct Guide<'a, T: Record, const BITS: u32> {
    entries: &'a [u16],
    pub rows: Rows<'a, T>,
}

impl<'a, T: Record<First = Sector>, const BITS: u32> Guide<'a, T, BITS> {
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        let (entries, rows) = words.split_at(1 << (BITS - 2));
        Self { entries: bytemuck::must_cast_slice(entries), rows: Rows::new(rows) }
    }

    /// The size of a guide to this many rows.
    pub const fn words(rows: usize) -> usize {
        (1 << (BITS - 2)) + rows * T::WORDS
    }

    /// Appends a guide to `rows`, whose weights add up to `total`.
    #[cfg(feature = "alloc")]
    pub fn append(words: &mut alloc::vec::Vec<f64>, rows: &[T], total: f64) {
        let (start, size) = (words.len(), 1 << BITS);
        words.reserve_exact(Self::words(rows.len()));
        words.resize(start + size / 4, 0.0);
        let mut entries = alloc::vec![0; size];
        let (mut sum, mut filled) = (0.0, 0);
        for (i, row) in rows.iter().enumerate() {
            let (at, from) = (words.len(), sum / total);
            row.append_to(words);
            sum += Sector::load(words, at).size();
            let to = if i + 1 == rows.len() { 1.0 } else { sum / total };
            Sector { from, to }.store(words, at);
            let reached = ((to * size as f64) as usize + 1).min(size);
            entries[filled..reached].fill(i.min(LAST_ENTRY) as u64);
            filled = reached;
        }
        for (word, &[a, b, c, d]) in words[start..].iter_mut().zip(entries.as_chunks().0) {
            *word = f64::from_bits(a | b << 16 | c << 32 | d << 48);
        }
    }

    /// The row that the top 52 bits of `word` fall in, and how far into its sector they fall.
    #[inline(always)]
    pub fn pick(self, word: u64) -> (Stored<'a, T>, f64) {
        let (u, rows) = (unit(word), self.rows);
        let mut i = usize::from(self.entries[in_word((word >> (64 - BITS)) as usize, 4)]);
        // The first step is common enough to be taken without a branch.
        i += usize::from(u >= rows.at(i).first().to);
        while u >= rows.at(i).first().to {
            i += 1;
        }
        (rows.at(i), u - rows.at(i).first().from)
    }
}
