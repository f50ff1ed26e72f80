//! Picks a row of a table in proportion to its weight, in constant time.
//!
//! A table is `2^BITS` indices, then rows of `N` floats. Each row starts with its ends on the scale 0..1.

use crate::number::floats::{index, unit};

pub struct Guide<const BITS: u32, const N: usize>;

impl<const BITS: u32, const N: usize> Guide<BITS, N> {
    /// Appends a table. On entry, each row holds its weight in the second place.
    #[cfg(feature = "alloc")]
    pub fn append(words: &mut alloc::vec::Vec<f64>, rows: &mut [[f64; N]], total: f64) {
        let (start, size) = (words.len(), 1 << BITS);
        words.reserve_exact(size + rows.len() * N);
        words.resize(start + size, 0.0);
        let (mut sum, mut filled, count) = (0.0, 0, rows.len());
        for (i, row) in rows.iter_mut().enumerate() {
            row[0] = sum / total;
            sum += row[1];
            row[1] = if i + 1 == count { 1.0 } else { sum / total };
            let reached = ((row[1] * size as f64) as usize + 1).min(size);
            words[start + filled..start + reached].fill(crate::number::floats::word(i));
            filled = reached;
        }
        words.extend_from_slice(rows.as_flattened());
    }

    #[inline]
    pub fn rows(table: &[f64]) -> &[[f64; N]] {
        table[1 << BITS..].as_chunks().0
    }

    /// The row that the top 52 bits of `word` fall in, and how far into it they fall.
    #[inline]
    pub fn pick(table: &[f64], word: u64) -> (&[f64; N], f64) {
        let (u, rows) = (unit(word), Self::rows(table));
        let mut i = index(table[(word >> (64 - BITS)) as usize]);
        // The first step is common enough to be taken without a branch.
        i += usize::from(u >= rows[i][1]);
        while u >= rows[i][1] {
            i += 1;
        }
        (&rows[i], u - rows[i][0])
    }
}
