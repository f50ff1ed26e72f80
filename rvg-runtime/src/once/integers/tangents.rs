//! Rejection under three tangents of a concave h: a level over the middle one, and a geometric series over each flank.

use crate::draw::hat::trial::compare;
use crate::error::Fault;
use crate::model::Target;
use crate::number::floats::unit;
use crate::number::integer::small_floor;
use crate::number::math::{exp, ln, ln_1p, sqrt};
use crate::setup::search::probe::{Point, Probe};

/// After this many rejections, the staircase is the better bet.
const TRIALS: usize = 12;
/// The mode and the spread must be under this, so that every draw is far within the integers that floats hold.
const LARGEST: f64 = 1e12;
/// From here on, the slope of a factorial is a logarithm to three digits.
const CLEAR_OF_END: f64 = 10.0;
/// A series that falls more slowly is still a hat, and the cube of this is finite.
const STEEPEST: f64 = 1e100;
/// A generous bound on the relative error of a tangent's height and rise.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// An endless series over the integers beyond the middle. Each term is 1 + `excess` times the next.
#[derive(Clone, Copy)]
struct Series {
    start: f64,
    /// The logarithm of its first term, over the level of the middle.
    log_height: f64,
    excess: f64,
    sum: f64,
}

impl Series {
    const NONE: Self = Self { start: 0.0, log_height: 0.0, excess: 1.0, sum: 0.0 };

    #[inline(always)]
    fn over(tangent: Point, level: f64, start: f64) -> Self {
        let (fall, rise) = (tangent.slope.abs().min(STEEPEST), tangent.slope * (start - tangent.x));
        // Up a steep wall, the rise cancels the tangent's height, and rounding must not leave the hat too low.
        let log_height = (tangent.h - level) + (rise + ROUNDING * rise.abs());
        // A little under e^fall − 1, and far quicker.
        let excess = fall * (1.0 + fall * (0.5 + fall / 6.0));
        Self { start, log_height, excess, sum: exp(log_height) * (1.0 + 1.0 / excess) }
    }
}

/// Counts have factorials of their distances from the ends, whose slopes are logarithms. So the first step towards the mode is
/// Newton's in the logarithm of the ratio of those distances, which for many is the only step.
#[inline(always)]
fn near_mode<T: Target + ?Sized>(probe: &mut Probe<T>, [first, last]: [f64; 2]) -> Option<Point> {
    let start = probe.at(match (first.is_finite(), last - first < LARGEST) {
        (_, true) => first.midpoint(last),
        (true, _) => first + CLEAR_OF_END,
        _ => (last - CLEAR_OF_END).min(0.0),
    });
    let mut point = if probe.is_usable(start) { start } else { probe.foothold().ok()? };
    let (below, above) = (point.x - (first - 0.5), (last + 0.5) - point.x);
    let ratio = exp(-point.slope * (1.0 / below + 1.0 / above) / point.curve);
    let x = first - 0.5 + below * ratio * (1.0 + below / above) / (1.0 + below * ratio / above);
    if x > first - 0.5 && x < (last + 0.5).min(LARGEST) {
        let next = probe.at(x);
        point = if probe.is_usable(next) && next.h > point.h { next } else { point };
    }
    Some(probe.climb_near(point))
}

/// A draw, or nothing if the masses are unusual near their top or every trial was rejected.
#[inline(always)]
pub fn draw<T: Target + ?Sized>(
    probe: Probe<T>,
    ends: [f64; 2],
    word: &mut impl FnMut() -> u64,
) -> Result<Option<i64>, Fault> {
    attempt(probe, ends, word).transpose()
}

#[inline(always)]
fn attempt<T: Target + ?Sized>(
    mut probe: Probe<T>,
    ends: [f64; 2],
    word: &mut impl FnMut() -> u64,
) -> Option<Result<i64, Fault>> {
    let top = near_mode(&mut probe, ends)?;
    let variance = 1.0 / (-top.curve).max(0.0);
    let centre = (top.x + top.slope * variance).max(ends[0]).min(ends[1]);
    let distance = sqrt(2.0 * variance).min(1.5 / top.slope.abs()).min(ends[1] - ends[0]).max(1.0);
    (centre.abs() + distance < LARGEST).then_some(())?;
    probe.check_precision(top, distance).ok()?;
    // The middle tangent goes to an end that is near, and otherwise to where it meets a flank's.
    let (mut flanks, mut middle) = ([top; 2], ends);
    for (side, outwards) in [-1.0, 1.0].into_iter().enumerate() {
        let x = centre + outwards * distance;
        if (ends[side] - x) * outwards > 0.0 {
            let flank = probe.at(x);
            (flank.slope * outwards * distance < -0.1 && flank.h.is_finite()).then_some(())?;
            let corner = top.x + ((flank.h - top.h) - flank.slope * (x - top.x)) / (top.slope - flank.slope);
            // Any tangent is a hat, so a corner need only keep the parts in order.
            let reach = ((corner - centre) * outwards).max(0.0).min(distance);
            let edge = small_floor(centre + outwards * reach) as f64;
            (flanks[side], middle[side]) = (flank, edge + f64::from(u8::from(side == 0)));
        }
    }
    (middle[1] - middle[0] < 4.0 * LARGEST).then_some(())?;
    let count = middle[1] - middle[0] + 1.0;
    let level = top.h + top.slope * (middle[usize::from(top.slope > 0.0)] - top.x);
    let tails = [
        if middle[0] > ends[0] { Series::over(flanks[0], level, middle[0] - 1.0) } else { Series::NONE },
        if middle[1] < ends[1] { Series::over(flanks[1], level, middle[1] + 1.0) } else { Series::NONE },
    ];
    let total = count + tails[0].sum + tails[1].sum;
    (count >= 0.0 && total > 0.0 && total < f64::INFINITY).then_some(())?;
    for _ in 0..TRIALS {
        let (place, along) = (unit(word()) * total - count, unit(word()));
        let (k, hat) = if place < 0.0 {
            (middle[0] + small_floor(along * count) as f64, level)
        } else {
            let side = usize::from(place >= tails[0].sum);
            let fall = ln_1p(tails[side].excess);
            let steps = small_floor(-ln(along) / fall) as f64;
            (tails[side].start + [-steps, steps][side], level + (tails[side].log_height - fall * steps))
        };
        let (flank, height) = (flanks[usize::from(k > top.x)], unit(word()));
        let part = (k - top.x) / (flank.x - top.x);
        let chord = if (0.0..=1.0).contains(&part) {
            (top.h - hat) + part * (flank.h - top.h)
        } else {
            f64::NEG_INFINITY
        };
        if !(k >= ends[0] && k <= ends[1]) {
            continue;
        } else if height <= 1.0 + chord {
            return Some(Ok(k as i64));
        }
        let h = probe.h(k) - hat;
        match compare(probe.target, k, hat, h, [chord, 0.0]) {
            Ok(()) if !(ln(height) <= h) => {}
            outcome => return Some(outcome.map(|()| k as i64)),
        }
    }
    None
}
