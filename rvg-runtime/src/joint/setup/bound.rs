//! The floor and the cap of one box, and the axis along which a cut would help most.

use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::joint::model::{Group, Target, each};
use crate::joint::region::{Region, sizes};
use crate::model::LOG_ZERO;
use crate::number::Interval;
use crate::number::math::{exp, ln};

const INFINITY: f64 = f64::INFINITY;

/// The rim is the last stretch before what boxes leave out: the far end of the floats, their near end at zero, and the
/// few at an end of the support where the density has no bound. Its mass must be shown to be negligible.
const FAR_RIM: f64 = 1e290;
const NEAR_RIM: f64 = 1e-290;
/// The part of such an end that is left out, and the part that is its rim.
const TRIM: f64 = 16.0 * f64::EPSILON;
const END_RIM: f64 = 64.0 * f64::EPSILON;
/// Mass in the rim counts for so many times that between a floor and a cap.
const RIM_WEIGHT: f64 = 1e10;
/// A change in h along a side that is larger than this says only that it has no bound.
const UNBOUNDED: f64 = 1e100;

#[derive(Clone, Copy)]
pub struct Bounded {
    pub region: Region,
    /// The bounds on h.
    pub floor: f64,
    pub cap: f64,
    /// The floor of the density as a share of its cap.
    pub floor_share: f64,
    /// The share of its volume that is in the rim, or more.
    pub rim: f64,
    log_volume: f64,
    /// How much h may change along each side.
    changes: [f64; MOST_VARIABLES],
    /// How often each side has been cut.
    cuts: [u16; MOST_VARIABLES],
}

/// What bounds the boxes of one definition.
pub struct Bounder<'a> {
    pub target: &'a dyn Target,
    pub whole: Region,
}

impl Bounded {
    /// The logarithm of the volume under its cap.
    pub fn log_mass(&self) -> f64 {
        self.cap + self.log_volume
    }

    /// The logarithm of what a cut could gain.
    pub fn priority(&self) -> f64 {
        self.log_mass() + ln((1.0 - self.floor_share).max(RIM_WEIGHT * self.rim))
    }

    pub fn is_far(&self) -> bool {
        self.region.sides.iter().any(|&side| sizes(side)[1] > 1e100)
    }

    pub fn blame(&self, trouble: Trouble) -> Fault {
        let point = self.region.centre().map(|x| if x.abs() < NEAR_RIM { 0.0 } else { x });
        trouble.at(&point[..self.region.count]).into()
    }
}

// Plain loops, because the macro runs this unoptimised.
impl Bounder<'_> {
    pub fn root(&self) -> Result<Bounded, Fault> {
        self.bound(self.whole, [-INFINITY, INFINITY], [0; MOST_VARIABLES])
    }

    /// The halves of a box, unless it is too small to cut.
    pub fn halves(&self, parent: &Bounded) -> Result<Option<[Bounded; 2]>, Fault> {
        let Some((axis, cut)) = self.choose(parent) else { return Ok(None) };
        let ([first, second], mut cuts) = (parent.region.halves(axis, cut), parent.cuts);
        cuts[axis] = cuts[axis].saturating_add(1);
        let known = [parent.floor, parent.cap];
        Ok(Some([self.bound(first, known, cuts)?, self.bound(second, known, cuts)?]))
    }

    fn choose(&self, it: &Bounded) -> Option<(usize, f64)> {
        if let Some(axis) = it.region.vast_axis(u8::MAX) {
            return Some((axis, it.region.cut(axis, &self.whole)?));
        }
        // An axis whose slope is never bounded must not keep the others from being cut.
        let depth: u32 = it.cuts.iter().map(|&cuts| u32::from(cuts)).sum();
        let yields = depth % 4 == 3 && it.cap < INFINITY;
        let (mut best, mut axis) = (None, 0);
        while axis < it.region.count {
            let change = if yields && it.changes[axis] == INFINITY { 1.0 } else { it.changes[axis] };
            let rank = (change, u16::MAX - it.cuts[axis]);
            if best.is_none_or(|(most, _)| rank > most)
                && let Some(cut) = it.region.cut(axis, &self.whole)
            {
                best = Some((rank, (axis, cut)));
            }
            axis += 1;
        }
        Some(best?.1)
    }

    fn bound(&self, region: Region, known: [f64; 2], cuts: [u16; MOST_VARIABLES]) -> Result<Bounded, Fault> {
        let (mut region, (mut h, mut changes)) = (region, self.enclose(&region)?);
        if h[1].min(known[1]) == INFINITY
            && let Some(trimmed) = self.trimmed(&region)
            && let inside = self.enclose(&trimmed)?
            && inside.0[1] < INFINITY
        {
            (region, (h, changes)) = (trimmed, inside);
        }
        let cap = h[1].min(known[1]);
        let (floor, cap) = (h[0].max(known[0]).min(cap), if cap < LOG_ZERO { -INFINITY } else { cap });
        let floor_share = if cap.is_finite() { exp(floor - cap) } else { 0.0 };
        let (rim, log_volume) = (self.rim(&region), region.log_volume());
        Ok(Bounded { region, floor, cap, floor_share, rim, log_volume, changes, cuts })
    }

    /// Bounds on h, from its enclosure and from the mean value theorem, and its change along each side.
    fn enclose(&self, region: &Region) -> Result<([f64; 2], [f64; MOST_VARIABLES]), Fault> {
        let (count, ranges, centre) = (region.count, region.ranges(), region.centre());
        let outputs = self.target.enclose(Group::Slopes, &ranges[..count]);
        let (h, mut changes, mut spread, mut i) = (outputs[0], [0.0; MOST_VARIABLES], 0.0, 0);
        while i < count {
            let [lo, hi] = region.sides[i];
            let reach = (hi - centre[i]).max(centre[i] - lo);
            let change = outputs[i + 1].magnitude().hi * reach;
            changes[i] =
                if change < UNBOUNDED && outputs[i + 1].is_regular() { 2.0 * change } else { INFINITY };
            spread += 0.5 * changes[i];
            i += 1;
        }
        let mut bounds = [if h.is_defined() { h.lo } else { -INFINITY }, h.hi];
        let is_smooth = h.is_regular() && spread < h.width();
        if is_smooth || !h.is_defined() {
            let middle = self.target.h_over(&each(&centre[..count], Interval::point)[..count]);
            if middle.is_empty() {
                return Err(Trouble::Undefined.at(&centre[..count]).into());
            } else if is_smooth && middle.is_regular() {
                let spread = spread * (1.0 + 16.0 * f64::EPSILON);
                let by_slopes = middle + Interval::new(-spread, spread);
                bounds = [bounds[0].max(by_slopes.lo), bounds[1].min(by_slopes.hi)];
            }
        }
        Ok((bounds, changes))
    }

    /// An end of the support, moved in by a share of its size.
    fn inset(&self, axis: usize, side: usize, share: f64) -> f64 {
        let end = self.whole.sides[axis][side];
        if side == 0 { end + share * end.abs() } else { end - share * end.abs() }
    }

    /// The box without the last floats at the ends of the support, if it has any.
    fn trimmed(&self, region: &Region) -> Option<Region> {
        let mut trimmed = *region;
        for axis in 0..region.count {
            let [lo, hi] = region.sides[axis];
            trimmed.sides[axis] = [lo.max(self.inset(axis, 0, TRIM)), hi.min(self.inset(axis, 1, TRIM))];
        }
        let is_left = (0..region.count).all(|axis| trimmed.width(axis) > 0.0);
        (is_left && trimmed.sides != region.sides).then_some(trimmed)
    }

    fn rim(&self, region: &Region) -> f64 {
        let far_rim = if self.target.numbers().single { f32::MAX.into() } else { FAR_RIM };
        let (mut share, mut axis) = (0.0, 0);
        while axis < region.count {
            let ([lo, hi], mut length) = (region.sides[axis], 0.0);
            let [near, far] = sizes([lo, hi]);
            if far > far_rim {
                length += 2.0 * (far - far_rim);
            }
            if near < NEAR_RIM {
                length += 2.0 * NEAR_RIM;
            }
            if lo == self.inset(axis, 0, TRIM) {
                length += END_RIM * lo.abs();
            }
            if hi == self.inset(axis, 1, TRIM) {
                length += END_RIM * hi.abs();
            }
            share += length / (hi - lo);
            axis += 1;
        }
        share.min(1.0)
    }
}
