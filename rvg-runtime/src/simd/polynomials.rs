//! Rows of polynomials that the bits of a probability index: what the vector kernels read, one lane at a time.

/// The exponent and the top mantissa bits of v = min(u, 1 − u) make a key, and each key has a row for each side.
#[derive(Clone, Copy)]
pub struct Polynomials<'a, const N: usize> {
    /// The shift from the bits of v to its key.
    pub shift: u32,
    /// The key of the first two rows.
    pub first_key: usize,
    /// Coefficients, for t from −½ to ½ across the key. A row of NaN has no polynomial.
    pub rows: &'a [[f64; N]],
}

impl<const N: usize> Polynomials<'_, N> {
    /// The quantile with the mass `v` on one side of it, unless there is no polynomial for it.
    #[inline(always)]
    pub fn at(self, side: usize, v: f64) -> Option<f64> {
        let key = (v.to_bits() >> (self.shift % 64)) as usize;
        let row = self.rows.get(key.wrapping_sub(self.first_key).wrapping_mul(2) | side)?;
        // The bits under the key become the mantissa of a number from 1 to 2.
        let place = v.to_bits() << (64u32.wrapping_sub(self.shift) % 64) >> 12;
        let x = polynomial(row, f64::from_bits(place | 1f64.to_bits()) - 1.5);
        if x.is_nan() { None } else { Some(x) }
    }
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
pub(super) use horner;

#[inline(always)]
pub fn polynomial<const N: usize>(terms: &[f64; N], t: f64) -> f64 {
    horner!(N, terms, t, core::ops::Add::add, core::ops::Mul::mul)
}
