//! Quantiles from a table of polynomials with `N` coefficients, without a search.
//!
//! The exponent and the top mantissa bits of v = min(u, 1 − u) index a row. A row of NaN, or a v below the
//! rows, sends the quantile to a binary search among the leaves. The table is a header, the rows, the
//! searched leaves' starts, inverse widths and coefficients, and the panels of the CDF.

use super::{nearer_tail, outside};
use crate::analysis::integral::Integral;
use crate::number::floats::index;
use crate::target::Spec;

/// The shift from the bits of v to a key, the first key, and the numbers of rows and of each side's leaves.
/// It is padded so that rows of eight start on cache lines if the table does.
pub const HEADER: usize = 8;
pub const MANTISSA: u32 = 52;

#[derive(Clone, Copy)]
pub struct Lookup<'a, const N: usize> {
    words: &'a [f64],
    pub shift: u32,
    pub first_key: usize,
    pub rows: &'a [[f64; N]],
}

/// What follows the rows: the searched leaves' starts, inverse widths and coefficients, and the CDF.
struct Rest<'a, const N: usize> {
    starts: &'a [f64],
    scales: &'a [f64],
    terms: &'a [[f64; N]],
    integral: Integral<'a>,
}

/// Evaluates a polynomial of 4, 6 or 8 coefficients with `add` and `mul`. Every path uses this one order
/// of operations, so they agree to the bit.
macro_rules! horner {
    ($n:expr, $c:ident, $t:ident, $add:expr, $mul:expr) => {{
        // The even and the odd terms go side by side, which suits two-lane registers.
        let (square, mut even, mut odd) = ($mul($t, $t), $c[$n - 2], $c[$n - 1]);
        for pair in (0..$n / 2 - 1).rev() {
            (even, odd) = ($add($mul(even, square), $c[2 * pair]), $add($mul(odd, square), $c[2 * pair + 1]));
        }
        $add(even, $mul(odd, $t))
    }};
}
#[cfg(all(feature = "std", target_arch = "x86_64"))]
pub(crate) use horner;

#[inline(always)]
pub fn polynomial<const N: usize>(terms: &[f64; N], t: f64) -> f64 {
    horner!(N, terms, t, core::ops::Add::add, core::ops::Mul::mul)
}

impl<'a, const N: usize> Lookup<'a, N> {
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        let rows = &words[HEADER..].as_chunks().0[..index(words[2])];
        Self { words, shift: index(words[0]) as u32, first_key: index(words[1]), rows }
    }

    #[inline(always)]
    pub fn quantile(self, spec: &Spec, u: f64) -> f64 {
        let (side, v) = nearer_tail(u);
        let key = (v.to_bits() >> (self.shift % 64)) as usize;
        if let Some(row) = self.rows.get(key.wrapping_sub(self.first_key).wrapping_mul(2) | side) {
            let place = v.to_bits() << (64u32.wrapping_sub(self.shift) % 64) >> 12;
            let x = polynomial(row, f64::from_bits(place | 1f64.to_bits()) - 1.5);
            if !x.is_nan() {
                return x;
            }
        }
        searched::<N>(self.words, spec, u)
    }

    pub fn quantiles(self, spec: &Spec, values: &mut [f64]) {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        let values = crate::simd::Lanes::widest().quantiles(self, spec, values);
        values.iter_mut().for_each(|u| *u = self.quantile(spec, *u));
    }

    fn rest(self) -> Rest<'a, N> {
        let count = index(self.words[3]) + index(self.words[4]);
        let (starts, rest) = self.words[HEADER + self.rows.len() * N..].split_at(count);
        let (scales, rest) = rest.split_at(count);
        let (terms, rest) = rest.split_at(count * N);
        Rest { starts, scales, terms: terms.as_chunks().0, integral: Integral(rest.as_chunks().0) }
    }

    pub fn integral(self) -> Integral<'a> {
        self.rest().integral
    }
}

#[cold]
#[inline(never)]
fn searched<const N: usize>(words: &[f64], spec: &Spec, u: f64) -> f64 {
    if let Some(x) = outside(spec, u) {
        return x;
    }
    let (lookup, (side, v)) = (Lookup::<N>::new(words), nearer_tail(u));
    let Rest { starts, scales, terms, integral } = lookup.rest();
    let first = side * index(words[3]);
    let x = match starts[first..][..index(words[3 + side])].partition_point(|&start| start <= v) {
        0 => integral.solve(side, v),
        after => {
            let i = first + after - 1;
            polynomial(&terms[i], (v - starts[i]) * scales[i] - 0.5)
        }
    };
    spec.confine(x)
}
