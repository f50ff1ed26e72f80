//! The route of a log-concave density: a few trials under three tangents.
//!
//! Nearly every draw ends here. The hat is the one that a hull would start from, written out for the common case
//! of a mode inside the support, so that it stays in registers.

use crate::draw::hat::trial::compare;
use crate::error::Fault;
use crate::model::{Density, Target};
use crate::number::floats::unit;
use crate::number::math::{exp, ln, sqrt};
use crate::setup::search::probe::{Point, Probe};

/// After this many rejections, a hull that adapts is the better bet.
const TRIALS: usize = 4;
/// Between these widths, no product or quotient of slopes and distances overflows.
const SCALES: [f64; 2] = [1e-100, 1e100];
/// A flank goes at most this part of the way to an end, where h may fall without bound.
const MOST_ROOM: f64 = 0.7;
/// Each outer tangent must fall this much over the width, or its tail would hold most of the hat. A normal's
/// falls 4.
const LEAST_FALL: f64 = 0.3;
/// If the middle tangent rises more than this at its corners, `top` is far from the mode and the hat is loose.
const MOST_RISE: f64 = 6.0;
/// A flank lower than this is far past where the curvature put it, and its tangent says little. A normal's is 1
/// lower.
const DEEPEST_FLANK: f64 = 8.0;
/// A middle that rises by less than this is taken as level, where the general formula would cancel.
const LEVEL: f64 = 1e-3;
/// The height of a level middle, which is above e^[`LEVEL`], so that it still covers the tangent.
const LEVEL_HEIGHT: f64 = 1.0 + 1.1e-3;

/// One of the three parts of the hat. Its height is linear in the area, and x is linear in the height's logarithm.
#[derive(Clone, Copy)]
struct Stretch {
    /// The hat's area up to where this part, extended, has the height `height`.
    origin: f64,
    height: f64,
    slope: f64,
    /// A corner that it passes through, as a distance from the top, and its logarithm there.
    anchor: f64,
    log_anchor: f64,
}

/// A concave log-density, of x or of another variable.
pub trait Concave {
    fn range(&self) -> [f64; 2];
    fn point(&mut self, x: f64) -> Point;
    fn height(&self, x: f64) -> f64;
    /// The same behind a pointer, for what is rare.
    fn density(&self) -> &dyn Density;
    /// Refuses a top of this width if floats do not resolve it.
    fn resolves(&self, top: Point, width: f64) -> Result<(), Fault>;
}

impl<T: Target + ?Sized> Concave for Probe<'_, T> {
    #[inline(always)]
    fn range(&self) -> [f64; 2] {
        self.spec.support
    }
    #[inline(always)]
    fn point(&mut self, x: f64) -> Point {
        self.at(x)
    }
    #[inline(always)]
    fn height(&self, x: f64) -> f64 {
        self.h(x)
    }
    #[inline(always)]
    fn density(&self) -> &dyn Density {
        self.target
    }
    #[inline(always)]
    fn resolves(&self, top: Point, width: f64) -> Result<(), Fault> {
        self.check_precision(top, width)
    }
}

/// A draw, or nothing if the density is unusual near `top` or every trial was rejected.
#[inline(always)]
pub fn draw(
    probe: &mut impl Concave,
    top: Point,
    word: &mut impl FnMut() -> u64,
) -> Result<Option<f64>, Fault> {
    let ([lower, upper], variance) = (probe.range(), -1.0 / top.curve);
    // For a normal density, tangents √2 standard deviations from the mode make the smallest hat.
    let (centre, distance) = (top.x + top.slope * variance, sqrt(2.0 * variance));
    if !(distance > SCALES[0] && distance < SCALES[1] && centre > lower && centre < upper) {
        return Ok(None);
    }
    let within = |wanted: f64, room: f64| if wanted < MOST_ROOM * room { wanted } else { MOST_ROOM * room };
    let left = probe.point(centre - within(distance, centre - lower));
    let right = probe.point(centre + within(distance, upper - centre));
    let width = right.x - left.x;
    // Where the tangents meet, as distances from the top, and how far the hat is above the top there.
    let corner =
        |flank: Point| ((flank.h - top.h) - flank.slope * (flank.x - top.x)) / (top.slope - flank.slope);
    let (from, to) = (corner(left), corner(right));
    let (rise_from, rise_to) = (top.slope * from, top.slope * to);
    // By concavity any tangents make a hat, so these tests only keep it tight and its corners in order.
    let usual = (left.slope * width > LEAST_FALL)
        & (right.slope * width < -LEAST_FALL)
        & (rise_from + rise_to < MOST_RISE)
        & (left.x - top.x < from)
        & (from < 0.0)
        & (to > 0.0)
        & (to < right.x - top.x)
        & (left.h - top.h > -DEEPEST_FLANK)
        & (right.h - top.h > -DEEPEST_FLANK);
    if !usual {
        return Ok(None);
    }
    probe.resolves(top, width)?;

    let level = (rise_to - rise_from).abs() < LEVEL;
    let (start, end) = if level { (LEVEL_HEIGHT, LEVEL_HEIGHT) } else { (exp(rise_from), exp(rise_to)) };
    let runs = [1.0 / left.slope, 1.0 / top.slope, 1.0 / right.slope];
    let before = start * runs[0];
    let through = before + if level { start * (to - from) } else { (end - start) * runs[1] };
    let total = through - end * runs[2];
    let (log_start, log_end) =
        if level { (ln(LEVEL_HEIGHT), ln(LEVEL_HEIGHT)) } else { (rise_from, rise_to) };
    let pieces = [
        Stretch { origin: 0.0, height: 0.0, slope: left.slope, anchor: from, log_anchor: log_start },
        Stretch { origin: before, height: start, slope: top.slope, anchor: from, log_anchor: log_start },
        Stretch { origin: total, height: 0.0, slope: right.slope, anchor: to, log_anchor: log_end },
    ];
    for _ in 0..TRIALS {
        let (area, u) = (unit(word()) * total, unit(word()));
        let i = usize::from(area > before) + usize::from(area > through);
        let Stretch { origin, height, slope, anchor, log_anchor } = pieces[i];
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
        let chord = along * (flank.h - top.h);
        if (along <= 1.0) & (y <= chord) {
            return Ok(Some(x));
        }
        let h = probe.height(x) - top.h;
        compare(probe.density(), x, top.h, h, [if along <= 1.0 { chord } else { f64::NEG_INFINITY }, hat])?;
        if y <= h {
            return Ok(Some(x));
        }
    }
    Ok(None)
}
