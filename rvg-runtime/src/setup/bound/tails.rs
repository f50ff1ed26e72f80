//! The mass of a tail beyond the last point at which it can be evaluated.

use super::cell::{Cell, Kind};
use crate::error::Fault;
use crate::model::log_function::LogFunction;
use crate::model::{LOG_ZERO, Target};
use crate::number::ShortArray;
use crate::number::math::ln;

/// The largest share of the mass that may lie out of the reach of a draw's type.
pub const DROPPED: f64 = 1e-12;
/// Its logarithm.
pub const LOG_DROPPED: f64 = -27.6;
/// A tail that ends under this is nothing, unless all of the density is as low.
pub const FLOOR: f64 = -1e6;
/// Parts of x with no simple ratio, so that a periodic density is unlikely to be low at them all.
const RIPPLE: [f64; 3] = [1.0, 0.83, 0.71];
/// The factors of x over which decay is measured. The long one sees a decay that is too slow for the short.
const BASELINES: [f64; 2] = [4.0, 4e9];
/// A tail whose power beats 1/x by less than this cannot be told from it.
const LEAST_DECAY: f64 = 1e-9;

/// The logarithm of the mass beyond the largest floats, given the outermost cells. A tail that ends under `floor` has none.
pub fn beyond_floats(target: &dyn Target, outermost: [&Cell; 2], floor: f64) -> Result<f64, Fault> {
    let spec = target.numbers();
    let mut most = f64::NEG_INFINITY;
    for (side, cell) in outermost.into_iter().enumerate() {
        let ([lo, hi], edge) = (cell.ends[side], spec.range()[side]);
        let is_known = |lo: f64, hi: f64| hi > floor && (hi - lo < 1.0 || lo > 1e3);
        // An end that cannot be evaluated belongs to a blind run, which is judged from its inner edge.
        if spec.support[side].is_finite() || !(hi > floor) {
            continue;
        } else if is_known(lo, hi) {
            most = most.max(beyond(target, edge)?);
        } else if cell.kind != Kind::Blind && spec.confine(0.1 * edge) == 0.1 * edge {
            // Only the last floats are lost, as where x + 1 is rounded outwards, and that makes no such run.
            let inner = target.at(0.25 * edge);
            if is_known(inner.lo, inner.hi) {
                most = most.max(beyond(target, 0.25 * edge)?);
            }
        }
    }
    Ok(most)
}

/// The logarithm of the mass beyond `edge`, if the tail goes on as the power law that leads up to it.
pub fn beyond(target: &dyn Target, edge: f64) -> Result<f64, Fault> {
    // The mass per unit of ln|x|; the highest of three points, so that a ripple does not pass for decay.
    let level = |x: f64| {
        let levels = RIPPLE.mapped(|part| (target.at(x * part), ln((x * part).abs())));
        let highest = |bound: fn(crate::number::Interval) -> f64| {
            levels.iter().map(|&(h, log)| bound(h) + log).fold(f64::NEG_INFINITY, f64::max)
        };
        (highest(|h| h.lo), highest(|h| h.hi))
    };
    let (least, most) = level(edge);
    if most < LOG_ZERO {
        return Ok(f64::NEG_INFINITY);
    } else if most == f64::INFINITY && least < 1e3 {
        return Err(Fault::Precision { x: edge });
    }
    let [first, last] = target.numbers().range();
    let inner = BASELINES.into_iter().filter(|ratio| (first..=last).contains(&(0.7 * edge / ratio)));
    let mut decay = f64::NAN;
    for ratio in inner {
        decay = decay.max((level(edge / ratio).1 - most) / ln(ratio));
        if decay > 0.5 {
            break;
        }
    }
    if least > 1e300 || decay < LEAST_DECAY || (least > 1e3 && decay.is_nan()) {
        return Err(Fault::NotIntegrable { x: edge.signum() * f64::INFINITY });
    }
    Ok(most - ln(decay.min(1.0)))
}
