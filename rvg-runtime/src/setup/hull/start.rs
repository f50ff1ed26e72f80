//! The first knots of a hull.

use super::{Hull, Knot, Slot};
use crate::draw::hat::trial::violation;
use crate::error::Fault;
use crate::model::formulas::Slope;
use crate::number::ShortArray;
use crate::number::floats::split;
use crate::number::math::{ln_1p, sqrt};
use crate::number::power::{Power, allowance};
use crate::setup::list::List;
use crate::setup::search::probe::{Flank, Point, Probe};
use core::f64::consts::SQRT_2;

/// Given points serve if their hat's area is within this many times their spread; otherwise the mode is sought.
const GIVEN_SPAN: f64 = 100.0;
/// How far below the top a first knot may lie. 1 is best, and any of these gives a hat that soon learns.
const FLANK_DROP: [f64; 2] = [0.1, 6.0];
/// It goes at most this part of the way to an end, where h may fall without bound.
const FLANK_REACH: f64 = 0.8;
/// The flanks follow Newton's next step by at most this part of their distance, so they stay on their sides.
const MOST_SHIFT: f64 = 0.6;
/// If the top's tangent rises more than this by a flank, the top is too far from the mode.
const MOST_RISE: f64 = 6.0;
/// A hat with an area under this many widths accepts often enough to learn the rest as it draws.
const TAME: f64 = 20.0;
/// The knots that taming may add, which leaves a hull on the stack a few for its draw.
const MOST_TAMING: usize = 12;
/// The logarithm of the share of the mass that may lie beyond the largest float: 10⁻¹³.
const LOG_LEAK: f64 = -30.0;

impl<K: List<Knot>, S: List<Slot>> Hull<K, S> {
    /// Starts from the given `start` points, if they make a hat, and otherwise around the mode.
    pub fn start(&mut self, probe: &mut Probe) -> Result<(), Fault> {
        let given = probe.target.start_points();
        for &x in given {
            let point = probe.at(probe.spec.confine(x));
            self.add(probe, point)?;
        }
        if !given.is_empty() && self.knots.len() >= 2 + usize::from(!self.tangents) {
            self.rebuild(false);
            let [first, last] = [self.knots[0], self.knots[self.knots.len() - 1]];
            if self.area() < (GIVEN_SPAN * (last.x - first.x)).min(1e300) {
                let top = Point { x: first.x, h: self.level, slope: 0.0, curve: 0.0 };
                return probe.check_precision(top, self.area());
            }
        }
        self.knots.clear();
        self.ends = probe.spec.support;
        let top = probe.near_mode()?;
        self.start_near(probe, top)
    }

    /// Knots near the mode and about √2 standard deviations to each side, which accept about 89% of trials.
    #[inline]
    pub fn start_near(&mut self, probe: &mut Probe, mut top: Point) -> Result<(), Fault> {
        let mut flanks = flanks_of(probe, top)?;
        let overshoots = |flank: &Flank| flank.point.is_some_and(|p| top.slope * (p.x - top.x) > MOST_RISE);
        if flanks.iter().any(overshoots) {
            top = probe.climb(top, 0.2, 0);
            flanks = flanks_of(probe, top)?;
        }
        self.start_from(probe, top, flanks)
    }

    /// The mode, and the points where the density has fallen by the factor that makes the smallest hat.
    pub fn start_optimally(&mut self, probe: &mut Probe) -> Result<(), Fault> {
        let top = probe.mode()?;
        let c = self.power.0;
        let drop = if c == 0.0 { 1.0 } else { ln_1p(c) / c };
        let mut flank = |side| probe.flank(top, side, scale(top), [drop - 1e-4, drop + 1e-4], 0.999);
        let flanks = [flank(0)?, flank(1)?];
        // A mode at an end may be where the terms of the slope cancel, as those of x / (eˣ − 1) do.
        let [left, right] = flanks.mapped(|flank| flank.point.map_or(top.x, |point| point.x));
        let blur = probe.target.enclose::<Slope<_>>(top.x, top.x).slope.width() * (right - left);
        if blur > allowance(0.0) && !probe.spec.is_opaque() {
            return self.start(probe);
        }
        self.start_from(probe, top, flanks)
    }

    #[inline]
    fn start_from(&mut self, probe: &mut Probe, top: Point, flanks: [Flank; 2]) -> Result<(), Fault> {
        let [left, right] = flanks.mapped(|flank| flank.point.map_or(top.x, |point| point.x));
        probe.check_precision(top, right - left)?;
        if !(1e-300..1e302).contains(&(right - left)) {
            return Err(Fault::Precision { x: top.x });
        }
        self.level = top.h;
        for point in [flanks[0].point, Some(top), flanks[1].point].into_iter().flatten() {
            self.level = self.level.max(point.h);
            self.knots.push(point.into());
        }
        self.ends = [0, 1].mapped(|side| flanks[side].cliff.unwrap_or(self.ends[side]));
        if !self.trusted {
            self.check_near(1).map_err(|x| violation(probe.spec, self.power, x))?;
        }
        if !self.tangents && self.knots.len() < 3 {
            let middle = probe.at(0.5 * left + 0.5 * right);
            self.add(probe, middle)?;
        }
        self.rebuild(false);
        if self.area() < TAME * (right - left) && self.power.0 >= Power::ROOT.0 && (right - left) < 1e280 {
            return Ok(());
        }
        self.tame(probe, right - left)
    }

    /// Adds knots under the largest pieces until the hat is near the density's size, given its `width`.
    #[cold]
    fn tame(&mut self, probe: &mut Probe, width: f64) -> Result<(), Fault> {
        let enough = TAME * width / (1.0 + self.power.0);
        for _ in 0..MOST_TAMING {
            if self.area() < enough {
                break;
            }
            let Some(x) = self.worst_place() else { break };
            let point = probe.at(x);
            self.add(probe, point)?;
            self.rebuild(false);
        }
        if !(self.area() < 100.0 * enough) {
            return Err(Fault::Precision { x: self.knots[0].x });
        }
        let beyond =
            |end: f64| (probe.target.h(end) - self.level) + crate::number::math::ln(end.abs() / width);
        let leaks =
            |side: usize| self.ends[side].is_infinite() && beyond(probe.spec.range()[side]) > LOG_LEAK;
        if leaks(0) || leaks(1) { Err(Fault::BeyondFloats) } else { Ok(()) }
    }

    /// A point under the first piece that holds much of the hat.
    fn worst_place(&self) -> Option<f64> {
        let slot =
            self.slots.iter().max_by(|a, b| a.piece.area(self.power).total_cmp(&b.piece.area(self.power)))?;
        let (knot, piece) = (self.knots[slot.knot].x, slot.piece);
        let inner = piece.top > self.knots[0].x && piece.top < self.knots[self.knots.len() - 1].x;
        let other = if piece.top == knot { piece.top + piece.width } else { piece.top };
        let other = other.clamp(f64::MIN, f64::MAX);
        let is_knot = self.knots.iter().any(|knot| knot.x == piece.top);
        if inner && !is_knot { Some(piece.top) } else { split(knot.min(other), knot.max(other)) }
    }
}

/// The distance over which h changes by about 1, as far as its derivatives tell.
#[inline]
pub fn scale(top: Point) -> f64 {
    let sharpness = (sqrt(-top.curve) / SQRT_2).max(0.5 * top.slope.abs());
    if sharpness > 0.0 && sharpness < f64::INFINITY { 1.0 / sharpness } else { 1.0 }
}

#[inline]
fn flanks_of(probe: &mut Probe, top: Point) -> Result<[Flank; 2], Fault> {
    let distance = scale(top);
    // Newton's next step would end here.
    let shift = (-top.slope / top.curve).max(-MOST_SHIFT * distance).min(MOST_SHIFT * distance);
    let shift = if top.curve < 0.0 { shift } else { 0.0 };
    Ok([
        probe.flank(top, 0, distance - shift, FLANK_DROP, FLANK_REACH)?,
        probe.flank(top, 1, distance + shift, FLANK_DROP, FLANK_REACH)?,
    ])
}
