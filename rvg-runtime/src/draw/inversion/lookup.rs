//! The table of `pinv` and `hinv`: quantiles from polynomials with `N` coefficients, without a search.
//!
//! The bits of v = min(u, 1 − u) index a row. A row of NaN, or a v below the rows, sends the quantile to a binary
//! search among the leaves. The table is a [`Head`], the rows, and then the sections of [`Rest`].

use super::integral::Integral;
use super::{nearer_tail, outside};
use crate::draw::storage::record::{Field, Reader, Record, Rows, record};
use crate::model::Spec;
use crate::simd::polynomials::{Polynomials, polynomial};

record! {
    /// What the table starts with.
    pub struct Head {
        pub keys: Keys,
        /// The number of leaves that are searched, on each side.
        pub searched: [usize; 2],
        /// Rows of eight start on cache lines if the table does.
        pub padding: [f64; 3],
    }
}

record! {
    /// All of the head that a quantile with a row reads.
    pub struct Keys {
        /// The shift from the bits of v to a key.
        pub shift: usize,
        pub first_key: usize,
        /// The number of rows.
        pub rows: usize,
    }
}

#[derive(Clone, Copy)]
pub struct Lookup<'a, const N: usize> {
    words: &'a [f64],
    pub direct: Polynomials<'a, N>,
}

/// What follows the rows. The leaves of the lower side come first.
struct Rest<'a, const N: usize> {
    /// The v at which each searched leaf starts.
    starts: &'a [f64],
    /// 1 / its width.
    scales: &'a [f64],
    terms: &'a [[f64; N]],
    /// The CDF, which also serves a v below every leaf.
    integral: Integral<'a>,
}

impl<'a, const N: usize> Lookup<'a, N> {
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        let rest = &words[Head::WORDS..];
        let Keys { shift, first_key, rows } = Keys::load(words, 0);
        let rows = &rest.as_chunks().0[..rows];
        Self { words, direct: Polynomials { shift: shift as u32, first_key, rows } }
    }

    #[inline(always)]
    pub fn quantile(self, spec: &Spec, u: f64) -> f64 {
        let (side, v) = nearer_tail(u);
        match self.direct.at(side, v) {
            Some(x) => x,
            None => searched::<N>(self.words, spec, u),
        }
    }

    pub fn quantiles(self, spec: &Spec, values: &mut [f64]) {
        crate::simd::quantiles(self.direct, |u| self.quantile(spec, u), values);
    }

    pub fn integral(self) -> Integral<'a> {
        Rest::<N>::new(self.words).integral
    }
}

impl<'a, const N: usize> Rest<'a, N> {
    fn new(words: &'a [f64]) -> Self {
        let mut reader = Reader(words);
        let Head { keys, searched: [lower, upper], .. } = reader.record();
        reader.floats(keys.rows * N);
        Self {
            starts: reader.floats(lower + upper),
            scales: reader.floats(lower + upper),
            terms: reader.floats((lower + upper) * N).as_chunks().0,
            integral: Integral(Rows::new(reader.rest())),
        }
    }
}

#[cold]
#[inline(never)]
fn searched<const N: usize>(words: &[f64], spec: &Spec, u: f64) -> f64 {
    if let Some(x) = outside(spec, u) {
        return x;
    }
    let (Rest { starts, scales, terms, integral }, (side, v)) = (Rest::<N>::new(words), nearer_tail(u));
    let counts = Head::read(words).searched;
    let first = side * counts[0];
    let x = match starts[first..][..counts[side]].partition_point(|&start| start <= v) {
        0 => integral.solve(side, v),
        after => {
            let i = first + after - 1;
            polynomial(&terms[i], (v - starts[i]) * scales[i] - 0.5)
        }
    };
    spec.confine(x)
}
