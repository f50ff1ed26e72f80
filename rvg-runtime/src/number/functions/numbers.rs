//! The lists that measured tables are made of, in either precision.

use crate::number::floats::lesser;
use core::ops::Range;

/// `f64` or `f32`. Each value of either is exactly an `f64`, in which all arithmetic is done.
#[diagnostic::on_unimplemented(message = "a table holds `f64` or `f32`, and not `{Self}`")]
pub trait Measurement: Copy + Into<f64> {
    /// A list of them.
    fn numbers(list: &[Self]) -> Numbers<'_>;
}

impl Measurement for f64 {
    #[inline(always)]
    fn numbers(list: &[Self]) -> Numbers<'_> {
        Numbers::Double(list)
    }
}

impl Measurement for f32 {
    #[inline(always)]
    fn numbers(list: &[Self]) -> Numbers<'_> {
        Numbers::Single(list)
    }
}

/// The places or the heights of a table.
#[derive(Clone, Copy, Debug)]
pub enum Numbers<'a> {
    /// Of `f64`.
    Double(&'a [f64]),
    /// Of `f32`.
    Single(&'a [f32]),
}

/// Compiles an expression for the slice of each type, so that a loop in it tests the type only once.
macro_rules! with_slice {
    ($numbers:expr, |$slice:ident| $body:expr) => {
        match $numbers {
            $crate::number::Numbers::Double($slice) => $body,
            $crate::number::Numbers::Single($slice) => $body,
        }
    };
}
pub(crate) use with_slice;

/// An item of such a slice, as an `f64`.
#[inline(always)]
pub(crate) fn real(number: impl Measurement) -> f64 {
    number.into()
}

impl<'a> Numbers<'a> {
    /// Those of a slice.
    #[inline(always)]
    pub fn of<T: Measurement>(list: &'a [T]) -> Self {
        T::numbers(list)
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        with_slice!(self, |list| list.len())
    }

    /// The number at an index, which must be in range.
    #[inline(always)]
    pub(crate) fn at(self, index: usize) -> f64 {
        with_slice!(self, |list| real(list[index]))
    }

    /// The first and the last, of which there must be one.
    #[inline(always)]
    pub(crate) fn ends(self) -> [f64; 2] {
        [self.at(0), self.at(self.len() - 1)]
    }

    #[inline(always)]
    pub(crate) fn part(self, range: Range<usize>) -> Self {
        with_slice!(self, |list| Self::of(&list[range]))
    }

    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = f64> + 'a {
        (0..self.len()).map(move |index| self.at(index))
    }

    /// How many pass a test, given that those come first.
    #[inline]
    pub(crate) fn partition_point(self, test: impl Fn(f64) -> bool) -> usize {
        with_slice!(self, |list| list.partition_point(|&number| test(real(number))))
    }

    /// The least `value` of a number and the next, and their sum, which alone shows a NaN.
    #[inline(always)]
    pub(crate) fn over_pairs(self, value: impl Fn(f64, f64) -> f64) -> Tally {
        with_slice!(self, |list| {
            let next = list.get(1..).unwrap_or_default();
            Tally::of([&list[..next.len()], next], [next; 2], |[a, b], _| [value(a, b); 2])
        })
    }
}

/// The least of some numbers, and the sum of some others.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub least: f64,
    pub sum: f64,
}

impl Tally {
    /// One pass over four lists of one length, several rows at a time. `terms` gives a row's part in the two results.
    #[inline(always)]
    pub fn of<A: Measurement, B: Measurement>(
        [a, b]: [&[A]; 2],
        [c, d]: [&[B]; 2],
        terms: impl Fn([f64; 2], [f64; 2]) -> [f64; 2],
    ) -> Self {
        const LANES: usize = 4;
        let (mut least, mut sum) = ([f64::INFINITY; LANES], [0.0; LANES]);
        let (b, c, d) = (&b[..a.len()], &c[..a.len()], &d[..a.len()]);
        let mut add = |lane: usize, a: A, b: A, c: B, d: B| {
            let [low, term] = terms([a.into(), b.into()], [c.into(), d.into()]);
            (least[lane], sum[lane]) = (lesser(least[lane], low), sum[lane] + term);
        };
        let fronts = a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0);
        for ((a, b), (c, d)) in fronts.zip(c.as_chunks::<LANES>().0.iter().zip(d.as_chunks::<LANES>().0)) {
            for lane in 0..LANES {
                add(lane, a[lane], b[lane], c[lane], d[lane]);
            }
        }
        for i in a.len() / LANES * LANES..a.len() {
            add(0, a[i], b[i], c[i], d[i]);
        }
        Self {
            least: lesser(lesser(least[0], least[2]), lesser(least[1], least[3])),
            sum: (sum[0] + sum[2]) + (sum[1] + sum[3]),
        }
    }
}
