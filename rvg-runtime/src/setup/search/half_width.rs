//! The bounding rectangle of the ratio of uniforms, for a T-concave density.

use super::golden::golden_section;
use super::probe::{Point, Probe};
use crate::error::Fault;
use crate::number::math::{exp, ln};

/// How closely the maximum is found, in logarithms.
const GAIN: f64 = 1e-7;
/// Ten times that, so that the rectangle is never too small.
const MARGIN: f64 = 1e-6;
const SHORT_STEP: f64 = 0.1;

/// The largest |x − mode|·√(f(x) / f(mode)) on one side. T-concavity leaves that function one hill.
pub fn half_width(probe: &mut Probe, top: Point, side: usize, scale: f64) -> Result<f64, Fault> {
    let flank = probe.flank(top, side, scale, [0.5, 3.0], 1.0)?;
    let Some(start) = flank.point else { return Ok(0.0) };
    let (target, spec) = (probe.target, probe.spec);
    // The search runs over ln|x − mode|, in which a heavy tail is a short way off.
    let height = |log: f64| {
        let x = spec.confine(top.x + exp(log).copysign(side as f64 - 0.5));
        log + 0.5 * (target.h(x) - top.h)
    };
    let end = ln((spec.range()[side] - top.x).abs().min(f64::MAX));
    let mut middle = ln((start.x - top.x).abs()).min(end);
    let (mut inner, mut step) = (middle - 2.0, 0.7);
    let mut outer = (middle + step).min(end);
    while middle < end && height(outer) > height(middle) + 1e-12 {
        // Over a step that the end has cut short, a rise may be rounding, and the hill still behind.
        inner = if outer - middle > SHORT_STEP { middle } else { inner };
        (middle, step) = (outer, 2.0 * step);
        outer = (middle + step).min(end);
    }
    if height(inner) > height(middle) {
        (inner, middle) = (inner - 4.0, inner);
    }
    Ok(exp(golden_section(&height, [inner, middle, outer], GAIN).1 + MARGIN))
}
