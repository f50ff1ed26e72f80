//! Turns a band around a smooth h into one around its steps: h at the integer nearest to t.

use super::band::{Band, Patch, Strip, extremes};
use crate::draw::family::cell::{Frame, Tail};
use crate::number::math::{ceil, exp, floor, ln};
use alloc::vec::Vec;

/// With more integers than this, a strip for each is not worth its time.
const MOST_INTEGERS: f64 = 2048.0;
/// Covers the rounding of places and lines.
const MARGIN: f64 = 1e-9;
/// A lower line that holds no box.
const NO_FLOOR: [f64; 2] = [-1e3; 2];

#[inline]
pub fn stepped(band: Band, patch: &Patch) -> Option<Band> {
    let Frame { centre, width } = band.frame;
    let is_fixed = [centre[1], centre[2], width[1], width[2]] == [0.0; 4];
    if is_fixed && (band.tails[1].start - band.tails[0].start) * width[0] < MOST_INTEGERS {
        by_integers(band, centre[0], width[0])
    } else {
        let reach = 0.5 / band.frame.over(patch.all())[1].lo * (1.0 + MARGIN);
        (reach > 0.0).then(|| widened(band, reach))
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
    let tails = [(band.tails[0], from), (band.tails[1], to)].map(|(tail, start)| {
        let size = start.abs();
        moved(tail, start, (size + 1.0) / (size + 0.5) * (tail.start * width / start))
    });
    let frame = Frame { centre: [centre, 0.0, 0.0], width: [1.0, 0.0, 0.0] };
    let holds = !strips.is_empty() && tails.iter().all(|tail| tail.area < f64::INFINITY);
    holds.then_some(Band { frame, anchor: band.anchor * width, strips, tails, bulk: band.bulk })
}

/// In a frame that moves, the nearest integer is anywhere within `reach`.
#[inline]
fn widened(band: Band, reach: f64) -> Band {
    let at = |strip: &Strip, line: [f64; 2], w: f64| {
        line[0] + (line[1] - line[0]) * ((w - strip.ends[0]) / (strip.ends[1] - strip.ends[0]))
    };
    let near = |[left, right]: [f64; 2]| {
        let from = band.strips.partition_point(|strip| strip.ends[1] < left - reach);
        let strips = band.strips[from..].iter().take_while(move |strip| strip.ends[0] <= right + reach);
        strips.flat_map(move |strip| strip.ends.map(|w| (strip, w.clamp(left - reach, right + reach))))
    };
    let widen = |strip: &Strip| {
        let (mut rise, mut fall) = (0f64, 0f64);
        for (other, w) in near(strip.ends) {
            rise = rise.max(at(other, other.upper, w) - at(strip, strip.upper, w));
            fall = fall.max(at(strip, strip.lower, w) - at(other, other.lower, w));
        }
        let slack =
            |line: [f64; 2]| (line[1] - line[0]).abs() * reach / (strip.ends[1] - strip.ends[0]) + MARGIN;
        let upper = strip.upper.map(|level| level + rise + slack(strip.upper));
        let lower = strip.lower.map(|level| level - fall - slack(strip.lower));
        let is_met = |tail: &&Tail| {
            tail.area > 0.0 && (strip.ends[0] - reach..=strip.ends[1] + reach).contains(&tail.start)
        };
        match band.tails.iter().filter(is_met).map(|tail| tail.top).reduce(f64::max) {
            Some(top) => Strip { lower: NO_FLOOR, upper: upper.map(|level| level.max(top)), ..*strip },
            None => Strip { lower, upper, ..*strip },
        }
    };
    let tails = band.tails.map(|tail| {
        let top = near([tail.start; 2]).map(|(strip, w)| at(strip, strip.upper, w)).fold(tail.top, f64::max);
        moved(Tail { top, ..tail }, tail.start, 1.0 + reach / tail.start.abs())
    });
    Band { strips: band.strips.iter().map(widen).collect(), tails, ..band }
}
