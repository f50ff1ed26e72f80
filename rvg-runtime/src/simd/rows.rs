//! The jobs of `streams.rs`, each row as two vectors of four. Compiled for AVX-512, they gain its rotations.

use super::streams::{Edges, Job, LANES, Streams};
use bytemuck::{Pod, must_cast, must_cast_ref};
use core::arch::x86_64::*;

macro_rules! rotate {
    ($words:expr, $by:literal) => {{
        let words = $words;
        _mm256_or_si256(_mm256_slli_epi64::<$by>(words), _mm256_srli_epi64::<{ 64 - $by }>(words))
    }};
}

#[inline]
#[target_feature(enable = "avx2")]
fn next(state: &mut [[__m256i; 2]; 4], half: usize) -> __m256i {
    let (a, b) = (state[0][half], state[1][half]);
    let word = _mm256_add_epi64(rotate!(_mm256_add_epi64(a, state[3][half]), 23), a);
    let (c, d) = (_mm256_xor_si256(state[2][half], a), _mm256_xor_si256(state[3][half], b));
    (state[0][half], state[1][half]) = (_mm256_xor_si256(a, d), _mm256_xor_si256(b, c));
    (state[2][half], state[3][half]) = (_mm256_xor_si256(c, _mm256_slli_epi64::<17>(b)), rotate!(d, 45));
    word
}

/// The points of four words, and a bit for each that picked no box. `index` gives the low bits of a lane.
#[inline]
#[target_feature(enable = "avx2")]
fn points(edges: &Edges, words: __m256i, index: impl Fn(usize) -> u16) -> (__m256d, i32) {
    // Gathers are slow on some processors, so the two edges of each box are loaded together.
    let ends = |lane: usize| {
        let i = usize::from(index(lane)) % 4096;
        must_cast([edges[i], edges[i + 1]])
    };
    let (even, odd) = (_mm256_set_m128d(ends(2), ends(0)), _mm256_set_m128d(ends(3), ends(1)));
    let (left, right, one) =
        (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd), _mm256_set1_pd(1.0));
    let fraction = _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(_mm256_srli_epi64::<12>(words)), one), one);
    let x = _mm256_add_pd(left, _mm256_mul_pd(_mm256_sub_pd(right, left), fraction));
    (x, _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_NGT_UQ>(right, left)))
}

/// Fills `out` with words.
#[inline]
#[target_feature(enable = "avx2")]
fn generate<T: Pod>(state: &mut [[__m256i; 2]; 4], out: &mut [T]) {
    for row in out {
        *row = must_cast([next(state, 0), next(state, 1)]);
    }
}

/// The words of a row, and their quarters. A job makes all of its words first and reads the indices back through memory,
/// since there are more loads to spare than shuffles.
#[inline(always)]
fn reread<T: Pod>(row: &T) -> ([__m256i; 2], &[[u16; 4]; LANES]) {
    (must_cast(*row), must_cast_ref(core::hint::black_box(row)))
}

macro_rules! kernel {
    ($name:ident $features:literal) => {
        #[inline]
        #[target_feature(enable = $features)]
        pub fn $name(streams: &mut Streams, job: Job) {
            let mut state: [[__m256i; 2]; 4] = must_cast(streams.0);
            match job {
                Job::Words(out) => generate(&mut state, out),
                Job::Doubles { edges, out, missed } => {
                    generate(&mut state, out);
                    for (row, missed) in out.iter_mut().zip(missed) {
                        let (words, quarters) = reread(row);
                        let front = points(edges, words[0], |lane| quarters[lane][0]);
                        let back = points(edges, words[1], |lane| quarters[4 + lane][0]);
                        (*row, *missed) = (must_cast([front.0, back.0]), (front.1 | back.1 << 4) as u8);
                    }
                }
                Job::Singles { edges, interior, out, missed } => {
                    let (first, last) = (_mm256_set1_ps(interior[0]), _mm256_set1_ps(interior[1]));
                    generate(&mut state, out);
                    for (rows, missed) in out.iter_mut().zip(missed) {
                        let ((mut words, quarters), mut values) = (reread(rows), [first; 2]);
                        for half in 0..2 {
                            let front = points(edges, words[0], |lane| quarters[lane][2 * half]);
                            let back = points(edges, words[1], |lane| quarters[4 + lane][2 * half]);
                            let x = _mm256_set_m128(_mm256_cvtpd_ps(back.0), _mm256_cvtpd_ps(front.0));
                            values[half] = _mm256_min_ps(_mm256_max_ps(x, first), last);
                            missed[half] = (front.1 | back.1 << 4) as u8;
                            words = [
                                _mm256_shuffle_epi32::<0xb1>(words[0]),
                                _mm256_shuffle_epi32::<0xb1>(words[1]),
                            ];
                        }
                        *rows = must_cast(values);
                    }
                }
            }
            streams.0 = must_cast(state);
        }
    };
}

kernel!(with_avx2 "avx2");
kernel!(with_avx512 "avx512f,avx512vl");

#[cfg(test)]
mod tests {
    use crate::simd::lanes::Lanes;
    use crate::simd::streams::{Edges, Job, LANES, Streams};
    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    use std::vec::Vec;

    /// The bits of what each job gives, with the values that missed left out.
    fn results(lanes: Lanes) -> Vec<u64> {
        // Two runs, and then padding.
        let edges: Edges =
            core::array::from_fn(|i| if i < 3900 { ((i % 2000) as f64).sqrt() } else { f64::NEG_INFINITY });
        let mut streams = Streams::seeded(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let (mut words, mut doubles, mut singles) =
            ([[0; LANES]; 9], [[0.0; LANES]; 400], [[[0.0; LANES]; 2]; 200]);
        let (mut missed, mut missed_twice) = ([0; 400], [[0; 2]; 200]);
        lanes.stream(&mut streams, Job::Doubles { edges: &edges, out: &mut doubles, missed: &mut missed });
        let interior = [3.0, 40.0];
        lanes.stream(
            &mut streams,
            Job::Singles { edges: &edges, interior, out: &mut singles, missed: &mut missed_twice },
        );
        lanes.stream(&mut streams, Job::Words(&mut words));
        let singles = singles.as_flattened().as_flattened().iter().map(|&x| f64::from(x));
        let missed = [&missed, missed_twice.as_flattened()].concat();
        assert!(missed.iter().any(|&row| row != 0));
        let values = doubles.as_flattened().iter().copied().chain(singles).enumerate();
        let kept =
            values.map(|(i, x)| if missed[i / LANES] >> (i % LANES) & 1 == 1 { 0 } else { x.to_bits() });
        kept.chain(words.into_iter().flatten()).collect()
    }

    #[test]
    fn every_available_path_agrees_with_the_scalar_one() {
        for lanes in Lanes::to_test("fill_fast") {
            assert!(results(lanes) == results(Lanes::One), "{lanes:?}");
        }
    }
}
