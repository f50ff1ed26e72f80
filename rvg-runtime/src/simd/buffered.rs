//! The generators of `fill_fast`, run with the widest instructions there are.

use super::streams::{Job, LANES, Streams};
use crate::number::floats::unit;
use rand_core::Rng;

/// How many rows of words are made at a time.
const ROWS: usize = 8;

/// The generators as one, for draws that take their words one by one.
pub struct Buffered {
    streams: Streams,
    rows: [[u64; LANES]; ROWS],
    used: usize,
}

impl Buffered {
    /// Seeds them from `rng`.
    #[inline]
    pub fn seeded<R: Rng + ?Sized>(rng: &mut R) -> Self {
        Self { streams: Streams::seeded(rng), rows: [[0; LANES]; ROWS], used: ROWS * LANES }
    }

    /// Gives a job to the generators themselves. No word is used twice.
    #[inline]
    pub fn run(&mut self, job: Job) {
        run(&mut self.streams, job);
    }

    /// Fills a slice with words.
    #[inline]
    pub fn fill_words(&mut self, out: &mut [u64]) {
        let (rows, rest) = out.as_chunks_mut();
        self.run(Job::Words(rows));
        rest.fill_with(|| self.next_u64());
    }

    /// Fills a slice with uniform numbers.
    #[inline]
    pub fn fill_units(&mut self, out: &mut [f64]) {
        self.fill_words(bytemuck::must_cast_slice_mut(out));
        out.iter_mut().for_each(|slot| *slot = unit(slot.to_bits()));
    }

    #[cold]
    #[inline]
    fn refill(&mut self) {
        run(&mut self.streams, Job::Words(&mut self.rows));
        self.used = 0;
    }
}

impl rand_core::TryRng for Buffered {
    type Error = core::convert::Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Ok((self.next_u64() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        if self.used >= ROWS * LANES {
            self.refill();
        }
        self.used += 1;
        Ok(self.rows.as_flattened()[(self.used - 1) % (ROWS * LANES)])
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

#[inline]
fn run(streams: &mut Streams, job: Job) {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    super::lanes::Lanes::widest().stream(streams, job);
    #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
    streams.run_plainly(job);
}
