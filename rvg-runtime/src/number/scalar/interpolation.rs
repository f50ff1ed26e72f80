//! The polynomial through given points.

/// The coefficients, in powers of t − `centre`, of the polynomial that has these values at the nodes.
#[inline(always)]
pub fn interpolating<const N: usize>(nodes: &[f64; N], mut values: [f64; N], centre: f64) -> [f64; N] {
    for order in 1..N {
        for i in (order..N).rev() {
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
        }
    }
    // From Newton's form to powers.
    for order in (0..N - 1).rev() {
        for i in order..N - 1 {
            values[i] -= (nodes[order] - centre) * values[i + 1];
        }
    }
    values
}
