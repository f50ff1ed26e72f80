//! The first trials of one draw from a log-concave density, under three tangents.
//!
//! Nearly every draw ends here. The hat is the one that [`Hull`](super::Hull) would start from, written out
//! for the common case of a mode inside the support, so that it stays in registers.

use crate::error::Fault;
use crate::model::Target;
use crate::number::floats::unit;
use crate::number::math::{exp, ln, sqrt};
use crate::setup::search::probe::{Point, Probe};

/// After this many rejections, a hull that adapts is the better bet.
const TRIALS: usize = 4;

/// A draw, or nothing if the density is unusual near `top` or every trial was rejected.
#[inline(always)]
pub fn draw<T: Target + ?Sized>(
    probe: &mut Probe<T>,
    top: Point,
    word: &mut impl FnMut() -> u64,
) -> Result<Option<f64>, Fault> {
    let ([lower, upper], variance) = (probe.spec.support, -1.0 / top.curve);
    let (centre, distance) = (top.x + top.slope * variance, sqrt(2.0 * variance));
    if !(distance > 1e-100 && distance < 1e100 && centre > lower && centre < upper) {
        return Ok(None);
    }
    let within = |wanted: f64, room: f64| if wanted < 0.7 * room { wanted } else { 0.7 * room };
    let left = probe.at(centre - within(distance, centre - lower));
    let right = probe.at(centre + within(distance, upper - centre));
    let width = right.x - left.x;
    // Where the tangents meet, as distances from the top, and how far the hat is above the top there.
    let corner =
        |flank: Point| ((flank.h - top.h) - flank.slope * (flank.x - top.x)) / (top.slope - flank.slope);
    let (from, to) = (corner(left), corner(right));
    let (rise_from, rise_to) = (top.slope * from, top.slope * to);
    let usual = (left.slope * width > 0.3)
        & (right.slope * width < -0.3)
        & (rise_from + rise_to < 6.0)
        & (left.x - top.x < from)
        & (from < 0.0)
        & (to > 0.0)
        & (to < right.x - top.x)
        & (left.h - top.h > -8.0)
        & (right.h - top.h > -8.0);
    if !usual {
        return Ok(None);
    }
    probe.check_precision(top, width)?;

    // A middle that is nearly level is taken as level, where the general formula would cancel.
    let level = (rise_to - rise_from).abs() < 1e-3;
    let (start, end) = if level { (1.0 + 1.1e-3, 1.0 + 1.1e-3) } else { (exp(rise_from), exp(rise_to)) };
    let runs = [1.0 / left.slope, 1.0 / top.slope, 1.0 / right.slope];
    let before = start * runs[0];
    let through = before + if level { start * (to - from) } else { (end - start) * runs[1] };
    let total = through - end * runs[2];
    // In each piece the hat's height is linear in the area, and x is linear in its logarithm.
    let log_start = if level { ln(1.0 + 1.1e-3) } else { rise_from };
    let pieces = [
        [0.0, 0.0, left.slope, from, log_start],
        [before, start, top.slope, from, log_start],
        [total, 0.0, right.slope, to, if level { log_start } else { rise_to }],
    ];
    for _ in 0..TRIALS {
        let (area, u) = (unit(word()) * total, unit(word()));
        let i = usize::from(area > before) + usize::from(area > through);
        let [origin, height, slope, anchor, log_anchor] = pieces[i];
        let (offset, hat) = if level && i == 1 {
            (from + (area - before) / start, log_start)
        } else {
            let hat = ln(height + (area - origin) * slope);
            (anchor + (hat - log_anchor) * runs[i], hat)
        };
        let x = top.x + offset;
        if !(x > lower && x < upper) {
            continue;
        }
        let flank = [left, right][usize::from(offset > 0.0)];
        let (along, y) = (offset / (flank.x - top.x), hat + ln(u));
        if ((along <= 1.0) & (y <= along * (flank.h - top.h))) || y <= probe.h(x) - top.h {
            return Ok(Some(x));
        }
    }
    Ok(None)
}
