//! Functions of `f64`: the platform's with `std`, which are faster, and libm's without.

macro_rules! either_library {
    ($($name:ident $libm:ident ($($more:ident)?);)*) => {$(
        #[doc = concat!("`f64::", stringify!($name), "`, with or without `std`.")]
        #[inline]
        pub fn $name(x: f64 $(, $more: f64)?) -> f64 {
            #[cfg(feature = "std")]
            return x.$name($($more)?);
            #[cfg(not(feature = "std"))]
            return libm::$libm(x $(, $more)?);
        }
    )*};
}

either_library! {
    exp exp(); ln log(); sqrt sqrt(); cbrt cbrt(); floor floor(); powf pow(y); hypot hypot(y);
    sin sin(); cos cos(); tan tan(); asin asin(); acos acos(); atan atan();
    sinh sinh(); cosh cosh(); tanh tanh();
}

/// ln(1 + x): a plain logarithm, corrected for the rounding of the sum.
#[inline]
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    if sum > 0.0 && sum < 1e16 { ln(sum) + (x - (sum - 1.0)) / sum } else { ln(sum) }
}

/// eˣ − 1.
#[inline]
pub fn exp_m1(x: f64) -> f64 {
    if x.abs() > 0.7 { exp(x) - 1.0 } else { libm::expm1(x) }
}

/// 0 if `x >= 0`, and 1 otherwise. A proof that depends on parameters is a sum of these.
#[inline]
pub fn unless_nonnegative(x: f64) -> f64 {
    if x >= 0.0 { 0.0 } else { 1.0 }
}

/// 0 if `x > 0`, and 1 otherwise.
#[inline]
pub fn unless_positive(x: f64) -> f64 {
    if x > 0.0 { 0.0 } else { 1.0 }
}

/// 1 if `result` overflowed or lost its digits to underflow although `a` and `b` are ordinary; otherwise 0.
#[inline]
pub fn lost(result: f64, a: f64, b: f64) -> f64 {
    let ordinary = |x: f64| x != 0.0 && x.is_finite();
    let beyond = result.abs() < 1e-311 && result.abs() < a.abs().min(b.abs()) || result.is_infinite();
    f64::from(u8::from(beyond && ordinary(a) && ordinary(b)))
}

/// An element of a data slice; NaN out of range, which only an untaken branch may ask for.
#[inline]
pub fn nth(data: &[f64], index: usize) -> f64 {
    data.get(index).copied().unwrap_or(f64::NAN)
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

/// [`nth`] for a computed index.
#[inline]
pub fn element(data: &[f64], index: f64) -> f64 {
    if index >= 0.0 { nth(data, index as usize) } else { f64::NAN }
}
