//! The polynomials of panels.

/// The number of coefficients: those of the integral of an interpolant of degree 16.
pub const TERMS: usize = 18;

/// A polynomial's value, in a tree of products so that they overlap in the processor.
#[inline]
pub fn value(c: &[f64; TERMS], t: f64) -> f64 {
    let t2 = t * t;
    let t4 = t2 * t2;
    let t8 = t4 * t4;
    let four = |k: usize| (c[k] + c[k + 1] * t) + (c[k + 2] + c[k + 3] * t) * t2;
    (four(0) + four(4) * t4) + ((four(8) + four(12) * t4) + (c[16] + c[17] * t) * t8) * t8
}

#[inline]
pub fn derivative(c: &[f64; TERMS]) -> [f64; TERMS] {
    let mut slope = [0.0; TERMS];
    let mut k = 1;
    while k < TERMS {
        slope[k - 1] = k as f64 * c[k];
        k += 1;
    }
    slope
}
