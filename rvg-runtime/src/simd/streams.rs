//! Eight xoshiro256++ generators (Blackman and Vigna 2021) side by side, and what they draw from a table of boxes.
//!
//! This is the definition, one lane at a time. `rows.rs` gives the same values with wider instructions.

use crate::number::ShortArray;
use crate::number::floats::{between, within};
use crate::number::mixer::SplitMix;
use rand_core::Rng;

/// The number of generators, on every processor.
pub const LANES: usize = 8;
/// The edges of a table of boxes. Box i is there if it goes rightwards.
pub type Edges = [f64; 4097];

/// The generators. Each of the four words of the state is kept for all lanes together.
#[derive(Clone, Debug, PartialEq)]
pub struct Streams(pub(super) [[u64; LANES]; 4]);

/// Work for the generators, in rows of one value for each lane. Bit j of a row's `missed` is set if lane j picked no
/// box, and then its value means nothing.
pub enum Job<'a> {
    Words(&'a mut [[u64; LANES]]),
    Doubles {
        edges: &'a Edges,
        out: &'a mut [[f64; LANES]],
        missed: &'a mut [u8],
    },
    /// Each word serves two rows, the second with its halves swapped. So each value has 32 bits of its own, and takes
    /// those that only decide its rounding from the other.
    Singles {
        edges: &'a Edges,
        interior: [f32; 2],
        out: &'a mut [[[f32; LANES]; 2]],
        missed: &'a mut [[u8; 2]],
    },
}

impl Streams {
    /// Spreads four words of `rng` over the lanes.
    #[inline]
    pub fn seeded<R: Rng + ?Sized>(rng: &mut R) -> Self {
        // Each word of the state has a seed of its own. Chaining them keeps four equal seeds from giving equal words.
        let mut link = 0;
        Self(core::array::from_fn(|_| {
            let mut mixer = SplitMix(rng.next_u64() ^ link);
            let words = core::array::from_fn(|_| mixer.next_u64());
            link = mixer.next_u64();
            words
        }))
    }

    #[inline(always)]
    fn next(&mut self, lane: usize) -> u64 {
        let [a, b, c, d] = self.0.each_mut().mapped(|words| &mut words[lane]);
        let (word, shifted) = (a.wrapping_add(*d).rotate_left(23).wrapping_add(*a), *b << 17);
        (*c, *d) = (*c ^ *a, *d ^ *b);
        (*b, *a) = (*b ^ *c, *a ^ *d);
        (*c, *d) = (*c ^ shifted, d.rotate_left(45));
        word
    }

    #[inline]
    pub(super) fn run_plainly(&mut self, job: Job) {
        let point = |edges: &Edges, word: u64| {
            let ends = [edges[word as usize % 4096], edges[word as usize % 4096 + 1]];
            (between(ends, word), u8::from(!(ends[1] > ends[0])))
        };
        match job {
            Job::Words(out) => {
                out.iter_mut().for_each(|row| *row = core::array::from_fn(|lane| self.next(lane)))
            }
            Job::Doubles { edges, out, missed } => {
                for (row, missed) in out.iter_mut().zip(missed) {
                    *missed = 0;
                    for (lane, slot) in row.iter_mut().enumerate() {
                        let (x, misses) = point(edges, self.next(lane));
                        (*slot, *missed) = (x, *missed | misses << lane);
                    }
                }
            }
            Job::Singles { edges, interior, out, missed } => {
                for (rows, missed) in out.iter_mut().zip(missed) {
                    let words: [u64; LANES] = core::array::from_fn(|lane| self.next(lane));
                    for ((row, missed), turn) in rows.iter_mut().zip(missed).zip([0, 32]) {
                        *missed = 0;
                        for (lane, slot) in row.iter_mut().enumerate() {
                            let (x, misses) = point(edges, words[lane].rotate_left(turn));
                            (*slot, *missed) = (within(x as f32, interior), *missed | misses << lane);
                        }
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Job, LANES, Streams};
    use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

    #[test]
    fn each_lane_is_xoshiro() {
        let mut streams = Streams::seeded(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let (start, mut rows) = (streams.clone(), [[0; LANES]; 50]);
        streams.run_plainly(Job::Words(&mut rows));
        for lane in 0..LANES {
            let seed = bytemuck::must_cast(start.0.map(|words| words[lane].to_le()));
            let mut reference = Xoshiro256PlusPlus::from_seed(seed);
            assert!(rows.iter().all(|row| row[lane] == reference.next_u64()));
        }
    }
}
