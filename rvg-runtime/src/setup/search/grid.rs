//! Points at which to look at a function that cannot be bounded.

use alloc::vec::Vec;

/// No grid has more points than this.
pub const MOST_POINTS: usize = 2500;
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
