//! The polynomials of `pinv`.

use super::leaves::{Span, Trial};
use crate::number::interpolating;

/// The extremes of the Chebyshev polynomial T₇, on 0..=1.
const NODES: [f64; 8] =
    [0.0, 0.049_515_566, 0.188_255_099, 0.388_739_533, 0.611_260_467, 0.811_744_901, 0.950_484_434, 1.0];

/// How far a probability may stray from its node, as a part of the way to the nearer end. Farther, and the
/// interpolation is ill-conditioned, so the leaf is halved instead.
const STRAY: f64 = 0.2;

/// Newton's interpolation through points of the CDF whose probabilities are near the Chebyshev nodes.
pub fn septic(span: &mut Span) -> Option<Trial<8>> {
    let [start, end] = span.ends;
    let length = end - start;
    // A Möbius map through the middle is exact for a tail like 1/x², and close for the others.
    let middle = span.share_at(start + 0.5 * length);
    let skew = (1.0 - middle) / middle;
    let (mut t, mut y) = ([0.0; 8], [0.0; 8]);
    (t[7], y[7]) = (1.0, length);
    let inner: [f64; 6] = core::array::from_fn(|i| {
        start + length * (NODES[i + 1] * skew / (1.0 + NODES[i + 1] * (skew - 1.0)))
    });
    t[1..7].copy_from_slice(&span.shares_at(inner));
    y[1..7].copy_from_slice(&inner.map(|x| x - start));
    if (0..8).any(|i| !((t[i] - NODES[i]).abs() < STRAY * NODES[i].min(1.0 - NODES[i]) + 1e-9)) {
        return None;
    }
    let mut terms = interpolating(&t, y, 0.5);
    terms[0] += start;
    // The error is largest between the nodes, and the quantile is roughest at the tail's end.
    Some(Trial {
        terms,
        tests: core::array::from_fn(|i| if i == 0 { 0.25 * t[1] } else { 0.5 * (t[i - 1] + t[i]) }),
    })
}
