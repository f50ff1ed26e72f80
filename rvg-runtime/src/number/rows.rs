//! How generated code reads data.

/// An element of a data slice; NaN out of range, which only an untaken branch may ask for.
#[inline]
pub fn nth(data: &[f64], index: usize) -> f64 {
    data.get(index).copied().unwrap_or(f64::NAN)
}

/// [`nth`] for a computed index.
#[inline]
pub fn element(data: &[f64], index: f64) -> f64 {
    if index >= 0.0 { nth(data, index as usize) } else { f64::NAN }
}

/// How many rows of data generated code takes at a time, where it can do them side by side.
pub const BLOCK: usize = 8;

/// The rows of a block, padded with zeros.
#[inline(always)]
pub fn block(data: &[f64], start: usize) -> [f64; BLOCK] {
    let rest = data.get(start..).unwrap_or_default();
    rest.first_chunk()
        .copied()
        .unwrap_or_else(|| core::array::from_fn(|i| rest.get(i).copied().unwrap_or(0.0)))
}

/// Joins the first `count` terms of a block, of which there is at least one; pairwise, if that is all of them.
#[inline(always)]
pub fn join<T: Copy>(terms: [T; BLOCK], count: usize, op: impl Fn(T, T) -> T) -> T {
    if count < BLOCK {
        return terms[1..count].iter().fold(terms[0], |joined, &term| op(joined, term));
    }
    let [a, b, c, d, e, f, g, h] = terms;
    op(op(op(a, e), op(c, g)), op(op(b, f), op(d, h)))
}
