//! The polynomials of `hinv`. They are in t from −½ to ½, so their even and odd parts can be solved for apart.

use super::leaves::{EVENLY, Span, Trial};
use crate::number::ShortArray;

/// The means and half-differences of x − start, x′ and x″ at the two ends.
fn parts(span: &mut Span) -> ([f64; 3], [f64; 3]) {
    let ([slope0, curve0], [slope1, curve1]) = (span.derivatives(0), span.derivatives(1));
    let (first, last) = ([0.0, slope0, curve0], [span.ends[1] - span.ends[0], slope1, curve1]);
    ([0, 1, 2].mapped(|k| 0.5 * (last[k] + first[k])), [0, 1, 2].mapped(|k| 0.5 * (last[k] - first[k])))
}

fn trial<const N: usize>(span: &Span, mut terms: [f64; N]) -> Option<Trial<N>> {
    terms[0] += span.ends[0];
    Some(Trial { terms, tests: EVENLY })
}

pub fn cubic(span: &mut Span) -> Option<Trial<4>> {
    let (mean, half) = parts(span);
    let third = 2.0 * mean[1] - 4.0 * half[0];
    trial(span, [mean[0] - 0.25 * half[1], mean[1] - 0.75 * third, half[1], third])
}

pub fn quintic(span: &mut Span) -> Option<Trial<6>> {
    let (mean, half) = parts(span);
    let fourth = 0.5 * mean[2] - half[1];
    let second = half[1] - 0.5 * fourth;
    let fifth = half[2] - 6.0 * mean[1] + 12.0 * half[0];
    let third = (half[2] - 2.5 * fifth) / 3.0;
    let first = 2.0 * half[0] - 0.25 * third - fifth / 16.0;
    trial(span, [mean[0] - 0.25 * second - fourth / 16.0, first, second, third, fourth, fifth])
}
