//! Turns a band around a smooth h into one around its steps, each of which has the mass of its integer.

use super::band::{Band, Patch, Strip, extremes};
use crate::draw::family::cell::{Frame, Tail};
use crate::number::math::{ceil, exp, floor, ln};
use crate::number::{Interval, ShortArray};
use alloc::vec::Vec;
use core::f64::consts::LN_2;

/// With more integers than this, a strip for each is not worth its time.
const MOST_INTEGERS: f64 = 2048.0;
/// Covers the rounding of places and lines.
const MARGIN: f64 = 1e-9;
/// A lower line that holds no box.
const NO_FLOOR: [f64; 2] = [-1e3; 2];

#[inline]
pub fn stepped(band: Band, patch: &Patch) -> Option<Band> {
    let Frame { centre, width } = band.frame;
    if band.frame.is_fixed() && (band.tails[1].start - band.tails[0].start) * width[0] < MOST_INTEGERS {
        by_integers(band, centre[0], width[0])
    } else {
        let reach = 0.5 / band.frame.over(patch.all())[1].lo * (1.0 + MARGIN);
        (reach > 0.0).then(|| tilted(band, patch, reach))?
    }
}

/// A tail that falls as a power, from another start and with its top raised to cover as much as `ratio` further in.
#[inline]
fn moved(tail: Tail, start: f64, ratio: f64) -> Tail {
    if tail.area == 0.0 {
        return Tail { start, ..tail };
    }
    let top = tail.top + (tail.rate + 1.0) * ln(ratio.max(1.0)) + MARGIN;
    Tail { start, top, area: exp(top) * start.abs() / tail.rate, ..tail }
}

/// In a frame that stays, and whose centre is half an integer, each integer has a level strip one unit wide.
#[inline]
fn by_integers(band: Band, centre: f64, width: f64) -> Option<Band> {
    let [from, to] = [ceil(band.tails[0].start * width - 0.5), floor(band.tails[1].start * width + 0.5)];
    let (mut strips, mut i) = (Vec::new(), 0);
    for left in (0..(to - from) as u32).map(|step| from + f64::from(step)) {
        let w = (left + 0.5) / width;
        i += band.strips[i + 1..].iter().take_while(|strip| strip.ends[0] <= w).count();
        let [least, most] = extremes(&band.strips[i..], w, w);
        strips.push(Strip {
            ends: [left, left + 1.0],
            lower: [least - MARGIN; 2],
            upper: [most + MARGIN; 2],
        });
    }
    let tails = [(band.tails[0], from), (band.tails[1], to)].mapped(|(tail, start)| {
        let size = start.abs();
        moved(tail, start, (size + 1.0) / (size + 0.5) * (tail.start * width / start))
    });
    let frame = Frame { centre: [centre, 0.0, 0.0], width: [1.0, 0.0, 0.0] };
    let holds = !strips.is_empty() && tails.iter().all(|tail| tail.area < f64::INFINITY);
    holds.then_some(Band { frame, anchor: band.anchor * width, strips, tails, ..band })
}

/// In a frame that moves, the nearest integer k is anywhere within `reach`, and the steps are tilted to follow h.
///
/// With y half the rise of h from the mirror image of t to t, a step is h(k) + ln(1 + y). And h(k) + y is h(t) plus the
/// sag of a chord around k, so only terms of the second order are lost.
#[inline]
fn tilted(mut band: Band, patch: &Patch, reach: f64) -> Option<Band> {
    for tail in &mut band.tails {
        let from = band.strips.partition_point(|strip| strip.ends[1] < tail.start - reach);
        let inside = extremes(&band.strips[from..], tail.start - reach, tail.start + reach)[1];
        // A tilt at most doubles a step.
        *tail = moved(
            Tail { top: tail.top.max(inside) + LN_2, ..*tail },
            tail.start,
            1.0 + reach / tail.start.abs(),
        );
    }
    let [centre, width] = band.frame.over(patch.all());
    for strip in &mut band.strips {
        let (Strip { ends: [left, right], lower, upper }, unit) = (*strip, Interval::new(-1.0, 1.0));
        let near =
            (centre + width * Interval::new(left, right) + unit).within(patch.range[0], patch.range[1]);
        let curvature = Some(patch.shapes.curvature(near, patch.all()))
            .filter(|curvature| curvature.is_regular() && curvature.is_bounded())?;
        // Somewhere in the strip, the slope is that of its chord.
        let chord = (upper[1] - lower[0]).max(upper[0] - lower[1]) / (width.lo * (right - left));
        let tilt = 0.5 * (chord + curvature.hi.max(-curvature.lo) * (width.hi * (right - left) + 1.0));
        let (rise, fall) = (
            (-curvature.lo).max(0.0) / 8.0 + MARGIN,
            curvature.hi.max(0.0) / 8.0 + MARGIN - (tilt + ln(1.0 - tilt)),
        );
        strip.upper = [upper[0] + rise, upper[1] + rise];
        strip.lower = if tilt < 1.0 { [lower[0] - fall, lower[1] - fall] } else { NO_FLOOR };
    }
    Some(Band { is_tilted: true, ..band })
}
