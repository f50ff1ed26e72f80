//! Golden-section search for a local maximum.

use crate::number::floats::split;

const INFINITY: f64 = f64::INFINITY;

/// A relative change under this may be rounding.
const LEVEL: f64 = 1e-9;

/// The point and value at which `f` is within about `gain` of its maximum between `a` and `b`, given that
/// it is no higher there than at `x`.
pub fn golden_section(f: &dyn Fn(f64) -> f64, [a, mut x, b]: [f64; 3], gain: f64) -> (f64, f64) {
    let mut top = f(x);
    let mut passed = (x, top);
    let mut ends = [(a, -INFINITY), (b, -INFINITY)];
    for _ in 0..400 {
        let widths = [x - ends[0].0, ends[1].0 - x];
        let side = usize::from(widths[1] > widths[0]);
        let flat = |i: usize| top - ends[i].1 <= gain + 2.0 * f64::EPSILON * top.abs() || widths[i] == 0.0;
        let balanced = widths[1 - side] * 4.0 > widths[side] || widths[1 - side] == 0.0;
        if flat(0) && flat(1) && balanced {
            break;
        }
        // A bracket that spans many orders of magnitude is cut by magnitude.
        let end = ends[side].0;
        let wide = end.abs().max(x.abs()) > 1e3 * end.abs().min(x.abs()) && top - ends[side].1 > 1e6;
        let golden = 0.618 * x + 0.382 * end;
        let next = if wide { split(x.min(end), x.max(end)).unwrap_or(golden) } else { golden };
        if !(next > x.min(end) && next < x.max(end)) {
            break;
        }
        let value = f(next);
        if wide && (value - top).abs() < LEVEL * (1.0 + top.abs()) {
            // A cut by magnitude may fall so near that it does not tell on which side the maximum is.
            passed = if top > passed.1 { (x, top) } else { passed };
            (x, top) = (next, value);
        } else if value > top {
            ends[1 - side] = (x, top);
            (x, top) = (next, value);
        } else {
            ends[side] = (next, if value.is_nan() { -INFINITY } else { value });
        }
    }
    if passed.1 > top { passed } else { (x, top) }
}
