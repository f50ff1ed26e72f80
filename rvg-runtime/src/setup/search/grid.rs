//! Points at which to look at a function that cannot be bounded.

use super::golden::golden_section;
use crate::error::{Fault, Part};
use crate::model::Target;
use alloc::vec::Vec;

/// Only this many of the highest hills are climbed, which bounds the work.
const MOST_PEAKS: usize = 200;
/// No grid has more points than this.
pub const MOST_POINTS: usize = 2500 + MOST_PEAKS;
/// The ratio between neighbours at ordinary sizes: 40 points to a decade.
const DENSE: f64 = 1.06;
/// The ratio at the sizes that units of measure can give.
const SPARSE: f64 = 1.5;
/// The ratio elsewhere, which crosses all the floats in 200 points.
const REMOTE: f64 = 1e3;

/// Sorted points of a range, ends included: dense at ordinary sizes and near the ends, sparse elsewhere.
pub fn points([lower, upper]: [f64; 2]) -> Vec<f64> {
    let mut points = alloc::vec![lower, 0.0, upper];
    let mut size = 1e-305;
    while size < f64::INFINITY {
        points.extend([-size, size]);
        size *= match size {
            1e-3..1e4 => DENSE,
            1e-15..1e15 => SPARSE,
            _ => REMOTE,
        };
    }
    for (end, direction) in [(lower, 1.0), (upper, -1.0)] {
        let offsets = core::iter::successors(Some(end.abs()), |offset| Some(offset * 0.5)).take(53);
        points.extend(offsets.map(|offset| end + direction * offset).filter(|_| end.abs() < f64::MAX));
    }
    points.extend((1..256).map(|i| lower + (upper - lower) * f64::from(i) / 256.0));
    points.retain(|x| (lower..=upper).contains(x));
    points.sort_unstable_by(f64::total_cmp);
    points.dedup();
    points
}

/// The grid on the support, with the top of every hill that it shows.
pub fn with_peaks(target: &dyn Target) -> Result<Vec<f64>, Fault> {
    let mut points = points(target.numbers().range());
    let values: Vec<f64> = points.iter().map(|&x| target.h(x)).collect();
    let is_hill = |&i: &usize| values[i] > values[i - 1] && values[i] >= values[i + 1];
    let mut hills: Vec<usize> = (1..points.len() - 1).filter(is_hill).collect();
    hills.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
    let summit =
        |i: usize| golden_section(&|x| target.h(x), [points[i - 1], points[i], points[i + 1]], 1e-9).0;
    let summits: Vec<f64> = hills.into_iter().take(MOST_PEAKS).map(summit).collect();

    // NaN at an end, near zero or far out may be overflow, which the cover judges. Between values it is not.
    let defined = |i: &usize| !values[*i].is_nan();
    let (first, last) = ((0..points.len()).find(defined), (0..points.len()).rfind(defined));
    let hole = |&i: &usize| values[i].is_nan() && values[i + 1].is_nan() && points[i].abs() > 1e-12;
    let undefined = first.zip(last).map_or(Some(points.len() / 2), |(first, last)| (first..last).find(hole));
    if let Some(i) = undefined {
        return Err(Fault::Undefined { part: Part::Density, x: points[i], valid: None });
    }
    points.extend(summits);
    points.sort_unstable_by(f64::total_cmp);
    points.dedup();
    Ok(points)
}
