//! Adaptive rejection: drawing from a hull that learns from each evaluation.

use super::{Hull, Knot, Slot};
use crate::draw::hat::trial::{MOST_ADAPTIVE_TRIALS, compare, violation};
use crate::error::{Fault, Part};
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::allowance;
use crate::setup::list::List;
use crate::setup::search::probe::Probe;

impl<K: List<Knot>, S: List<Slot>> Hull<K, S> {
    /// One draw. A hull that is about to be dropped need not `keep_learning` from the accepted point.
    #[inline]
    pub fn draw(
        &mut self,
        probe: &mut Probe,
        word: &mut dyn FnMut() -> u64,
        keep_learning: bool,
    ) -> Result<f64, Fault> {
        for _ in 0..MOST_ADAPTIVE_TRIALS {
            let area = unit(word()) * self.area();
            let i = self.slots[..self.slots.len() - 1].partition_point(|slot| slot.cumulative <= area);
            let Slot { piece, knot, cumulative, .. } = self.slots[i];
            let (x, left) = piece.locate(self.power, (cumulative - area) / piece.height);
            if !(x >= self.ends[0] && x <= self.ends[1] && x.is_finite()) {
                continue;
            }
            let (x, hat) = (probe.spec.confine(x), piece.height * left);
            // A chord from a knot far down a steep flank is mostly rounding near its other end.
            let squeeze = self.chord(knot, x) - 8.0 * f64::EPSILON * self.knots[knot].h.abs();
            let y = self.level + ln(unit(word()) * hat);
            if y <= squeeze {
                return Ok(x);
            }
            let point = probe.at(x);
            if !self.trusted {
                let slack = allowance(point.h.max(self.level)) + piece.blur(x);
                if point.h.is_nan() {
                    return Err(Fault::Undefined { part: Part::Density, x, valid: None });
                } else if point.h > self.level + ln(hat) + slack || point.h < squeeze - slack {
                    return Err(violation(probe.spec, self.power, x));
                }
            }
            compare(probe.target, x, self.level, point.h - self.level, [squeeze - self.level, ln(hat)])?;
            let accepted = y <= point.h;
            if keep_learning || !accepted {
                self.add(probe, point)?;
                self.rebuild(false);
            }
            if accepted {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }
}
