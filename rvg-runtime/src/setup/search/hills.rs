//! Looks for all the mass of a density that can only be evaluated at points.

use super::golden::golden_section;
use super::{grid, landmarks};
use crate::error::{Fault, Part};
use crate::model::Target;
use crate::number::ShortArray;
use crate::number::floats::last_where;
use crate::number::power::allowance;
use alloc::vec::Vec;

/// Only this many of the highest hills are climbed in each search, which bounds the work.
const MOST_PEAKS: usize = 200;
/// No search gives more points than this.
pub const MOST_POINTS: usize = grid::MOST_POINTS + 4 * MOST_PEAKS;
/// The stride of the sweep, in widths of the highest hill. A bell underflows 38 widths from its top, so one of half
/// that width or more is met.
const STRIDE: f64 = 32.0;
/// The strides to each side.
const STRIDES: i32 = 512;
/// Round numbers of two digits are tried in this many decades, from 10 up.
const DECADES: usize = 7;
/// A landmark has a point to each side at this part of its size, so that a needle shows on a slope.
const BESIDE: f64 = 1e-4;

#[derive(Clone, Copy)]
struct Spot {
    x: f64,
    h: f64,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Summit,
    Grid,
    Guess,
}

/// The grid on the support, with the top of every hill that it or a further search shows.
pub fn points(target: &dyn Target) -> Result<Vec<f64>, Fault> {
    let spot = |x: f64, origin: Origin| Spot { x, h: target.h(x), origin };
    let on_grid = grid::points(target.numbers().range());
    let mut spots: Vec<Spot> = on_grid.into_iter().map(|x| spot(x, Origin::Grid)).collect();
    check_defined(&spots)?;
    let summits: Vec<Spot> = highest_hills(&spots, |_| true).map(|hill| climb(target, hill)).collect();
    let mut points: Vec<f64> = spots.iter().chain(&summits).map(|spot| spot.x).collect();

    let top =
        spots.iter().chain(&summits).filter(|spot| spot.h.is_finite()).max_by(|a, b| a.h.total_cmp(&b.h));
    let guesses = guesses(target, top.copied());
    spots.extend(summits.into_iter().chain(guesses.into_iter().map(|x| spot(x, Origin::Guess))));
    spots.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.origin.cmp(&b.origin)));
    spots.dedup_by_key(|spot| spot.x);
    // A guess that shows nothing new is left out, since every point becomes a cell.
    for hill in highest_hills(&spots, is_new) {
        points.extend([hill[0].x, climb(target, hill).x, hill[2].x]);
    }
    points.sort_unstable_by(f64::total_cmp);
    points.dedup();
    Ok(points)
}

/// NaN at an end, near zero or far out may be overflow, which the cover judges. Between values it is not.
fn check_defined(spots: &[Spot]) -> Result<(), Fault> {
    let defined = |spot: &Spot| !spot.h.is_nan();
    let hole = |&i: &usize| !defined(&spots[i]) && !defined(&spots[i + 1]) && spots[i].x.abs() > 1e-12;
    let ends = spots.iter().position(defined).zip(spots.iter().rposition(defined));
    let undefined = ends.map_or(Some(spots.len() / 2), |(first, last)| (first..last).find(hole));
    undefined.map_or(Ok(()), |i| Err(Fault::Undefined { part: Part::Density, x: spots[i].x, valid: None }))
}

/// The highest runs of three spots whose middle is above its neighbours.
fn highest_hills(spots: &[Spot], wanted: fn(&[Spot]) -> bool) -> impl Iterator<Item = &[Spot]> {
    let is_hill = |three: &&[Spot]| three[1].h > three[0].h && three[1].h >= three[2].h && wanted(three);
    let mut hills: Vec<&[Spot]> = spots.windows(3).filter(is_hill).collect();
    hills.sort_by(|a, b| b[1].h.total_cmp(&a[1].h));
    hills.into_iter().take(MOST_PEAKS)
}

/// Whether a hill is more than rounding, and is not one whose summit is known.
fn is_new(hill: &[Spot]) -> bool {
    let clear_of = |side: &Spot| hill[1].h > side.h + allowance(hill[1].h);
    let mut sides = [hill[0], hill[2]].into_iter();
    hill[1].origin != Origin::Summit
        && sides.clone().any(|side| clear_of(&side))
        && sides.all(|side| side.origin != Origin::Summit || clear_of(&side))
}

fn climb(target: &dyn Target, hill: &[Spot]) -> Spot {
    let (x, h) = golden_section(&|x| target.h(x), [hill[0].x, hill[1].x, hill[2].x], 1e-9);
    Spot { x, h, origin: Origin::Summit }
}

/// Where a hill that the grid missed may be: at a landmark, at a round number, or anywhere in a sweep out from `top`.
fn guesses(target: &dyn Target, top: Option<Spot>) -> Vec<f64> {
    let mut guesses = Vec::new();
    landmarks::each(target, &mut |x| guesses.extend([x * (1.0 - BESIDE), x, x * (1.0 + BESIDE)]));
    for unit in core::iter::successors(Some(1.0), |unit| Some(10.0 * unit)).take(DECADES) {
        guesses.extend((10..100).flat_map(|digits| [-unit, unit].mapped(|unit| f64::from(digits) * unit)));
    }
    if let Some(top) = top {
        let stride = STRIDE * width(target, top);
        guesses.extend((-STRIDES..=STRIDES).map(|i| top.x + f64::from(i) * stride));
    }
    let [lower, upper] = target.numbers().support;
    guesses.retain(|&x| x > lower && x < upper);
    guesses
}

/// How far from its top a hill is still as high as a normal density is at one deviation, on the wider side.
fn width(target: &dyn Target, top: Spot) -> f64 {
    let reach = |end: f64| {
        let is_high = |distance: f64| {
            target.h(target.numbers().confine(top.x + distance.copysign(end - top.x))) > top.h - 0.5
        };
        last_where(0.0, (end - top.x).abs().min(f64::MAX), is_high)
    };
    let [lower, upper] = target.numbers().range();
    reach(lower).max(reach(upper))
}
