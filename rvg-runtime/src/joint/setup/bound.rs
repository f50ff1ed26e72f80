//! The floor and the cap of one box, and the axis along which a cut would help most.

use crate::error::{Fault, MOST_VARIABLES, Trouble};
use crate::joint::axes::{Axes, Shear};
use crate::joint::model::{Group, Target, each, may_cancel};
use crate::joint::region::{NEAREST, Region, VAST, sizes};
use crate::model::LOG_ZERO;
use crate::number::math::{exp, ln, sqrt};
use crate::number::{Interval, ShortArray};
use core::cell::Cell;
use core::f64::consts::LN_2;

const INFINITY: f64 = f64::INFINITY;

/// The rim is the last stretch before what boxes leave out: the far end of the floats, their near end at zero, and the
/// few at an end of the support where the density has no bound. Its mass must be shown to be negligible.
pub const FAR_RIM: f64 = 1e290;
const NEAR_RIM: f64 = 1e-290;
/// The part of such an end that is left out, and the part that is its rim.
const TRIM: f64 = 16.0 * f64::EPSILON;
const END_RIM: f64 = 64.0 * f64::EPSILON;
/// Mass in the rim counts for so many times that between a floor and a cap.
const RIM_WEIGHT: f64 = 1e10;
/// A change in h along a side that is larger than this says only that it has no bound.
const UNBOUNDED: f64 = 1e100;
/// Until each side has had about so many cuts, points help to choose among those.
const PROBED_CUTS: u32 = 4;
/// A fall in the cap that shows which part of a box it came from.
const LOG_DROP: f64 = 5.0;
/// A plane is tried where h rises by this much from the centre to a corner, and its bounds are then right to this.
const LEAST_TILT: f64 = 1e-3;
const MOST_TILT: f64 = 3.0;
const TILT_ROUNDING: f64 = 1e-10;
/// A floor that is further under its cap than this gains nothing.
const LOG_NO_FLOOR: f64 = -50.0;

#[derive(Clone, Copy)]
pub struct Bounded {
    pub region: Region,
    /// The plane that the floor and the cap are multiples of, and the logarithm of the cap at the centre.
    pub tilts: [f64; MOST_VARIABLES],
    pub cap: f64,
    /// The floor of the density as a share of its cap.
    pub floor_share: f64,
    /// The share of its volume that is in the rim, or more.
    pub rim: f64,
    log_volume: f64,
    /// The bounds on h, which hold for its halves too.
    known: [f64; 2],
    /// How much of the gap between floor and cap each side accounts for.
    changes: [f64; MOST_VARIABLES],
    /// How often each side has been cut by its change.
    cuts: [u16; MOST_VARIABLES],
}

/// What is known of h over a box.
struct Enclosed {
    bounds: [f64; 2],
    /// How much it may change along each side.
    changes: [f64; MOST_VARIABLES],
    /// If it is smooth there.
    tangent: Option<Tangent>,
}

/// h is within `level` of Σ `rises`ᵢ·sᵢ, where each sᵢ runs from −1 to 1.
struct Tangent {
    level: Interval,
    rises: [f64; MOST_VARIABLES],
    /// How much of the width of `level` comes from each side.
    doubts: [f64; MOST_VARIABLES],
}

impl Tangent {
    /// The box with its floor and its cap tilted, if that brings them closer.
    ///
    /// With t = Σ risesᵢ·sᵢ from −T to T and k = tanh(T) / T, the ratio of eᵗ to the plane 1 + k·t is at most cosh T, at
    /// either end, and at least e^(1 − 1/k) / k.
    fn tilted(&self, level: Bounded) -> Bounded {
        let [a, b, c, d] = self.rises;
        let reach = a.abs() + b.abs() + c.abs() + d.abs();
        if !(reach > LEAST_TILT && reach < MOST_TILT) {
            return level;
        }
        let (up, down) = (exp(reach), exp(-reach));
        let k = (up - down) / (up + down) / reach;
        let cap = self.level.hi + ln(0.5 * (up + down)) + TILT_ROUNDING;
        let floor_share = exp(self.level.lo + 1.0 - 1.0 / k - TILT_ROUNDING - cap) / k;
        if !(exp(cap - level.cap) * (1.0 - floor_share) < 1.0 - level.floor_share) {
            return level;
        }
        let (mut tilted, mut i) = (Bounded { cap, floor_share, ..level }, 0);
        while i < MOST_VARIABLES {
            (tilted.tilts[i], tilted.changes[i]) =
                (k * self.rises[i], 2.0 * self.doubts[i] + 0.5 * reach * self.rises[i].abs());
            i += 1;
        }
        tilted
    }
}

/// What bounds the boxes of one definition.
pub struct Bounder<'a> {
    pub target: &'a dyn Target,
    pub axes: Axes<'a>,
    /// The coordinates of the support, or of a box around it.
    pub whole: Region,
    /// Whether floats at an end have been left out for want of a bound, so that nothing is proved of their mass.
    pub has_trimmed: Cell<bool>,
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

    /// Whether its bounds are so far apart that they show nothing but terms which have yet to cancel.
    pub fn is_loose(&self) -> bool {
        self.known[0] < -UNBOUNDED && self.known[1] > UNBOUNDED
    }

    pub fn is_far(&self) -> bool {
        self.region.sides.iter().any(|&side| sizes(side)[1] > 1e100)
    }

    /// A side so far out that terms which should cancel along it raise the cap by more than the `vast` one could.
    fn cancelling(&self, vast: usize) -> Option<usize> {
        let least = VAST * sizes(self.region.sides[vast])[1];
        if !(self.cap > least && self.cap < INFINITY) {
            return None;
        }
        (0..self.region.count).find(|&axis| {
            let [near, far] = sizes(self.region.sides[axis]);
            far > least && far > 1.25 * near
        })
    }

    pub fn blame(&self, trouble: Trouble) -> Fault {
        let point = self.region.centre().mapped(|x| if x.abs() < NEAR_RIM { 0.0 } else { x });
        trouble.at(&point[..self.region.count]).into()
    }
}

// Plain loops, because the macro runs this unoptimised.
impl<'a> Bounder<'a> {
    pub fn new(target: &'a dyn Target, shear: Shear<'a>) -> Self {
        let (axes, outline) = (Axes { height: target, shear }, target.numbers());
        let (mut sides, mut ranges) = (outline.support, [Interval::ENTIRE; MOST_VARIABLES]);
        for axis in 0..outline.count {
            ranges[axis] = Interval::new(sides[axis][0], sides[axis][1]);
            let own = axes.shift(axis, &ranges).map_or(ranges[axis], |shift| ranges[axis] - shift);
            sides[axis] = [own.lo, own.hi];
        }
        Self { target, axes, whole: Region::within(&sides[..outline.count]), has_trimmed: false.into() }
    }

    /// A box that is no half of another.
    pub fn first(&self, region: Region) -> Result<Bounded, Fault> {
        self.bound(region, [-INFINITY, INFINITY], [0; MOST_VARIABLES])
    }

    /// The halves of a box, unless it is too small to cut.
    pub fn halves(&self, parent: &Bounded) -> Result<Option<[Bounded; 2]>, Fault> {
        let by_scale = self.by_scale(parent)?;
        let Some((axis, cut)) = by_scale.or_else(|| self.by_change(parent)) else { return Ok(None) };
        let ([first, second], mut cuts) = (parent.region.halves(axis, cut), parent.cuts);
        cuts[axis] = cuts[axis].saturating_add(by_scale.is_none().into());
        Ok(Some([self.bound(first, parent.known, cuts)?, self.bound(second, parent.known, cuts)?]))
    }

    /// A cut of a side that spans many powers of ten, outwards or in towards zero. These come first, since every cut of
    /// another side would need them all again.
    fn by_scale(&self, it: &Bounded) -> Result<Option<(usize, f64)>, Fault> {
        let cut = |axis: usize| Some((axis, it.region.cut(axis, &self.whole)?));
        if let Some((vast, at)) = it.region.vast_axis(u8::MAX).and_then(cut) {
            return Ok(match it.cancelling(vast) {
                Some(axis) if self.outer_cap(it, vast, at)? > 0.5 * it.cap => cut(axis),
                _ => Some((vast, at)),
            });
        }
        let (mut best, mut most, mut axis) = (None, VAST, 0);
        while axis < it.region.count {
            let [near, far] = sizes(it.region.sides[axis]);
            let span = far / near.max(NEAREST);
            if it.changes[axis] > VAST
                && span > most
                && let Some((_, at)) = cut(axis)
                && let Some(at) = if near > 0.0 { Some(at) } else { self.towards_zero(it, axis, at)? }
            {
                (best, most) = (Some((axis, at)), span);
            }
            axis += 1;
        }
        Ok(best)
    }

    /// The bound on h over the half of a box that is further from zero.
    fn outer_cap(&self, it: &Bounded, axis: usize, cut: f64) -> Result<f64, Fault> {
        Ok(self.enclose(&it.region.halves(axis, cut)[usize::from(cut > 0.0)])?.bounds[1])
    }

    /// The cut of a side that ends at zero, if it is that end which keeps the cap up.
    fn towards_zero(&self, it: &Bounded, axis: usize, usual: f64) -> Result<Option<f64>, Fault> {
        if usual == 0.0 || !(self.outer_cap(it, axis, usual)? < it.known[1] - LOG_DROP) {
            return Ok(None);
        }
        // Where points show a pole, half of its powers of ten go at once. Short steps multiply when several poles meet.
        let [nearest, middle] =
            [NEAREST, sqrt(usual.abs()) * sqrt(NEAREST)].mapped(|size| size.copysign(usual));
        let is_pole =
            self.h_along(&it.region, axis, nearest) > self.h_along(&it.region, axis, middle) + LOG_DROP;
        Ok(Some(if is_pole { middle } else { usual }))
    }

    /// h at the centre of a box, but for one coordinate.
    fn h_along(&self, region: &Region, axis: usize, coordinate: f64) -> f64 {
        let mut point = region.centre();
        point[axis] = coordinate;
        self.axes.h(&point[..region.count])
    }

    /// A cut of the side along which h is least known.
    fn by_change(&self, it: &Bounded) -> Option<(usize, f64)> {
        // An axis whose slope is never bounded must not keep the others from being cut.
        let depth: u32 = it.cuts.iter().map(|&cuts| u32::from(cuts)).sum();
        let yields = depth % 4 == 3 && it.cap < INFINITY;
        let (mut best, mut axis) = (None, 0);
        while axis < it.region.count {
            let change = if yields && it.changes[axis] == INFINITY { 1.0 } else { it.changes[axis] };
            let is_blind = it.changes[axis] == INFINITY && depth < PROBED_CUTS * it.region.count as u32;
            let rank =
                (change, if is_blind { self.felt(&it.region, axis) } else { 0.0 } - f64::from(it.cuts[axis]));
            if best.is_none_or(|(most, _)| rank > most)
                && let Some(cut) = it.region.cut(axis, &self.whole)
            {
                best = Some((rank, (axis, cut)));
            }
            axis += 1;
        }
        Some(best?.1)
    }

    /// How many halvings of a side its points show to be worth making, where its slope has no bound to go by.
    fn felt(&self, region: &Region, axis: usize) -> f64 {
        let at = |share: f64| self.h_along(region, axis, region.centre()[axis] + share * region.width(axis));
        let change = (at(0.25) - at(-0.25)).abs();
        if change.is_nan() { 0.0 } else { (ln(1.0 + change) / LN_2).min(10.0) }
    }

    fn bound(
        &self,
        mut region: Region,
        known: [f64; 2],
        cuts: [u16; MOST_VARIABLES],
    ) -> Result<Bounded, Fault> {
        let mut h = self.enclose(&region)?;
        if h.bounds[1].min(known[1]) == INFINITY
            && self.axes.shear.is_none()
            && let Some(trimmed) = self.trimmed(&region)
            && let inside = self.enclose(&trimmed)?
            && inside.bounds[1] < INFINITY
        {
            (region, h) = (trimmed, inside);
            self.has_trimmed.set(true);
        }
        let cap = h.bounds[1].min(known[1]);
        let (floor, cap) = (h.bounds[0].max(known[0]).min(cap), if cap < LOG_ZERO { -INFINITY } else { cap });
        let level = Bounded {
            region,
            tilts: [0.0; MOST_VARIABLES],
            cap,
            floor_share: if floor - cap > LOG_NO_FLOOR { exp(floor - cap) } else { 0.0 },
            rim: self.rim(&region),
            log_volume: region.log_volume(),
            known: [floor, cap],
            changes: h.changes,
            cuts,
        };
        Ok(h.tangent.map_or(level, |tangent| tangent.tilted(level)))
    }

    /// By its enclosure, and by the mean value theorem.
    fn enclose(&self, region: &Region) -> Result<Enclosed, Fault> {
        let (count, ranges, centre) = (region.count, region.ranges(), region.centre());
        let group = if self.axes.shear.is_some() { Group::Sheared } else { Group::Slopes };
        let (mut inputs, mut i) = ([Interval::ENTIRE; 2 * MOST_VARIABLES], 0);
        while i < count {
            // The centre is rounded, and so is the place of a draw.
            let half = 0.5 * region.width(i);
            let reach = half + 4.0 * f64::EPSILON * (centre[i].abs() + half) + f64::MIN_POSITIVE;
            (inputs[i], inputs[count + i]) = (ranges[i], Interval::point(reach));
            i += 1;
        }
        let outputs = self.target.enclose(group, &inputs[..2 * count]);
        let [mut changes, mut rises, mut doubts] = [[0.0; MOST_VARIABLES]; 3];
        let (h, mut spread, mut doubt, mut i) = (outputs[0], 0.0, 0.0, 0);
        while i < count {
            let (rise, slip) = (outputs[i + 1], 1.0 - 0.5 * region.width(i) / inputs[count + i].hi);
            let change = if rise.is_regular() { rise.magnitude().hi } else { INFINITY };
            changes[i] = if change < UNBOUNDED { 2.0 * change } else { INFINITY };
            (rises[i], doubts[i]) = (rise.middle(), 0.5 * (rise.hi - rise.lo) + 2.0 * change * slip);
            (spread, doubt) = (spread + change, doubt + doubts[i]);
            i += 1;
        }
        let mut found = Enclosed {
            bounds: [if h.is_defined() { h.lo } else { -INFINITY }, h.hi],
            changes,
            tangent: None,
        };
        if self.axes.shear.is_some() && !matches!(self.axes.variables(&ranges[..count]), Some((_, true))) {
            // It reaches outside the support.
            found.bounds = [-INFINITY, h.hi.min(self.axes.h_over(&ranges[..count]).hi)];
            found.changes = [INFINITY; MOST_VARIABLES];
            return Ok(found);
        }
        let is_smooth = h.is_regular() && spread < INFINITY && doubt < h.width();
        if is_smooth || !h.is_defined() {
            let middle = self.axes.h_over(&each(&centre[..count], Interval::point)[..count]);
            if middle.is_empty() {
                return Err(self.axes.blame(Trouble::Undefined, &centre[..count]));
            } else if is_smooth && middle.is_regular() {
                let by_slopes = middle + Interval::new(-spread, spread);
                found.bounds = [h.lo.max(by_slopes.lo), h.hi.min(by_slopes.hi)];
                found.tangent = Some(Tangent { level: middle + Interval::new(-doubt, doubt), rises, doubts });
            }
        }
        if h.is_regular() && may_cancel(found.bounds) {
            found.bounds[1] = found.bounds[1].min(self.on_face(region, &outputs[1..])?);
        }
        Ok(found)
    }

    /// A cap from the face of a box that h rises towards, along each axis where its slope keeps one sign. Where terms
    /// cancel, that clears a whole wedge beside a ridge at once.
    fn on_face(&self, region: &Region, slopes: &[Interval]) -> Result<f64, Fault> {
        let (mut face, ranges) = (*region, region.ranges());
        for axis in 0..region.count {
            let slope = slopes[axis];
            if slope.is_regular() && slope.is_bounded() && slope.side() != 0.0 {
                face.sides[axis] = [if slope.side() > 0.0 { ranges[axis].hi } else { ranges[axis].lo }; 2];
            }
        }
        Ok(if face.sides == region.sides { INFINITY } else { self.enclose(&face)?.bounds[1] })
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
        if self.axes.shear.is_some()
            && let Some((variables, _)) = self.axes.variables(&region.ranges()[..region.count])
            && variables.iter().any(|range| range.magnitude().hi > far_rim)
        {
            return 1.0;
        }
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
