//! Quantiles four or eight at a time. Gathers are slow on some processors, so both kernels load whole rows and
//! transpose them.

use super::polynomials::{Polynomials, horner};
use crate::number::ShortArray;
use core::arch::x86_64::*;

/// Sends the lanes in `missed` through the scalar path.
#[cold]
#[inline(never)]
fn redo(scalar: &dyn Fn(f64) -> f64, given: &[f64], results: &mut [f64], missed: u8) {
    for lane in (0..results.len()).filter(|lane| missed >> lane & 1 == 1) {
        results[lane] = scalar(given[lane]);
    }
}

#[target_feature(enable = "avx512f")]
pub fn by_eights<'v, const N: usize>(
    table: Polynomials<N>,
    scalar: &dyn Fn(f64) -> f64,
    values: &'v mut [f64],
) -> &'v mut [f64] {
    let (blocks, rest) = values.as_chunks_mut::<8>();
    let (one, last) = (_mm512_set1_pd(1.0), _mm512_set1_epi64(table.rows.len() as i64 - 1));
    let (down, up) = (_mm512_set1_epi64(table.shift.into()), _mm512_set1_epi64(64 - i64::from(table.shift)));
    let find = |block: &[f64; 8]| {
        let u: __m512d = bytemuck::must_cast(*block);
        let bits = _mm512_castpd_si512(_mm512_min_pd(u, _mm512_sub_pd(one, u)));
        let key = _mm512_sub_epi64(_mm512_srlv_epi64(bits, down), _mm512_set1_epi64(table.first_key as i64));
        let (row, upper) =
            (_mm512_add_epi64(key, key), _mm512_cmp_pd_mask::<_CMP_GT_OQ>(u, _mm512_set1_pd(0.5)));
        let row = _mm512_mask_or_epi64(row, upper, row, _mm512_set1_epi64(1));
        let place =
            _mm512_or_si512(_mm512_srli_epi64::<12>(_mm512_sllv_epi64(bits, up)), _mm512_castpd_si512(one));
        // A probability without a row gets any row and a NaN, like one whose row is NaN.
        let found = _mm512_cmple_epu64_mask(row, last);
        let t = _mm512_mask_sub_pd(
            _mm512_set1_pd(f64::NAN),
            found,
            _mm512_castsi512_pd(place),
            _mm512_set1_pd(1.5),
        );
        (bytemuck::must_cast(_mm512_min_epu64(row, last)), t)
    };
    // Finding the rows of many blocks first halves the chain of dependent steps in each loop.
    let mut places: [([u64; 8], __m512d); 16] = [([0; 8], one); 16];
    for batch in blocks.chunks_mut(16) {
        places.iter_mut().zip(&*batch).for_each(|(place, block)| *place = find(block));
        for (block, (rows, t)) in batch.iter_mut().zip(&places) {
            let (given, t) = (*block, *t);
            // SAFETY: the mask covers the N floats of the row.
            let load = |lane: usize| unsafe {
                _mm512_maskz_loadu_pd(u8::MAX >> (8 - N), table.rows[rows[lane] as usize].as_ptr())
            };
            let pairs = |a: usize| {
                [_mm512_unpacklo_pd(load(a), load(a + 1)), _mm512_unpackhi_pd(load(a), load(a + 1))]
            };
            let mix = |a, b| [_mm512_shuffle_f64x2::<0x88>(a, b), _mm512_shuffle_f64x2::<0xdd>(a, b)];
            let [a, b, c, d] = [pairs(0), pairs(2), pairs(4), pairs(6)];
            let mut terms = [one; 8];
            for odd in 0..2 {
                let (front, back) = (mix(a[odd], b[odd]), mix(c[odd], d[odd]));
                [terms[odd], terms[odd + 4]] = mix(front[0], back[0]);
                [terms[odd + 2], terms[odd + 6]] = mix(front[1], back[1]);
            }
            let x = horner!(N, terms, t, _mm512_add_pd, _mm512_mul_pd);
            *block = bytemuck::must_cast(x);
            let missed = _mm512_cmp_pd_mask::<_CMP_UNORD_Q>(x, x);
            if missed != 0 {
                redo(scalar, &given, block, missed);
            }
        }
    }
    rest
}

#[target_feature(enable = "avx2")]
pub fn by_fours<'v, const N: usize>(
    table: Polynomials<N>,
    scalar: &dyn Fn(f64) -> f64,
    values: &'v mut [f64],
) -> &'v mut [f64] {
    let (blocks, rest) = values.as_chunks_mut::<4>();
    let (one, count) = (_mm256_set1_pd(1.0), _mm256_set1_epi64x(table.rows.len() as i64));
    let (down, up) =
        (_mm256_set1_epi64x(table.shift.into()), _mm256_set1_epi64x(64 - i64::from(table.shift)));
    for block in blocks {
        let given = *block;
        let u: __m256d = bytemuck::must_cast(given);
        let bits = _mm256_castpd_si256(_mm256_min_pd(u, _mm256_sub_pd(one, u)));
        let key = _mm256_sub_epi64(_mm256_srlv_epi64(bits, down), _mm256_set1_epi64x(table.first_key as i64));
        let upper = _mm256_castpd_si256(_mm256_cmp_pd::<_CMP_GT_OQ>(u, _mm256_set1_pd(0.5)));
        let row = _mm256_sub_epi64(_mm256_add_epi64(key, key), upper);
        let found = _mm256_andnot_si256(
            _mm256_cmpgt_epi64(_mm256_setzero_si256(), row),
            _mm256_cmpgt_epi64(count, row),
        );
        let rows: [u64; 4] = bytemuck::must_cast(_mm256_and_si256(row, found));
        let rows = [0, 1, 2, 3].mapped(|lane| table.rows[rows[lane] as usize].as_chunks::<2>().0);
        let mut terms = [one; 8];
        for pair in 0..N / 2 {
            let load = |lane: usize| {
                _mm256_set_m128d(
                    bytemuck::must_cast(rows[lane + 2][pair]),
                    bytemuck::must_cast(rows[lane][pair]),
                )
            };
            terms[2 * pair] = _mm256_unpacklo_pd(load(0), load(1));
            terms[2 * pair + 1] = _mm256_unpackhi_pd(load(0), load(1));
        }
        let place =
            _mm256_or_si256(_mm256_srli_epi64::<12>(_mm256_sllv_epi64(bits, up)), _mm256_castpd_si256(one));
        let t = _mm256_sub_pd(_mm256_castsi256_pd(place), _mm256_set1_pd(1.5));
        let x = horner!(N, terms, t, _mm256_add_pd, _mm256_mul_pd);
        *block = bytemuck::must_cast(x);
        let good =
            _mm256_movemask_pd(_mm256_and_pd(_mm256_castsi256_pd(found), _mm256_cmp_pd::<_CMP_ORD_Q>(x, x)));
        if good != 15 {
            redo(scalar, &given, block, !good as u8);
        }
    }
    rest
}

#[cfg(test)]
mod tests {
    use crate::draw::inversion::lookup::Lookup;
    use crate::methods::{Hinv, Pinv};
    use crate::model::formulas::{Curve, Slope, Values};
    use crate::model::{Formula, Layout, Model, Options, Spec};
    use crate::number::Real;
    use crate::setup::tables::Plan;
    use crate::simd::lanes::Lanes;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    /// |x|·exp(−x²/2). Its zero puts rows of NaN among the others.
    struct TwoHills(Spec);

    impl Model for TwoHills {
        fn spec(&self) -> &Spec {
            &self.0
        }
        fn value<T: Real>(&self, x: T) -> T {
            x.ln_abs() - x.pow(2.0).scale(0.5)
        }
        fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
            let (h, slope) = (self.value(x), x.pow(-1.0) - x);
            match formula {
                Formula::Slope => Values::Slope(Slope { h, slope }),
                _ => Values::Curve(Curve { h, slope, curve: -x.pow(-2.0) - T::of(1.0) }),
            }
        }
    }

    fn agrees_with_scalar<K: crate::methods::Method, const N: usize>(order: usize) {
        let layout = Layout { options: Options { order, ..Options::DEFAULT }, ..Layout::PLAIN };
        let (support, none) = ([-3.0, f64::INFINITY], None);
        let layout = std::boxed::Box::leak(layout.into());
        let spec = Spec {
            layout,
            support,
            offset: 0.0,
            mode: none,
            area: none,
            cdf_at_mode: none,
            envelope: none,
            defined: true,
            log_concave: false,
            t_concave: false,
            agreed: 0,
        };
        let plan = Plan::new::<K, _>(&TwoHills(spec)).unwrap();
        let lookup = Lookup::<N>::new(&plan.words);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut given =
            std::vec![0.0, 1.0, 0.5, -0.0, -0.25, 1.25, f64::NAN, f64::INFINITY, 1e-300, 1e-9, -f64::NAN];
        given.extend((0..20_000).map(|_| rng.random::<f64>()));
        for lanes in Lanes::to_test(&std::format!("quantiles of {N} terms")) {
            let mut values = given.clone();
            let left = lanes.quantiles(lookup.direct, &|u| lookup.quantile(&spec, u), &mut values).len();
            assert!(left < 8);
            for (&u, x) in given.iter().zip(&values[..given.len() - left]) {
                assert_eq!(x.to_bits(), lookup.quantile(&spec, u).to_bits(), "{lanes:?} at u = {u}");
            }
        }
    }

    #[test]
    fn every_available_path_agrees_with_the_scalar_one() {
        agrees_with_scalar::<Pinv, 8>(5);
        agrees_with_scalar::<Hinv, 6>(5);
        agrees_with_scalar::<Hinv, 4>(3);
    }
}
