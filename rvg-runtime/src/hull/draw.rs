//! Adaptive rejection: drawing from a hull that learns from each evaluation.

use super::{Hull, Knot, Slot, violation};
use crate::analysis::mode::Probe;
use crate::fault::{Fault, Part};
use crate::method::MOST_TRIALS;
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::allowance;
use crate::store::Store;

impl<K: Store<Knot>, S: Store<Slot>> Hull<K, S> {
    /// One draw. A hull that is about to be dropped need not `keep_learning` from the accepted point.
    #[inline]
    pub fn draw(
        &mut self,
        probe: &mut Probe,
        word: &mut dyn FnMut() -> u64,
        keep_learning: bool,
    ) -> Result<f64, Fault> {
        // Each trial may cost a pass over data, and a hull accepts far more often than once in 1,000.
        for _ in 0..MOST_TRIALS / 10 {
            let area = unit(word()) * self.area();
            let i = self.slots[..self.slots.len() - 1].partition_point(|slot| slot.cumulative <= area);
            let Slot { piece, knot, cumulative, .. } = self.slots[i];
            let (x, left) = piece.locate(self.power, (cumulative - area) / piece.height);
            if !(x >= self.ends[0] && x <= self.ends[1] && x.is_finite()) {
                continue;
            }
            let (x, hat) = (probe.spec.confine(x), piece.height * left);
            let (y, squeeze) = (self.level + ln(unit(word()) * hat), self.chord(knot, x));
            if y <= squeeze {
                return Ok(x);
            }
            let point = probe.at(x);
            if !self.trusted {
                let slack = allowance(point.h.max(self.level));
                if point.h.is_nan() {
                    return Err(Fault::Undefined { part: Part::Density, x, valid: None });
                } else if point.h > self.level + ln(hat) + slack || point.h < squeeze - slack {
                    return Err(violation(probe.spec, self.power, x));
                }
            }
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
