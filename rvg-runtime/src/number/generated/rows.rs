//! How generated code reads data.

use crate::number::{Real, ShortArray};

/// One column of data, as reals.
pub trait Rows: Copy {
    /// How many rows it has.
    fn count(self) -> usize;

    /// One row; NaN out of range, which only an untaken branch may ask for.
    fn nth(self, index: usize) -> f64;

    /// The rows of a block, padded with zeros.
    #[inline(always)]
    fn block(self, start: usize) -> [f64; BLOCK] {
        core::array::from_fn(|i| if start + i < self.count() { self.nth(start + i) } else { 0.0 })
    }
}

impl Rows for &[f64] {
    #[inline(always)]
    fn count(self) -> usize {
        self.len()
    }

    #[inline]
    fn nth(self, index: usize) -> f64 {
        self.get(index).copied().unwrap_or(f64::NAN)
    }

    #[inline(always)]
    fn block(self, start: usize) -> [f64; BLOCK] {
        let rest = self.get(start..).unwrap_or_default();
        rest.first_chunk()
            .copied()
            .unwrap_or_else(|| core::array::from_fn(|i| rest.get(i).copied().unwrap_or(0.0)))
    }
}

/// Rows of any type, and what reads a number from one.
impl<T, F: Fn(&T) -> f64 + Copy> Rows for (&[T], F) {
    #[inline(always)]
    fn count(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn nth(self, index: usize) -> f64 {
        self.0.get(index).map_or(f64::NAN, self.1)
    }
}

/// The column that `read` takes from some rows.
#[inline(always)]
pub fn column<T, F: Fn(&T) -> f64 + Copy>(rows: &[T], read: F) -> (&[T], F) {
    (rows, read)
}

/// [`Rows::nth`] for a computed index.
#[inline]
pub fn element(data: impl Rows, index: f64) -> f64 {
    if index >= 0.0 { data.nth(index as usize) } else { f64::NAN }
}

/// The row at an index that depends on x, and is held within the data. An enclosure reads every row that it covers.
#[inline]
pub fn lookup<T: Real>(data: impl Rows, index: T) -> T {
    index.stepwise(|[first, last]| {
        // The index is an integer, so this takes back any widening.
        let [first, last] =
            [first, last].mapped(|end| ((end + 0.5) as usize).min(data.count().saturating_sub(1)));
        let values = (first..last).map(|index| data.nth(index + 1));
        values.fold([data.nth(first); 2], |[least, most], value| [least.min(value), f64::max(most, value)])
    })
}

/// Says again that two columns have one length, so that the optimiser needs no test of one in a loop over the other.
#[inline(always)]
pub fn are_alike(a: impl Rows, b: impl Rows) {
    assert!(a.count() == b.count());
}

/// Visits each row.
pub fn visit(data: impl Rows, visit: &mut dyn FnMut(f64)) {
    (0..data.count()).for_each(|index| visit(data.nth(index)));
}

/// How many rows of data generated code takes at a time, where it can do them side by side.
pub const BLOCK: usize = 8;

/// Joins the first `count` terms of a block, of which there is at least one; pairwise, if that is all of them.
#[inline(always)]
pub fn join<T: Copy>(terms: [T; BLOCK], count: usize, op: impl Fn(T, T) -> T) -> T {
    if const { size_of::<T>() > size_of::<f64>() } {
        return join_in_turn(terms, count, &op);
    }
    if count < BLOCK {
        return terms[1..count].iter().fold(terms[0], |joined, &term| op(joined, term));
    }
    let [a, b, c, d, e, f, g, h] = terms;
    op(op(op(a, e), op(c, g)), op(op(b, f), op(d, h)))
}

/// The same for enclosures, which gain nothing from being written out, and take long to compile.
#[inline(never)]
fn join_in_turn<T: Copy>(mut terms: [T; BLOCK], count: usize, op: &dyn Fn(T, T) -> T) -> T {
    if count < BLOCK {
        return terms[1..count].iter().fold(terms[0], |joined, &term| op(joined, term));
    }
    for half in [4, 2, 1] {
        (0..half).for_each(|i| terms[i] = op(terms[i], terms[i + half]));
    }
    terms[0]
}

/// Part of a slice; empty if it is out of range.
#[inline]
pub fn part<T>(data: &[T], start: f64, count: f64) -> &[T] {
    data.get(start as usize..).and_then(|rest| rest.get(..count as usize)).unwrap_or_default()
}

/// One of a list of lists; empty if it is out of range.
#[inline]
pub fn inner<T>(lists: &[impl AsRef<[T]>], index: f64) -> &[T] {
    lists.get(index as usize).map_or(&[], AsRef::as_ref)
}
