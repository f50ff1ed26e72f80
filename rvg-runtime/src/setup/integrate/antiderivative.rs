//! Tabulates an integral outwards from its fixed limit, with a proved bound on the error.
//!
//! On each panel the integrand is interpolated at Gauss's five nodes. Enclosures of it and of its first two
//! derivatives show how near it is to some parabola, which both the rule and the interpolation get right. The true
//! error is far smaller than that bound wherever the integrand is smooth.

use super::integrand::Integrand;
use crate::draw::antiderivative::{Head, Panel, TERMS};
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::model::Meter;
use crate::number::floats::{last_where, rough_ln, split, ulp};
use crate::number::gauss::{NODES, WEIGHTS};
use crate::number::math::{ceil, exp, ln};
use crate::number::{Interval, Real, ShortArray, Wide, interpolating};
use crate::setup::search::bisection::TINY;
use alloc::vec::Vec;

const INFINITY: f64 = f64::INFINITY;
/// The proved relative error at ordinary sizes, and the most that it is relaxed to.
const TOLERANCE: [f64; 2] = [1e-6, 5e-4];
/// A panel may also be wrong by the tolerance times this share of the integral so far.
const SHARE_OF_TOTAL: f64 = 1e-3;
/// Sizes within e to the ± this are ordinary. Beyond, the tolerance grows with the cube of the logarithm.
const ORDINARY: f64 = 4.0;
/// Beyond e to the ± this, a panel only bounds the integral. A density with mass there is refused.
const REMOTE: f64 = 90.0;
/// The most that the ends of such a panel, or the bounds on its integrand, may differ by.
const CRUDE_RATIO: f64 = 1e5;
/// Past this many inexact panels the tolerance is relaxed, and past that many they only bound the integral.
const CROWDS: [f64; 2] = [1500.0, 20_000.0];
/// The table ends after this many halvings, and this many more for each knot.
const MOST_STEPS: [f64; 2] = [200_000.0, 16.0];
/// Finding a jump or a kink that is no knot is as much work as this many panels.
const PANELS_PER_BREAK: f64 = 4.0;
/// One more than the Lebesgue constant of the nodes.
const INTERPOLATION_LOSS: f64 = 4.75;
/// A cumulative hazard of this leaves a share of 4e-44, and its table ends there. A few floats before a pole,
/// which no one outlives, a share of 1e-6 is left out instead.
const LAST_SURVIVOR: [f64; 2] = [100.0, 13.8];
/// Between these cumulative hazards survivors are few but still count. So that a table of many seasons gets through
/// them, it may have three times the panels, and its tolerance grows by e for every two, up to [`LOOSEST`].
const FEW_SURVIVORS: [f64; 2] = [8.0, 30.0];
const LOOSEST: f64 = 0.05;
/// Over more seasons than this, floats would not tell their parts apart.
const MOST_SEASONS: f64 = 1e11;

impl Integrand<'_> {
    /// The words of an [`Antiderivative`](crate::Antiderivative) that is zero at `fixed`, for limits in `range`. It
    /// ends early where the integrand is undefined or not integrable.
    pub fn words(self, fixed: f64, range: [f64; 2]) -> Result<Vec<f64>, Fault> {
        // What is undefined ends the table.
        let (meter, nothing) = (Meter::new(self.cost, self.knots), Wide::of(f64::NAN));
        let metered = Integrand {
            value: &|t| if meter.allows::<Wide>(self.cost.height) { (self.value)(t) } else { nothing },
            derivatives: &|t| {
                if meter.allows::<Wide>(self.cost.slope) { (self.derivatives)(t) } else { [nothing; 3] }
            },
            ..self
        };
        meter.judge(metered.marched(fixed, range))
    }

    fn marched(self, fixed: f64, range: [f64; 2]) -> Result<Vec<f64>, Fault> {
        let ends = [range[0].min(fixed), range[1].max(fixed)].mapped(|end| end.clamp(f64::MIN, f64::MAX));
        let start = fixed.clamp(f64::MIN, f64::MAX);
        let (mut panels, mut head) = (
            Vec::new(),
            Head { reach: [start; 2], beyond: [0.0; 2], horizon: f64::MAX, period: INFINITY, monotone: true },
        );
        for side in (0..2).filter(|&side| !start.is_nan() && ends[side] != start) {
            let mut march = March::new(self, ends);
            if fixed.is_infinite() {
                let rest = -self.beyond(start);
                if !Interval::from(rest).is_bounded() {
                    continue;
                }
                march.total = rest * Interval::new(0.0, 2.0).into();
            }
            // Floats must resolve a season, or rounding would shift the later ones.
            let repeats = side == 1 && start + self.period < ends[1] && self.period > 1e-6 * start.abs();
            let last = if repeats { march.first_season(start) } else { ends[side] };
            let mut is_extinct = march.run(start, last);
            head.reach[side] = march.panels.last().map_or(start, |panel| panel.end);
            if repeats && !is_extinct && head.reach[side] == last {
                let seasons = ceil(LAST_SURVIVOR[0] / Interval::from(march.total).lo.max(0.0));
                if seasons > MOST_SEASONS && Interval::from(march.total).hi > TINY {
                    return Err(Fault::LooseIntegral { x: last });
                }
                let horizon = start + seasons * self.period;
                (head.period, head.reach[side], is_extinct) =
                    (self.period, horizon.min(ends[1]), horizon < ends[1]);
            }
            if is_extinct {
                head.horizon = head.reach[side];
            }
            if head.reach[side].abs() == f64::MAX {
                let rest = Interval::from(self.beyond(head.reach[side]));
                head.beyond[side] = if rest.is_bounded() { rest.middle() } else { rest.side() * INFINITY };
            }
            if side == 0 {
                march.panels.reverse();
            }
            panels.append(&mut march.panels);
        }
        if panels.is_empty() && ends[0] != ends[1] {
            return Err(Fault::Diverges { x: fixed });
        }
        let slope = |panel: &Panel| {
            Interval::new(panel.rate[0], panel.rate[1]).scale((panel.end - panel.start).signum())
        };
        head.monotone =
            panels.iter().all(|p| slope(p).lo >= 0.0) || panels.iter().all(|p| slope(p).hi <= 0.0);
        let mut words = Vec::new();
        head.append_to(&mut words);
        panels.iter().for_each(|panel| panel.append_to(&mut words));
        Ok(words)
    }

    /// The integral from the last float onwards.
    fn beyond(self, edge: f64) -> Wide {
        self.as_power_law([edge, edge / 256.0].mapped(|t| (self.value)(Wide::of(t)).scale(t)))
    }

    /// The integral over a stretch that floats cannot resolve, if the integrand goes on as the power that leads up
    /// to it. `masses` are the integrand times the distance, at the edge of the stretch and 256 times as far out.
    fn as_power_law(self, masses: [Wide; 2]) -> Wide {
        let [near, far] = masses.mapped(|mass| Interval::from(mass.ln_abs()).hi);
        let power = (far - near) / ln(256.0);
        if near < -1e4 {
            masses[0]
        } else if power > 1e-3 {
            masses[0].scale(1.0 / power)
        } else {
            masses[0] * Interval::new(f64::MAX, INFINITY).into() * Wide::of(f64::MAX)
        }
    }
}

/// The panels on one side of the fixed limit.
struct March<'a> {
    integrand: Integrand<'a>,
    panels: Vec<Panel>,
    /// The integral so far.
    total: Wide,
    /// Roughly that of |integrand|.
    travelled: f64,
    /// The logarithms of the ordinary sizes of a limit, and of the integral.
    ordinary: [[f64; 2]; 2],
    inexact: f64,
    /// The least integral that errors are measured against.
    unit: f64,
}

impl<'a> March<'a> {
    fn new(integrand: Integrand<'a>, ends: [f64; 2]) -> Self {
        let sizes = ends.mapped(f64::abs).mapped(|size| if size < 1e300 && size > TINY { size } else { 0.0 });
        let scale = Some(sizes[0].max(sizes[1])).filter(|&size| size > 0.0).unwrap_or(1.0);
        let inside = (0.7 * scale).clamp(ends[0], ends[1]);
        let mass = Interval::from((integrand.value)(Wide::of(inside))).magnitude().hi * scale;
        let mass = if mass > TINY && mass < INFINITY { ln(mass) } else { 0.0 };
        let is_bounded = ends[1] - ends[0] < 1e300;
        let unit = if is_bounded { ln(scale) } else { 0.0 };
        let ordinary = [[ln(scale).min(unit), ln(scale).max(unit)], [mass.min(0.0), mass.max(0.0)]];
        let unit = f64::from(u8::from(integrand.is_hazard));
        Self {
            integrand,
            panels: Vec::new(),
            total: Wide::of(0.0),
            travelled: 0.0,
            ordinary,
            inexact: 0.0,
            unit,
        }
    }

    /// The end of the first season. Its error is repeated in every other, so it must be small beside its own integral.
    fn first_season(&mut self, start: f64) -> f64 {
        let Integrand { value, period, .. } = self.integrand;
        let heights = NODES.map(|node| Interval::from(value(Wide::of(start + node * period))).magnitude().lo);
        self.unit = self.unit.min(period * heights.into_iter().fold(0.0, f64::max));
        start + period
    }

    /// Says whether it stopped for want of survivors.
    fn run(&mut self, mut start: f64, last: f64) -> bool {
        let mut ends = alloc::vec![last];
        if start.min(last) < 0.0 && start.max(last) > 0.0 {
            ends.push(0.0);
        }
        let (mut steps, mut knots) =
            (MOST_STEPS[0] + MOST_STEPS[1] * self.integrand.knots, self.integrand.knots);
        while let Some(&end) = ends.last().filter(|_| steps > 0.0) {
            let range = between(start, end);
            let middle =
                split(range.lo, range.hi).filter(|&t| range.width() > 16.0 * ulp(t).max(f64::MIN_POSITIVE));
            let derivatives = (self.integrand.derivatives)(range.into());
            let value = Interval::from(derivatives[0]);
            if value.is_empty() {
                return false;
            }
            match middle {
                Some(_) if value.is_defined() && self.try_panel(start, end, derivatives) => {}
                Some(middle) => {
                    let found = self.first_break([start, middle, end], derivatives);
                    knots -= f64::from(u8::from(found.is_some()));
                    self.inexact += if found.is_some() && knots < 0.0 { PANELS_PER_BREAK } else { 0.0 };
                    match found {
                        Some([near, far]) => {
                            ends.extend([far, near].into_iter().filter(|&place| place != end))
                        }
                        None => ends.push(middle),
                    }
                    steps -= 1.0;
                    continue;
                }
                None if self.leaf(start, end, derivatives[0]) => {}
                None if self.has_hazard_above(LAST_SURVIVOR[1]) => return true,
                // The integral has a pole at the last limit, which the density may yet tame.
                None if end == last && !self.panels.is_empty() => {
                    self.bound(start, end, derivatives[0] * Wide::of(end - start))
                }
                None => return false,
            }
            if self.has_hazard_above(LAST_SURVIVOR[0]) {
                return true;
            }
            start = end;
            ends.pop();
        }
        false
    }

    /// Whether there are too many panels for more that are accurate.
    fn is_full(&self) -> bool {
        let has_survivors = self.integrand.is_hazard && self.travelled < FEW_SURVIVORS[1];
        self.inexact > CROWDS[1] * if has_survivors { 3.0 } else { 1.0 }
    }

    fn has_hazard_above(&self, total: f64) -> bool {
        self.integrand.is_hazard && Interval::from(self.total).lo > total
    }

    /// The two sides of the first jump or kink, if that is what spoils a panel. Halving would take dozens of panels.
    fn first_break(&self, [start, middle, end]: [f64; 3], derivatives: [Wide; 3]) -> Option<[f64; 2]> {
        let is_smooth = |a: f64, b: f64| {
            Interval::from((self.integrand.derivatives)(between(a, b).into())[2]).is_bounded()
        };
        let [value, _, curve] = derivatives.mapped(Interval::from);
        let (sign, range) = ((end - start).signum(), between(start, end).magnitude());
        if curve.is_bounded() || !(value.is_bounded() && value.is_regular()) || range.hi > 4.0 * range.lo {
            return None;
        }
        // Where there are many, halving sorts them out in far fewer passes over them.
        is_smooth(start, middle).then_some(())?;
        let near = sign * last_where(sign * middle, sign * end, |t| is_smooth(start, sign * t));
        let far = near + sign * 12.0 * ulp(near);
        if sign * far >= sign * end {
            return Some([near, end]);
        }
        is_smooth(far, far + 1e-9 * (end - far)).then_some([near, far])
    }

    /// How many powers of e a panel is from the ordinary sizes.
    fn remoteness(&self, range: Interval, mass: Interval) -> f64 {
        let outside = |[least, most]: [f64; 2], size: Interval| {
            (rough_ln(size.lo) - most).max(least - rough_ln(size.hi))
        };
        let total = mass.magnitude() + Interval::point(self.travelled.min(f64::MAX));
        outside(self.ordinary[0], range.magnitude()).max(0.5 * outside(self.ordinary[1], total)).max(0.0)
    }

    /// Adds a panel if it is accurate enough.
    fn try_panel(&mut self, start: f64, end: f64, [value, slope, curve]: [Wide; 3]) -> bool {
        let (range, width) = (between(start, end), Wide::of(end) - Wide::of(start));
        let rate = value * width;
        let (bounds, size) = (Interval::from(rate), range.magnitude());
        // How far the integrand may be from a constant, a line and a parabola, times the width.
        let spreads = [rate, slope * width * width, curve * width * width * width].mapped(|part| {
            let part = Interval::from(part);
            if part.is_bounded() && (part.is_regular() && bounds.is_regular()) {
                part.width()
            } else {
                INFINITY
            }
        });
        let distance = (0.5 * bounds.width()).min(0.25 * spreads[1]).min(spreads[2] / 16.0);
        let truncation = bounds.width().min(0.27 * spreads[1]).min(spreads[2] / 24.0) * 1.001;

        let is_hazard = self.integrand.is_hazard;
        let remoteness = if is_hazard { 0.0 } else { self.remoteness(range, bounds) };
        let relaxed =
            if is_hazard { exp(0.25 * self.travelled) } else { (remoteness / ORDINARY).max(1.0).pow(3.0) };
        let crowding = (self.inexact / CROWDS[0]).max(1.0).pow(3.0);
        let is_thin = is_hazard && self.travelled > FEW_SURVIVORS[0] && self.inexact > 0.25 * CROWDS[1];
        let thinning = if is_thin { exp(0.5 * (self.travelled - FEW_SURVIVORS[0])) } else { 1.0 };
        let tolerance = (TOLERANCE[0] * relaxed * crowding).min(TOLERANCE[1] * thinning).min(LOOSEST);
        let total = self.travelled.max(self.unit);
        let allowed = tolerance * (bounds.magnitude().lo + SHARE_OF_TOTAL * total);
        let rounding = 1e-12 * bounds.magnitude().hi;
        // In a longer panel, the share of the way to a point near its start could underflow.
        let is_short = size.hi <= 1e100 * size.lo.max(1e-50);
        if is_short && bounds.is_bounded() && bounds.magnitude().hi > TINY {
            let noise = || self.node(start, end, 2).width();
            let is_noise = || {
                size.hi < 1.01 * size.lo
                    && truncation < 1e-3 * bounds.width().max(allowed)
                    && truncation <= noise()
            };
            if truncation + rounding <= allowed || is_noise() {
                self.inexact += f64::from(u8::from(truncation > rounding));
                self.interpolate(start, end, rate, [distance, truncation]);
                return true;
            }
        }
        let is_lost = bounds.magnitude().hi <= TINY || self.travelled > 1e300;
        let is_tame =
            bounds.is_bounded() && bounds.magnitude().hi <= CRUDE_RATIO * (bounds.magnitude().lo + total);
        let is_crude = match () {
            () if bounds.magnitude().hi == 0.0 => true,
            () if is_lost => {
                bounds.magnitude().hi <= TINY && (is_hazard || size.hi <= TINY)
                    || size.hi <= CRUDE_RATIO * size.lo
            }
            () if remoteness > REMOTE => {
                size.hi <= CRUDE_RATIO * size.lo
                    && (is_tame || bounds.is_bounded() && size.hi < 2.0 * size.lo)
            }
            () => self.is_full() && is_tame && size.hi <= 4.0 * size.lo,
        };
        if is_crude {
            self.bound(start, end, rate);
        }
        is_crude
    }

    /// Encloses the integrand at a node, times the width.
    fn node(&self, start: f64, end: f64, index: usize) -> Interval {
        let width = Interval::point(end) - Interval::point(start);
        let range = between(start, end);
        let place =
            (Interval::point(start) + width.scale(NODES[index]).scale(1.0)).within(range.lo, range.hi);
        ((self.integrand.value)(Interval::new(place.lo, place.hi).into()) * width.into()).into()
    }

    /// Adds a panel whose integrand is within `distance` of a parabola, so that the rule is off by `truncation`.
    fn interpolate(&mut self, start: f64, end: f64, rate: Wide, [distance, truncation]: [f64; 2]) {
        let bounds = Interval::from(rate);
        let nodes: [Interval; TERMS] =
            core::array::from_fn(|i| self.node(start, end, i).within(bounds.lo, bounds.hi));
        let noise = nodes.iter().map(|node| node.width()).fold(0.0, f64::max);
        let values = nodes.map(Interval::middle);
        let sum: f64 = values.iter().zip(WEIGHTS).map(|(value, weight)| value * weight).sum();
        let error = truncation + noise + 8.0 * f64::EPSILON * bounds.magnitude().hi;
        let stray = INTERPOLATION_LOSS * (distance + noise) + 1e-12 * bounds.magnitude().hi;
        let gain = Interval::new(sum - error, sum + error).within(bounds.lo, bounds.hi);
        self.push(Panel { terms: running_mean(values), stray, ..self.blank(start, end, rate) }, gain.into());
    }

    /// Adds a panel that is known only by the bounds on its integrand.
    fn bound(&mut self, start: f64, end: f64, rate: Wide) {
        self.push(self.blank(start, end, rate), rate);
    }

    /// Adds a panel that is a few floats wide, unless it holds a pole that is not integrable.
    fn leaf(&mut self, start: f64, end: f64, value: Wide) -> bool {
        let width = end - start;
        let mut rate = value * Wide::of(width).scale(1.0);
        if !Interval::from(rate).is_bounded() {
            // The pole may be at either end, so whichever side has the integrand stands for it.
            let from = |pole: f64, step: f64| {
                let mass =
                    |times: f64| (self.integrand.value)(Wide::of(pole + times * step)).scale(times * width);
                Some(self.integrand.as_power_law([mass(4.0), mass(1024.0)]))
                    .filter(|&rest| Interval::from(rest).is_defined())
            };
            let sides = if self.panels.is_empty() {
                [(start, width), (end, -width)]
            } else {
                [(end, -width), (start, width)]
            };
            match sides.into_iter().find_map(|(pole, step)| from(pole, step)) {
                Some(rest) if Interval::from(rest).is_bounded() => {
                    rate = rest * Interval::new(0.0, 2.0).into()
                }
                _ => return false,
            }
        }
        self.bound(start, end, rate);
        true
    }

    fn blank(&self, start: f64, end: f64, rate: Wide) -> Panel {
        let (base, bounds) = (Interval::from(self.total), Interval::from(rate));
        let log_most = Interval::from((self.total.abs() + rate.abs()).ln_abs()).hi;
        let terms = [bounds.middle(), 0.0, 0.0, 0.0, 0.0];
        Panel {
            start,
            end,
            base: [base.lo, base.hi],
            terms,
            stray: INFINITY,
            rate: [bounds.lo, bounds.hi],
            log_most,
        }
    }

    fn push(&mut self, panel: Panel, gain: Wide) {
        self.panels.push(panel);
        self.total = self.total + gain;
        self.travelled += Interval::from(gain).magnitude().lo;
    }
}

fn between(a: f64, b: f64) -> Interval {
    Interval::new(a.min(b), a.max(b))
}

/// The mean from 0 to s of the polynomial through values at the nodes, in powers of s.
fn running_mean(values: [f64; TERMS]) -> [f64; TERMS] {
    let terms = interpolating(&NODES, values, 0.0);
    core::array::from_fn(|power| terms[power] / (power + 1) as f64)
}
