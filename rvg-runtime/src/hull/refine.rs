//! Refines a hull before any draw, until its squeeze holds nearly all of its hat.

use super::piece::Power;
use super::{HeapHull, Slot};
use crate::analysis::mode::Probe;
use crate::fault::Fault;
use crate::proof::Proofs;
use crate::target::Target;
use alloc::vec::Vec;

/// When refinement stops.
#[derive(Clone, Copy)]
pub enum Goal {
    /// When this fraction of the hat is accepted without an evaluation.
    Squeezed(f64),
    /// At this many knots.
    Points(usize),
}

const MOST_KNOTS: usize = 2000;

impl HeapHull {
    /// A hull in which each side of a knot is a piece of its own.
    pub fn refined(
        target: &dyn Target,
        power: Power,
        proofs: &mut Proofs,
        goal: Goal,
    ) -> Result<Self, Fault> {
        let trusted = proofs.record_concave_hat();
        let mut probe = Probe::new(target);
        let mut hull = Self::new(probe.spec, power, trusted);
        hull.knots.reserve(64);
        hull.slots.reserve(128);
        match goal {
            Goal::Points(_) if target.start_points().is_empty() => hull.start_optimally(&mut probe)?,
            _ => hull.start(&mut probe)?,
        }
        let (mut losses, mut places) = (Vec::with_capacity(64), Vec::with_capacity(64));
        for round in 0.. {
            hull.rebuild(true);
            hull.losses(&mut losses);
            let (lost, worst) =
                losses.iter().fold((0.0, 0.0f64), |(sum, most), &loss| (sum + loss, most.max(loss)));
            let allowed = match goal {
                Goal::Squeezed(fraction) if hull.knots.len() < MOST_KNOTS => (1.0 - fraction) * hull.area(),
                Goal::Points(count) if hull.knots.len() < count => 0.0,
                _ => break,
            };
            if lost <= allowed || round == MOST_KNOTS {
                break;
            }
            // Splitting a stretch removes about three quarters of its loss.
            let (threshold, parts) = match goal {
                Goal::Squeezed(_) => (worst.min(0.9 * allowed / losses.len() as f64), MOST_PARTS),
                Goal::Points(_) => (worst, 2),
            };
            places.clear();
            for (stretch, &loss) in losses.iter().enumerate().filter(|&(_, &loss)| loss >= threshold) {
                hull.places(stretch, if loss > 30.0 * threshold { parts } else { 2 }, &mut places);
                if matches!(goal, Goal::Points(_)) {
                    break;
                }
            }
            let before = (hull.knots.len(), hull.ends);
            for &x in &places {
                let point = probe.at(probe.spec.confine(x));
                hull.add(&probe, point)?;
            }
            if (hull.knots.len(), hull.ends) == before {
                break;
            }
        }
        Ok(hull)
    }

    /// Which side of its knot a piece lies on.
    pub fn side(&self, slot: &Slot) -> usize {
        let knot = self.knots[slot.knot].x;
        usize::from(if slot.piece.top == knot { slot.piece.width > 0.0 } else { slot.piece.top > knot })
    }

    /// The largest fraction of a piece that lies under the chord all along it.
    pub fn squeezed(&self, slot: &Slot) -> f64 {
        let (knot, side) = (self.knots[slot.knot], self.side(slot));
        let reach = slot.piece.width.abs().copysign(side as f64 - 0.5);
        let ratio = self.chord_slope(slot.knot, side).map_or(0.0, |chord| match self.power {
            Power::LOG => self.power.growth((chord - knot.slopes[side]) * reach),
            power => power.growth(chord * reach) / power.growth(knot.slopes[side] * reach),
        });
        ratio.max(0.0).min(1.0) * (1.0 - 1e-14 * (1.0 + (knot.h - self.level).abs()))
    }

    /// The area above the squeeze, before each knot and after the last.
    fn losses(&self, losses: &mut Vec<f64>) {
        losses.clear();
        losses.resize(self.knots.len() + 1, 0.0);
        let mut before = 0.0;
        for slot in &self.slots {
            losses[slot.knot + self.side(slot)] += (slot.cumulative - before) * (1.0 - self.squeezed(slot));
            before = slot.cumulative;
        }
    }

    /// Points that cut the stretch before knot `i` into `parts`.
    fn places(&self, i: usize, parts: usize, places: &mut Vec<f64>) {
        if i > 0 && i < self.knots.len() {
            let (left, right) = (self.knots[i - 1], self.knots[i]);
            let width = right.x - left.x;
            let margin = if self.tangents { 0.1 } else { 0.5 } * width;
            let middle = self.meeting(left, right).max(left.x + margin).min(right.x - margin);
            let all = [middle, 0.5 * (left.x + middle), 0.5 * (middle + right.x)];
            places.extend(&all[..parts - 1]);
            return;
        }
        let slot = self.slots[if i == 0 { 0 } else { self.slots.len() - 1 }];
        let span = slot.piece.area(self.power) / slot.piece.height;
        let falls_outwards = slot.piece.top == self.knots[slot.knot].x;
        // A hat with heavy tails overstates how far out the mass is.
        let inner = if self.power == Power::LOG { [0.7, 0.4, 0.9] } else { [0.45, 0.25, 0.6] };
        for part in &(if falls_outwards { inner } else { [0.1, 0.5, 0.02] })[..parts - 1] {
            places.push(slot.piece.locate(self.power, part * span).0);
        }
    }
}

/// A stretch that is far from its goal is cut into this many parts at once, which saves rounds.
const MOST_PARTS: usize = 4;
