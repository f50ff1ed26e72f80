//! Refines a hull before any draw, until its squeeze holds nearly all of its hat.

use super::{HeapHull, Slot};
use crate::error::Fault;
use crate::model::{Proofs, Target};
use crate::number::ShortArray;
use crate::number::floats::rough_cbrt;
use crate::number::math::exp;
use crate::number::power::Power;
use crate::setup::search::probe::{Point, Probe};
use alloc::vec::Vec;

/// Room for the knots of an ordinary density, so that refining it does not reallocate.
const USUAL_KNOTS: usize = 80;
/// A round splits only stretches within this factor of the worst loss: two splits of the worst would bring it
/// there.
const WORTH_SPLITTING: f64 = 64.0;
/// The density's area, as a part of the first hat's.
const MASS_UNDER_HAT: f64 = 0.8;
/// The loss allowed to each stretch, for c = 0 and for c < 0, as a multiple of area·goal^1.5. A stretch of
/// width w loses f·curvature·w³/4, and for a normal density these make the sum meet the goal.
const SPREAD: [f64; 2] = [0.16, 0.135];
/// A step goes at most this part of the way to an end, where h may fall without bound.
const MOST_ROOM: f64 = 0.7;
/// A step over which h changes by more than this was not foreseen by the curvature, so refinement takes over.
const MOST_DROP: f64 = 4.0;
/// A new knot keeps this part of its stretch from each neighbour, so that every split makes headway.
const TANGENT_MARGIN: f64 = 0.1;

/// When refinement stops.
#[derive(Clone, Copy)]
pub enum Goal {
    /// When this fraction of the hat is accepted without an evaluation.
    Squeezed(f64),
    /// At this many knots.
    Points(usize),
}

/// Twice the most that `points` may ask for. A hull that stops here is looser, and still exact.
const MOST_KNOTS: usize = 2000;

/// A finished hull.
pub struct Refined {
    pub hull: HeapHull,
    /// For each piece, the largest fraction of it that lies under the chords all along it.
    pub squeezed: Vec<f64>,
}

impl Refined {
    pub fn new(target: &dyn Target, power: Power, proofs: &mut Proofs, goal: Goal) -> Result<Self, Fault> {
        let trusted = proofs.record_concave_hat();
        let (mut probe, given) = (Probe::new(target), !target.start_points().is_empty());
        let mut hull = HeapHull::new(probe.spec, power, trusted);
        hull.knots.reserve(USUAL_KNOTS);
        hull.slots.reserve(USUAL_KNOTS);
        match goal {
            _ if given => hull.start(&mut probe)?,
            Goal::Points(_) => hull.start_optimally(&mut probe)?,
            Goal::Squeezed(fraction) => {
                let top = probe.near_mode()?;
                hull.start_near(&mut probe, top)?;
                if trusted && top.curve < 0.0 {
                    hull.spread_knots(&mut probe, top, 1.0 - fraction);
                }
            }
        }
        let mut refined = Self { hull, squeezed: Vec::with_capacity(USUAL_KNOTS) };
        // Each round adds a knot or cuts the support, and the last one only measures.
        for round in 0..=MOST_KNOTS {
            if !refined.improve(&mut probe, if round < MOST_KNOTS { goal } else { Goal::Points(0) })? {
                break;
            }
        }
        if refined.hull.area().is_finite() {
            Ok(refined)
        } else {
            Err(Fault::Precision { x: refined.hull.knots[0].x })
        }
    }

    /// Rebuilds the hat and its squeeze, and gives the area between them.
    fn measure(&mut self) -> f64 {
        self.hull.rebuild(true);
        self.squeezed.clear();
        self.squeezed.extend(self.hull.slots.iter().map(|slot| self.hull.squeezed(slot)));
        self.losses().sum()
    }

    fn losses(&self) -> impl Iterator<Item = f64> {
        let mut before = 0.0;
        let pieces = self.hull.slots.iter().zip(&self.squeezed);
        pieces.map(move |(slot, squeezed)| {
            (slot.cumulative - core::mem::replace(&mut before, slot.cumulative)) * (1.0 - squeezed)
        })
    }

    /// Adds knots where the most is lost, and says whether it did.
    fn improve(&mut self, probe: &mut Probe, goal: Goal) -> Result<bool, Fault> {
        let (lost, count) = (self.measure(), self.hull.knots.len());
        let (allowed, most) = match goal {
            Goal::Squeezed(fraction) => {
                ((1.0 - fraction) * self.hull.area(), MOST_KNOTS.saturating_sub(count))
            }
            Goal::Points(points) => (-1.0, usize::from(count < points)),
        };
        if lost <= allowed || most == 0 {
            return Ok(false);
        }
        // Each piece's loss is laid to the stretch between knots in which its squeeze is lowest.
        let mut stretches: Vec<(usize, f64)> = (0..=count).map(|i| (i, 0.0)).collect();
        for (slot, loss) in self.hull.slots.iter().zip(self.losses()) {
            let [left, right] = [0, 1].mapped(|side| self.hull.squeezed_at(slot, side));
            stretches[slot.knot + usize::from(right < left || slot.reach[0] >= 0.0)].1 += loss;
        }
        stretches.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        // Splitting a stretch removes more than half of its loss.
        let mut excess = lost - allowed;
        let worst = stretches.iter().take(most).take_while(|(_, loss)| {
            let wanted = excess > 0.0 && *loss >= stretches[0].1 / WORTH_SPLITTING;
            excess -= 0.5 * loss;
            wanted
        });
        let places: Vec<f64> = worst.map(|&(i, _)| self.hull.place_in(i)).collect();
        let ends = self.hull.ends;
        for x in places {
            let point = probe.at(probe.spec.confine(x));
            self.hull.add(probe, point)?;
        }
        Ok((self.hull.knots.len(), self.hull.ends) != (count, ends))
    }
}

impl HeapHull {
    /// Steps out from the top, spacing knots by the curvature so that each stretch loses as much as the next.
    /// That nearly always meets the goal in one pass. The knots that are there stay if they lie beyond.
    fn spread_knots(&mut self, probe: &mut Probe, top: Point, goal: f64) {
        let (c, area) = (self.power.0, MASS_UNDER_HAT * self.area());
        let each = area * goal * crate::number::math::sqrt(goal) * SPREAD[usize::from(c != 0.0)];
        let old = self.knots.clone();
        self.knots.clear();
        for (direction, end) in [(-1.0, self.ends[0]), (1.0, self.ends[1])] {
            let mut point = top;
            for _ in 0..100 {
                let (height, room) = (exp(point.h - self.level), (end - point.x).abs());
                let fall = -direction * point.slope * (1.0 + c);
                if height * room < 2.0 * each || height < 2.0 * each * fall {
                    break;
                }
                let step = rough_cbrt(4.0 * each / (height * -(point.curve + c * point.slope * point.slope)));
                let step = step.min(MOST_ROOM * room).min(1.0 / point.slope.abs()).min(2.0 * area / height);
                let next = probe.at(point.x + direction * step);
                if !(probe.is_usable(next)
                    && (next.x - point.x) * direction > 0.0
                    && (next.h - point.h).abs() < MOST_DROP)
                {
                    break;
                }
                self.knots.push(next.into());
                point = next;
            }
            let beyond = old.iter().filter(|knot| (knot.x - point.x) * direction > 0.0);
            if direction > 0.0 {
                self.knots.extend(beyond);
            } else {
                self.knots.extend(beyond.rev());
                self.knots.reverse();
                self.knots.push(top.into());
            }
        }
        self.level = self.knots.iter().fold(self.level, |level, knot| level.max(knot.h));
    }

    /// The chord over the hat at one end of a piece. For c = 0 it is the logarithm of that.
    #[inline]
    fn squeezed_at(&self, slot: &Slot, end: usize) -> f64 {
        let (reach, linear) = (slot.reach[end], self.power != Power::LOG);
        let side = usize::from(reach > 0.0);
        let slope = self.knots[slot.knot].slopes[side];
        match self.chord_slope(slot.knot, side) {
            _ if reach == 0.0 => f64::from(u8::from(linear)),
            None => f64::NEG_INFINITY,
            Some(chord) if !linear => (chord - slope) * reach,
            Some(chord) if self.power == Power::ROOT => {
                let ratio = (2.0 - slope * reach) / (2.0 - chord * reach);
                ratio * ratio
            }
            Some(chord) => self.power.growth(chord * reach) / self.power.growth(slope * reach),
        }
    }

    #[inline]
    fn squeezed(&self, slot: &Slot) -> f64 {
        let (left, right) = (self.squeezed_at(slot, 0), self.squeezed_at(slot, 1));
        let least = if left <= right {
            left
        } else if right < left {
            right
        } else {
            f64::NEG_INFINITY
        };
        let ratio = if self.power == Power::LOG { exp(least) } else { least };
        ratio.clamp(0.0, 1.0) * (1.0 - 1e-14 * (1.0 + self.level - self.knots[slot.knot].h))
    }

    /// A place for a knot in the stretch before the knot `i`.
    fn place_in(&self, i: usize) -> f64 {
        if i > 0 && i < self.knots.len() {
            let (left, right) = (self.knots[i - 1], self.knots[i]);
            let margin = if self.tangents { TANGENT_MARGIN } else { 0.5 } * (right.x - left.x);
            return self.meeting(left, right).max(left.x + margin).min(right.x - margin);
        }
        let slot = self.slots[if i == 0 { 0 } else { self.slots.len() - 1 }];
        let falls_outwards = slot.piece.top == self.knots[slot.knot].x;
        // A hat with heavy tails overstates how far out the mass is.
        let part = if !falls_outwards {
            0.1
        } else if self.power == Power::LOG {
            0.7
        } else {
            0.45
        };
        slot.piece.locate(self.power, part * slot.piece.area(self.power) / slot.piece.height).0
    }
}
