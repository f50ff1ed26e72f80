//! Rejection under three tangents of a concave h. Over the integers, each is a geometric series.

use crate::model::Target;
use crate::number::floats::unit;
use crate::number::integer::small_floor;
use crate::number::math::{exp, exp_m1, ln, ln_1p, sqrt};
use crate::setup::search::probe::{Point, Probe};

/// After this many rejections, the staircase is the better bet.
const TRIALS: usize = 12;
/// The mode and the spread must be under this, so that every draw is far within the integers that floats hold.
const LARGEST: f64 = 1e12;
/// Past this fall, 1 − e^(−fall) loses under two digits, and `exp` is quicker than `exp_m1`.
const CLEAR_FALL: f64 = 0.01;
/// A tangent that is flatter than this is taken as level.
const LEVEL: f64 = 1e-200;

/// Integers under one tangent, counted from the highest.
#[derive(Clone, Copy, Default)]
struct Series {
    start: f64,
    /// 1 or −1.
    step: f64,
    count: f64,
    /// The tangent at the start, and its fall for each step.
    log_height: f64,
    fall: f64,
    /// The part of the endless series that it has.
    part: f64,
    sum: f64,
}

#[inline(always)]
fn lost(fall: f64) -> f64 {
    match fall {
        40.0.. => 1.0,
        CLEAR_FALL.. => 1.0 - exp(-fall),
        _ => -exp_m1(-fall),
    }
}

impl Series {
    /// Heights are relative to `top`.
    #[inline(always)]
    fn under(tangent: Point, top: Point, [first, last]: [f64; 2]) -> Self {
        if first > last {
            return Self::default();
        }
        let (start, step) = if tangent.slope > 0.0 { (last, -1.0) } else { (first, 1.0) };
        let (count, fall) = (last - first + 1.0, tangent.slope.abs().max(LEVEL));
        let (log_height, part) =
            ((tangent.h - top.h) + tangent.slope * (start - tangent.x), lost(fall * count));
        Self { start, step, count, log_height, fall, part, sum: exp(log_height) * part / lost(fall) }
    }
}

/// A draw, or nothing if the masses are unusual near their top or every trial was rejected.
#[inline(always)]
pub fn draw<T: Target + ?Sized>(
    mut probe: Probe<T>,
    ends: [f64; 2],
    word: &mut impl FnMut() -> u64,
) -> Option<i64> {
    let top = probe.near_mode().ok()?;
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
            (flanks[side], middle[side]) = (flank, small_floor(centre + outwards * reach) as f64);
        }
    }
    (middle[1] - middle[0] < 4.0 * LARGEST).then_some(())?;
    let parts = [
        Series::under(flanks[0], top, [ends[0], middle[0] - 1.0]),
        Series::under(top, top, middle),
        Series::under(flanks[1], top, [middle[1] + 1.0, ends[1]]),
    ];
    let total = parts[0].sum + parts[1].sum + parts[2].sum;
    (total > 0.0 && total < f64::INFINITY).then_some(())?;
    for _ in 0..TRIALS {
        let place = unit(word()) * total;
        let series =
            parts[usize::from(place > parts[0].sum) + usize::from(place > parts[0].sum + parts[1].sum)];
        let steps = small_floor(-ln_1p(-unit(word()) * series.part) / series.fall) as f64;
        let (k, y) =
            (series.start + series.step * steps, series.log_height - series.fall * steps + ln(unit(word())));
        let flank = flanks[usize::from(k > top.x)];
        let along = (k - top.x) / (flank.x - top.x);
        let is_squeezed = (0.0..=1.0).contains(&along) && y <= along * (flank.h - top.h);
        if steps < series.count && (is_squeezed || y <= probe.h(k) - top.h) {
            return Some(k as i64);
        }
    }
    None
}
