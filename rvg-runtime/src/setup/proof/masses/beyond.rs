//! The masses at integers that the type of a draw lacks, where no bounds can show that they are negligible.

use crate::error::{Fault, MassFault};
use crate::model::log_function::LogFunction;
use crate::model::{Integers, Target};
use crate::number::math::{floor, ln};
use crate::setup::bound::cell::Cell;
use crate::setup::bound::tails::DROPPED;

/// Where a tail is tried, to see whether it can be bounded.
const FAR: [f64; 3] = [1e30, 1e150, 1e300];
/// Cells that are narrower than this part of their place, all the way out, would crowd a cover.
const NARROWEST: f64 = 0.25;
/// A logarithm under this is that of a light tail.
const LOG_LIGHT: f64 = -1e6;
/// So many integers next to the type are tried one by one. From there on, the points grow by a factor.
const NEAR: f64 = 64.0;
const GROWTH: f64 = 1.3;

/// Whether terms cancel in a light tail so that its bounds are of no use, as those of the Catalan numbers do. A cover
/// would take seconds to find that out.
#[inline]
pub fn is_loose(steps: &dyn Target) -> bool {
    let [lower, upper] = steps.numbers().support;
    let cells = FAR.into_iter().flat_map(|x| [-x, x]).map(|x| [x, x + NARROWEST * x.abs()]);
    let mut cells = cells.filter(|&[left, right]| left > lower && right < upper);
    !steps.numbers().layout.must_prove
        && cells.any(|[left, right]| {
            let cell = Cell::new(&steps, left, right);
            let top = cell.ends[0][1].max(cell.ends[1][1]);
            top < LOG_LIGHT && top.is_finite() && !(cell.peak < LOG_LIGHT)
        })
}

/// Whether a cover failed only at a place that no draw can reach.
#[inline]
pub fn is_out_of_reach(fault: Fault, kind: &Integers) -> bool {
    matches!(fault, Fault::Precision { x } | Fault::TooIntricate { x } if x < kind.range[0] || x > kind.range[1])
}

/// Checks at points that they are negligible beside e^`log_area`.
#[inline]
pub fn check(steps: &dyn Target, kind: &Integers, log_area: f64) -> Result<(), Fault> {
    let [lower, upper] = steps.numbers().range();
    let distances = core::iter::successors(Some(1.0), |&d: &f64| {
        Some(if d < NEAR { d + 1.0 } else { floor(GROWTH * d) })
    });
    for (edge, outwards) in kind.range.into_iter().zip([-1.0, 1.0]) {
        let points = distances.clone().map(|distance| (edge + outwards * distance, distance));
        let mut points = points.take_while(|&(k, _)| k >= lower && k < upper);
        if points.any(|(k, distance)| steps.at(k).lo + ln(distance) > log_area + ln(DROPPED)) {
            return Err(MassFault::BeyondType { k: edge + outwards, ty: kind.name }.into());
        }
    }
    Ok(())
}
