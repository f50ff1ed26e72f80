//! Picks among steps whose areas are whole numbers of quanta, at two bytes for each step and with no branch.
//!
//! The running totals are kept in blocks, after a list of each block's last. A search counts in that list and then in one
//! block, which the optimiser does eight at a time.

use crate::number::floats::unit;

/// How many quanta there are. Four totals share a word, and with this few it is never a NaN.
pub const QUANTA: i16 = 32_000;
/// The totals in a block. Both lists are padded to whole blocks with [`QUANTA`].
pub const BLOCK: usize = 32;

/// The running totals of some steps.
#[derive(Clone, Copy, Debug)]
pub struct Quanta<'a> {
    lasts: &'a [[i16; BLOCK]],
    blocks: &'a [[i16; BLOCK]],
}

/// The place in memory of part `i` of a list that has this many parts to a word, from the low bits up.
#[inline(always)]
pub const fn in_word(i: usize, parts: usize) -> usize {
    if cfg!(target_endian = "big") { i ^ (parts - 1) } else { i }
}

#[inline(always)]
fn count(block: &[i16; BLOCK], quantum: i16) -> usize {
    block.iter().fold(0u16, |count, &total| count + u16::from(total <= quantum)).into()
}

impl<'a> Quanta<'a> {
    /// How many blocks each list has. There is always some padding, at which a search stops.
    #[inline(always)]
    pub const fn blocks(steps: usize) -> [usize; 2] {
        [steps / BLOCK / BLOCK + 1, steps / BLOCK + 1]
    }

    /// Their size.
    #[inline(always)]
    pub const fn words(steps: usize) -> usize {
        (Self::blocks(steps)[0] + Self::blocks(steps)[1]) * BLOCK / 4
    }

    #[inline(always)]
    pub fn new(words: &'a [f64], steps: usize) -> Self {
        let (lasts, blocks) = bytemuck::must_cast_slice(words).as_chunks().0.split_at(Self::blocks(steps)[0]);
        Self { lasts, blocks }
    }

    /// The step that a word picks, or the number of steps if it picks none, and how many quanta into that it falls.
    #[inline(always)]
    pub fn pick(self, word: u64) -> (usize, f64) {
        let place = unit(word) * f64::from(QUANTA);
        // An iterator's `sum` would be a call.
        let mut block = 0;
        for lasts in self.lasts {
            block += count(lasts, place as i16);
        }
        let i = block * BLOCK + count(&self.blocks[block], place as i16);
        (i, place - self.before(i))
    }

    /// The quanta of step `i`.
    #[inline(always)]
    pub fn of(self, i: usize) -> f64 {
        self.before(i + 1) - self.before(i)
    }

    /// The quanta of the steps before `i`.
    #[inline(always)]
    fn before(self, i: usize) -> f64 {
        self.blocks.as_flattened().get(in_word(i.wrapping_sub(1), 4)).map_or(0.0, |&total| total.into())
    }
}
