//! Many draws from a table of boxes at once. The vector code takes the boxes, and the few portions that it misses are
//! then drawn one by one.

use super::boxes;
use crate::error::Fault;
use crate::model::Model;
use crate::number::float::{Output, Slice, single_interior};
use crate::simd::buffered::Buffered;
use crate::simd::streams::{Job, LANES};
use rand_core::Rng;

/// How many rows are drawn before their misses are.
const ROWS: usize = 128;

/// `fill_fast` for `table`.
#[inline]
pub fn fill<F: Output, M: Model>(
    words: &[f64],
    model: &M,
    rng: &mut Buffered,
    out: &mut [F],
) -> Result<(), Fault> {
    let (edges, support) = (words.first_chunk().ok_or(Fault::ZeroDensity)?, model.spec().support);
    let (whole, rest) = out.split_at_mut(out.len() - out.len() % (2 * LANES));
    for part in whole.chunks_mut(ROWS * LANES) {
        let mut missed = [0; ROWS];
        rng.run(match F::slice(part) {
            Slice::Same(out) => Job::Doubles { edges, out: out.as_chunks_mut().0, missed: &mut missed },
            Slice::Single(out) => {
                let (out, missed) = (out.as_chunks_mut().0.as_chunks_mut().0, missed.as_chunks_mut().0);
                Job::Singles { edges, interior: single_interior(support), out, missed }
            }
        });
        for (group, &rows) in missed.as_chunks::<8>().0.iter().enumerate() {
            let mut bits = u64::from_le_bytes(rows);
            while bits != 0 {
                // The word that missed had no other use, so any word will stand for it.
                let word = rng.next_u64();
                let x = boxes::after_miss(words, model, rng, word)?;
                part[64 * group + bits.trailing_zeros() as usize] = F::nearest(x, F::interior(support));
                bits &= bits - 1;
            }
        }
    }
    rest.iter_mut().try_for_each(|slot| {
        boxes::draw(words, model, rng).map(|x| *slot = F::nearest(x, F::interior(support)))
    })
}
