//! Proved lines above and below every density of a small range of shapes.
//!
//! Let G(w) be the log-density less its value at the anchor. Interval arithmetic over the shapes would lose more than
//! all that they differ by. So G is enclosed only at knots and for the corner shapes, and what lies between is bounded
//! as the error of interpolation: by the curvature along w, and by the mixed partial along each axis, summed from the
//! anchor.

use super::Shapes;
use crate::draw::family::cell::{Frame, Tail};
use crate::model::Variable;
use crate::number::math::{exp, ln, sqrt};
use crate::number::{Interval, Real, ShortArray};
use alloc::vec::Vec;

const INFINITY: f64 = f64::INFINITY;

/// No z is larger than this, but for a share of e^[`LOG_UNSEEN`]; nor nearer to an end than e⁻⁷⁰⁰.
pub const REACH: f64 = 1e130;
const LOG_UNSEEN: f64 = -32.0;
const FARTHEST_T: [f64; 2] = [-700.0, 299.0];
/// The knots in each stretch over which the curvature and the mixed partial are bounded.
const KNOTS: usize = 4;
/// What the curvature may cost in G at the top. Lower down it may cost more.
const SAG: f64 = 0.004;
/// A side that takes more stretches than this, or tries of them, has no band.
const MOST_STRETCHES: usize = 120;
/// The tail starts once it has less than this part of the area. Over steps it must be raised, so it starts later.
const TAIL_SHARE: [f64; 2] = [0.002, 2e-6];
/// The power by which the mass under the hat of a light tail falls.
const LIGHT_RATE: f64 = 2.0;
/// Rounding in the cold path's own evaluation is within that of the enclosures, which may be this wide.
const MOST_NOISE: f64 = 1e-4;

/// A small range of shapes.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub shapes: &'a dyn Shapes,
    /// The ends along each axis. One that is not there has both at 0.
    pub values: [[f64; 2]; 2],
    pub axes: usize,
    pub variable: Variable,
    /// Whether t stands for the integer nearest to it.
    pub is_stepped: bool,
    /// That of t.
    pub range: [f64; 2],
    /// Whether the frame may let the ends of the range move. Every g must be concave, and tails then cover the ends.
    pub is_free: bool,
}

impl Patch<'_> {
    pub fn all(&self) -> [Interval; 2] {
        self.values.mapped(|[lo, hi]| Interval::new(lo, hi))
    }

    pub fn corners(&self) -> Vec<[f64; 2]> {
        (0..1 << self.axes).map(|i| [self.values[0][i % 2], self.values[1][i / 2]]).collect()
    }
}

/// Over `ends`, G lies between two lines, which are given by their ends.
#[derive(Clone, Copy)]
pub struct Strip {
    pub ends: [f64; 2],
    pub lower: [f64; 2],
    pub upper: [f64; 2],
}

impl Strip {
    /// Roughly, the area under the exponential of a line.
    pub fn area(&self, line: [f64; 2]) -> f64 {
        (self.ends[1] - self.ends[0]) * exp(0.5 * (line[0] + line[1]))
    }
}

/// The least of the lower line and the largest of the upper one, up to `right`. `left` is in the first strip.
pub fn extremes(strips: &[Strip], left: f64, right: f64) -> [f64; 2] {
    let (mut least, mut most, mut i) = (f64::INFINITY, f64::NEG_INFINITY, 0);
    // Macros run unoptimised, where a plain loop is much faster than iterators are.
    while i < strips.len() && (i == 0 || strips[i].ends[0] < right) {
        let Strip { ends, lower, upper } = strips[i];
        let from = if left > ends[0] { (left - ends[0]) / (ends[1] - ends[0]) } else { 0.0 };
        let to = if right < ends[1] { (right - ends[0]) / (ends[1] - ends[0]) } else { 1.0 };
        least = least.min(lower[0] + (lower[1] - lower[0]) * if lower[1] < lower[0] { to } else { from });
        most = most.max(upper[0] + (upper[1] - upper[0]) * if upper[1] > upper[0] { to } else { from });
        i += 1;
    }
    [least, most]
}

pub struct Band {
    pub frame: Frame,
    pub anchor: f64,
    /// From left to right. Their ends are `f32`s.
    pub strips: Vec<Strip>,
    /// Their areas are not yet in portions.
    pub tails: [Tail; 2],
    /// A range of t that is about a deviation long.
    pub bulk: [f64; 2],
    /// Whether it is around tilted steps.
    pub is_tilted: bool,
}

/// One corner shape.
struct Corner {
    shape: [Interval; 2],
    frame: [Interval; 2],
    /// g at the anchor.
    level: Interval,
}

struct Walk<'a> {
    patch: &'a Patch<'a>,
    frame: Frame,
    corners: Vec<Corner>,
    /// The highest that G has been, and the area so far.
    top: f64,
    area: f64,
}

fn single(w: f64) -> f64 {
    f64::from(w as f32)
}

/// The largest size of the numbers, or ∞ if they hide a pole.
fn size(numbers: Interval) -> f64 {
    if numbers.is_regular() { numbers.hi.max(-numbers.lo) } else { INFINITY }
}

impl Band {
    pub fn new(patch: &Patch, frame: Frame, anchor: f64) -> Option<Self> {
        let corner = |shape: [f64; 2]| {
            let shape = shape.mapped(Interval::point);
            let [centre, width] = frame.over(shape);
            let level = patch.shapes.height(centre + width.scale(anchor), shape);
            (width.lo > 0.0 && level.is_regular() && level.is_bounded() && level.width() < MOST_NOISE)
                .then_some(Corner { shape, frame: [centre, width], level })
        };
        let corners = patch.corners().into_iter().map(corner).collect::<Option<_>>()?;
        let mut walk = Walk { patch, frame, corners, top: 0.0, area: 0.0 };
        let (mut strips, mut right) = (Vec::new(), Vec::new());
        let tails = [walk.side(anchor, 0, &mut strips)?, walk.side(anchor, 1, &mut right)?];
        strips.reverse();
        strips.extend(right);
        let bulk = [anchor, anchor + 0.25 * walk.area * exp(-walk.top)]
            .mapped(|w| frame.t(w, patch.corners()[0], patch.axes));
        Some(Self { frame, anchor, strips, tails, bulk, is_tilted: false })
    }
}

impl Walk<'_> {
    /// The least and the largest G at the corners.
    fn knot(&self, w: f64) -> Option<[f64; 2]> {
        self.corners.iter().try_fold([INFINITY, -INFINITY], |[least, most], corner| {
            let g = self.patch.shapes.height(corner.frame[0] + corner.frame[1].scale(w), corner.shape)
                - corner.level;
            (g.is_regular() && g.is_bounded())
                .then(|| [least.min(g.lo - g.width()), most.max(g.hi + g.width())])
        })
    }

    /// Encloses t. It is linear in the shape and in w, so it is largest and least at corners.
    fn t(&self, w: Interval) -> Interval {
        let ends = self.corners.iter().map(|corner| corner.frame[0] + corner.frame[1] * w);
        ends.fold(Interval::new(INFINITY, -INFINITY), |all, t| {
            Interval::new(all.lo.min(t.lo), all.hi.max(t.hi))
        })
    }

    /// Goes out from the anchor to one side, and gives the tail there.
    fn side(&mut self, anchor: f64, side: usize, strips: &mut Vec<Strip>) -> Option<Tail> {
        let (patch, outwards, all) = (self.patch, 2.0 * side as f64 - 1.0, self.patch.all());
        let is_bounded = (patch.range[1] - patch.range[0]).is_finite() && !patch.is_free;
        let end = match patch.range[side].is_finite() && !patch.is_free {
            true => f64::from(u8::from(is_bounded && side == 1)),
            false => outwards * INFINITY,
        };
        ((end - anchor) * outwards >= 0.0).then_some(())?;
        let (mut w, mut knot, mut drift, mut step) =
            (anchor, self.knot(anchor)?, 0.0, if is_bounded { 0.05 } else { 0.5 });
        let width = self.frame.over(all)[1].hi;
        for _ in 0..MOST_STRETCHES {
            let height = knot[1] + drift;
            if w == end {
                return Some(Tail { start: w, top: 0.0, rate: 1.0, area: 0.0 });
            } else if let Some(tail) = (end.is_infinite() && height < self.top - 3.0)
                .then(|| match patch.is_free {
                    true => self.concave_tail(w, height, anchor),
                    false => self.tail(side, w, height).or_else(|| self.light_tail(side, w, anchor)),
                })
                .flatten()
            {
                return Some(tail);
            }
            let next = if step < (end - w) * outwards { single(w + outwards * step) } else { end };
            let (over, length) = (Interval::new(w.min(next), w.max(next)), (next - w).abs());
            let t = self.t(over);
            (!patch.is_free || (t.lo > patch.range[0] && t.hi < patch.range[1])).then_some(())?;
            // Knots are rounded to `f32`s.
            let spacing = width * (length / KNOTS as f64 + f64::from(f32::EPSILON) * w.abs().max(next.abs()));
            let sag = size(patch.shapes.curvature(t, all)) * spacing * spacing / 8.0;
            let allowed =
                SAG * exp(0.7 * (self.top - height)).min(1e3) + 0.02 * (self.top - height - 10.0).max(0.0);
            if !(sag <= allowed) {
                step = length * if sag < 4.0 * allowed { 0.5 } else { 0.25 };
                continue;
            }
            let mixed_partial = |axis: usize| {
                size(patch.shapes.mixed_partial(axis, &self.frame, over, all))
                    * (all[axis].width() * all[axis].width())
                    / 8.0
            };
            let drift_rate: f64 = (0..patch.axes).map(mixed_partial).sum();
            // Far down, stretches grow long, and so can have a loose mixed partial that lifts the upper line again.
            if self.top - height > 3.0 && drift_rate * length > 0.5 * (self.top - height) {
                step = 0.4 * length;
                continue;
            }
            (drift_rate < INFINITY && (next == end || length > 1e-5 * w.abs())).then_some(())?;
            let start = w;
            for i in 1..=KNOTS {
                let to = if i == KNOTS {
                    next
                } else {
                    single(start + outwards * length * i as f64 / KNOTS as f64)
                };
                let (reached, far) = (self.knot(to)?, drift + drift_rate * (to - w).abs() * (1.0 + 1e-9));
                let ordered = |near: f64, far: f64| if side == 0 { [far, near] } else { [near, far] };
                let strip = Strip {
                    ends: ordered(w, to),
                    lower: ordered(knot[0] - drift - sag, reached[0] - far - sag),
                    upper: ordered(knot[1] + drift + sag, reached[1] + far + sag),
                };
                (self.top, self.area) = (self.top.max(reached[1]), self.area + strip.area(strip.upper));
                strips.push(strip);
                (w, knot, drift) = (to, reached, far);
            }
            step = length * if sag < 0.25 * allowed { 2.0 } else { 1.2 };
        }
        None
    }

    /// A hat from `w` outwards, where G is at most `top`. A concave G stays under its chord from the anchor, and that line
    /// under the power that starts with its slope.
    fn concave_tail(&self, w: f64, top: f64, anchor: f64) -> Option<Tail> {
        let rate = -top * w / (w - anchor) * (1.0 - 1e-9) - 1.0;
        let area = exp(top) * w.abs() / rate;
        (top < 0.0 && rate > LIGHT_RATE && area < 0.25 * TAIL_SHARE[0] * self.area).then_some(Tail {
            start: w,
            top,
            rate,
            area,
        })
    }

    /// A hat from `w` outwards from enclosures of the height alone. They are loose, but a tail in z that is lighter than
    /// any power soon makes up for that, and its slope may have no enclosure out to infinity.
    fn light_tail(&self, side: usize, w: f64, anchor: f64) -> Option<Tail> {
        let (patch, outwards) = (self.patch, 2.0 * side as f64 - 1.0);
        (patch.variable == Variable::Plain && w * outwards > 0.0).then_some(())?;
        let level = patch.shapes.height(self.t(Interval::point(anchor)), patch.all());
        let most = ln(TAIL_SHARE[usize::from(patch.is_stepped)] * self.area * LIGHT_RATE / w.abs());
        let (mut from, mut growth, mut top) = (w, 1.05, -INFINITY);
        while self.t(Interval::point(from)).abs().lo < f64::MAX / 4.0 && from.abs() < f64::MAX {
            let to = (from * growth).clamp(f64::MIN, f64::MAX);
            let height =
                patch.shapes.height(self.t(Interval::new(from.min(to), from.max(to))), patch.all()) - level;
            top = top.max(height.hi + (LIGHT_RATE + 1.0) * (ln(to.abs()) - ln(w.abs())) + 1e-9);
            (height.is_defined() && top < most).then_some(())?;
            (from, growth) = (to, growth * sqrt(growth));
        }
        Some(Tail { start: w, top, rate: LIGHT_RATE, area: exp(top) * w.abs() / LIGHT_RATE })
    }

    /// A hat from `w` outwards, where G is at most `top`, if it is small.
    fn tail(&self, side: usize, w: f64, top: f64) -> Option<Tail> {
        let (patch, outwards, all) = (self.patch, 2.0 * side as f64 - 1.0, self.patch.all());
        let (t, width) = (self.t(Interval::point(w)).scale(outwards), self.frame.over(all)[1]);
        let by_powers = patch.variable == Variable::Plain;
        let (rate, room) = if by_powers {
            (w * outwards > 0.0 && t.lo > 0.0).then_some(())?;
            let slope = patch.shapes.tail(side, Interval::new(Interval::point(t.lo).ln().lo, INFINITY), all);
            // The density falls as a power of z, and w has at least this part in the changes of ln|z|.
            let part = (width.lo * w.abs() / t.hi).min(1.0);
            (
                slope.is_regular().then_some((1.0 - slope.hi) * part - 1.0)?,
                ln(REACH / (t.hi + width.hi * w.abs())),
            )
        } else {
            let slope =
                patch.shapes.tail(side, Interval::new(t.lo, INFINITY).scale(outwards), all).scale(-outwards);
            (
                slope.is_regular().then_some(slope.lo * width.lo)?,
                (FARTHEST_T[side] * outwards - t.hi) / width.hi,
            )
        };
        let rate = rate.min(1e6) * (1.0 - 1e-9);
        let area = exp(top) * if by_powers { w.abs() } else { 1.0 } / rate;
        let is_small = rate > 0.0
            && area < TAIL_SHARE[usize::from(patch.is_stepped)] * self.area
            && ln(area / self.area) - rate * room < LOG_UNSEEN;
        is_small.then_some(Tail { start: w, top, rate, area })
    }
}
