//! Finds the top of a density with one mode, and points on its flanks, at any location and scale.

use super::bisection::{Outcome, Verdict, search};
use super::golden::golden_section;
use super::landmarks;
use crate::error::{Fault, Part};
use crate::model::formulas::{Curve, Slope};
use crate::model::log_function::LogFunction;
use crate::model::{Formula, LOG_ZERO, NOISE_LIMIT, Spec, Target};
use crate::number::floats::{split, ulp};
use crate::number::math::sqrt;

const INFINITY: f64 = f64::INFINITY;

/// Newton's method converges in a few steps or not at all, so after this many bisection takes over.
const NEWTON_STEPS: usize = 12;
/// What h may still gain near the mode: a normal's gains 0.125 from half a standard deviation away.
const NEAR_GAIN: f64 = 0.15;
/// And from 0.95 of one. A further step would cost more than the trials that it saves.
const REACH_GAIN: f64 = 0.45;
/// What it may gain at the mode: its own rounding.
const FULL_GAIN: f64 = 1e-15;
/// Bisection reaches any float in about 75 steps, so this leaves room for Newton's that fail.
const MOST_STEPS: usize = 200;
/// Only an h this large, or a mode [`HUGE_LEVER`] widths from 0, can round by as much as [`NOISE_LIMIT`].
const HUGE_H: f64 = 1e9;
/// Terms of h go with the square of the mode's distance from 0, so this about matches [`HUGE_H`].
const HUGE_LEVER: f64 = 1e4;
/// A density narrower than this many floats is a few atoms, not a curve.
const FEWEST_FLOATS: f64 = 16.0;
/// A slope that is NaN at so many heights is so everywhere, as where a parameter is infinite.
const MOST_SLOPELESS: usize = 8;
/// A relative change of h under this may be rounding, so it does not bracket the top.
const LEVEL: f64 = 1e-12;

/// h and its derivatives at x. A derivative that is not available is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: f64,
    pub h: f64,
    pub slope: f64,
    pub curve: f64,
}

impl Point {
    /// The same point. A plain copy would let a rare call write to its caller's point, which then lives in memory on
    /// every path.
    #[inline(always)]
    fn in_registers(self) -> Self {
        Self { x: self.x * 1.0, h: self.h * 1.0, slope: self.slope * 1.0, curve: self.curve * 1.0 }
    }
}

/// Evaluates a density, and counts how often. The way to the mode is generic, so that one draw can inline it.
pub struct Probe<'a, T: ?Sized = dyn Target + 'a> {
    concrete: &'a T,
    pub target: &'a dyn Target,
    pub spec: &'a Spec,
    pub evaluations: usize,
}

/// What lies to one side of the top.
#[derive(Clone, Copy)]
pub struct Flank {
    /// The point that was asked for, or else the farthest one that is higher.
    pub point: Option<Point>,
    /// Whether `point` is as low as was asked for.
    pub fell: bool,
    /// A point from which on the density is zero, if one was met.
    pub cliff: Option<f64>,
}

impl<'a, T: Target> Probe<'a, T> {
    #[inline]
    pub fn inlined(target: &'a T) -> Self {
        Self { concrete: target, target, spec: target.numbers(), evaluations: 0 }
    }
}

impl<'a, T: Target + ?Sized> Probe<'a, T> {
    #[inline(always)]
    pub fn at(&mut self, x: f64) -> Point {
        self.evaluations += 1;
        let plain: Curve<f64> = self.concrete.point(Formula::Curve, x).fields(x);
        let Curve { h, slope, curve } = if (plain.h + plain.slope).is_finite() || self.spec.is_opaque() {
            plain
        } else {
            self.target.rescued(Formula::Curve, x).fields(x)
        };
        Point { x, h, slope, curve }
    }

    /// h alone, which is not counted.
    #[inline(always)]
    pub fn h(&self, x: f64) -> f64 {
        self.concrete.h(x)
    }

    /// Runs rare work without inlining it.
    #[inline(always)]
    fn aside<R>(&mut self, work: impl FnOnce(&mut Probe) -> R) -> R {
        let mut probe = Probe::new(self.target);
        let result = work(&mut probe);
        self.evaluations += probe.evaluations;
        result
    }

    /// A point where the density is positive.
    #[inline(always)]
    pub fn foothold(&mut self) -> Result<Point, Fault> {
        let [lower, upper] = self.spec.support;
        let start = self.concrete.start_points();
        let amid_start = start.first().zip(start.last()).map(|(first, last)| 0.5 * first + 0.5 * last);
        let guess = match self.spec.mode.or(amid_start) {
            Some(mode) if mode > lower && mode < upper => mode,
            _ if lower < 0.0 && upper > 0.0 => 0.0,
            _ if upper == INFINITY => lower + (lower * 1e-6).max(1.0),
            _ if lower == -INFINITY => upper + (upper * 1e-6).min(-1.0),
            _ => lower + 0.5 * (upper - lower),
        };
        let point = self.at(self.spec.confine(guess));
        if self.is_usable(point) { Ok(point) } else { self.aside(|probe| probe.hunt_foothold()) }
    }

    #[inline]
    pub fn is_usable(&self, point: Point) -> bool {
        point.h.is_finite() && (point.slope.is_finite() || !self.spec.has_slope())
    }

    /// Climbs from `point` until h is within `gain` of its maximum. The first `newton` steps may trust the
    /// curvature, which is quick but can stop early; bisection on the sign of the slope cannot.
    #[inline(always)]
    pub fn climb(&mut self, mut point: Point, gain: f64, newton: usize) -> Point {
        if !self.spec.has_slope() {
            return self.aside(|probe| probe.climb_blind(point, gain)).in_registers();
        }
        let [lower, upper] = self.spec.support;
        let (mut left, mut right) = (lower, upper);
        for step in 0..MOST_STEPS {
            let (rising, steepness, trusted) = (point.slope > 0.0, point.slope.abs(), step < newton);
            (left, right) = if rising { (point.x, right) } else { (left, point.x) };
            if !(steepness * (right - left) > gain)
                || (trusted && steepness * steepness < -2.0 * gain * point.curve)
            {
                break;
            }
            let mut next = if trusted {
                self.newton_step(point, if rising { right == upper } else { left == lower }, gain)
            } else {
                f64::NAN
            };
            if !(next > left && next < right) {
                let Some(middle) = split(left.max(f64::MIN), right.min(f64::MAX)) else { break };
                next = middle;
            }
            let trial = self.at(next);
            if self.is_usable(trial) {
                point = trial;
            } else if trial.h > point.h {
                return self.aside(|probe| probe.climb_past_cusp(trial)).in_registers();
            } else {
                (left, right) = if rising { (left, next) } else { (next, right) };
            }
        }
        point
    }

    /// Near a finite end h often goes like a·ln(distance) + b·x, so Newton's method is applied to that model.
    #[inline(always)]
    fn newton_step(&self, point: Point, unexplored: bool, gain: f64) -> f64 {
        let ([lower, upper], sharpness, steepness) = (self.spec.support, -point.curve, point.slope.abs());
        let (end, ahead, behind) = if point.slope > 0.0 {
            (upper, upper - point.x, point.x - lower)
        } else {
            (lower, point.x - lower, upper - point.x)
        };
        if unexplored && ahead < INFINITY && !(steepness < 0.5 * ahead * sharpness) {
            let left_over =
                (ahead * ahead * sharpness / (steepness + ahead * sharpness)).max(0.5 * gain / steepness);
            return end - left_over.copysign(point.slope);
        }
        let eased = sharpness - steepness / behind;
        let sharpness = if ahead == INFINITY && eased > 0.0 { eased } else { sharpness };
        if sharpness > 0.0 { point.x + point.slope / sharpness } else { f64::NAN }
    }

    /// A point that is most likely within half a standard deviation of the mode.
    #[inline(always)]
    pub fn near_mode(&mut self) -> Result<Point, Fault> {
        let start = self.foothold()?;
        Ok(self.climb_near(start))
    }

    /// The same from `start`.
    #[inline(always)]
    pub fn climb_near(&mut self, start: Point) -> Point {
        self.climb(start, NEAR_GAIN, NEWTON_STEPS)
    }

    /// A point for the middle one of three tangents. A density on the whole line is seldom so skewed that one from a
    /// whole deviation away will not do.
    #[inline(always)]
    pub fn within_reach_of_mode(&mut self) -> Result<Point, Fault> {
        let start = self.foothold()?;
        let gain = if self.spec.support == [-INFINITY, INFINITY] { REACH_GAIN } else { NEAR_GAIN };
        Ok(self.climb(start, gain, NEWTON_STEPS))
    }

    /// The mode, to the resolution of h.
    pub fn mode(&mut self) -> Result<Point, Fault> {
        let start = self.foothold()?;
        let top = self.climb(start, FULL_GAIN, NEWTON_STEPS);
        // Curvature only suggests that the top is near. A slope that turns just ahead proves it.
        let ahead =
            self.spec.confine(top.x + (1e-13 / top.slope.abs()).max(2.0 * ulp(top.x)).copysign(top.slope));
        let turns =
            !(top.slope.abs() > 0.0) || ahead == top.x || !(self.at(ahead).slope * top.slope.signum() > 0.0);
        let mut top = if turns { top } else { self.climb(top, FULL_GAIN, 0) };
        // Beside a kink, each of the last two floats may gain more than rounding does.
        for _ in 0..2 {
            if top.slope.abs() * ulp(top.x) > LEVEL {
                let next = self.at(self.spec.confine(if top.slope > 0.0 {
                    top.x.next_up()
                } else {
                    top.x.next_down()
                }));
                top = if self.is_usable(next) && next.h > top.h { next } else { top };
            }
        }
        Ok(top)
    }

    /// Refuses a density whose `width` the floats do not resolve, or whose h is mostly rounding.
    #[inline]
    pub fn check_precision(&self, top: Point, width: f64) -> Result<(), Fault> {
        // Terms can only cancel visibly if h, or its change over the distance from 0, is huge.
        let lever = top.x / width;
        let suspect = top.h.abs() > HUGE_H || lever.abs() > HUGE_LEVER;
        if !(width > FEWEST_FLOATS * ulp(top.x))
            || (suspect && !(self.target.at(top.x).width() < NOISE_LIMIT))
        {
            return Err(Fault::Precision { x: top.x });
        }
        Ok(())
    }
}

impl<'a> Probe<'a> {
    #[inline]
    pub fn new(target: &'a dyn Target) -> Self {
        Self { concrete: target, target, spec: target.numbers(), evaluations: 0 }
    }

    #[cold]
    fn hunt_foothold(&mut self) -> Result<Point, Fault> {
        let (target, opaque) = (self.target, self.spec.is_opaque());
        let (mut found, mut undefined, mut slopeless) = (None, None, 0);
        let outcome = search(self.spec.interior(), 20_000, &mut |left, right, middle| {
            if slopeless > MOST_SLOPELESS {
                return Verdict::Fails(left);
            } else if !opaque && target.enclose::<Slope<_>>(left, right).h.hi < LOG_ZERO {
                return Verdict::Holds;
            }
            let point = self.at(middle.unwrap_or(left));
            if self.is_usable(point) {
                found = Some(point);
                return Verdict::Fails(point.x);
            }
            slopeless += usize::from(point.h.is_finite() && point.slope.is_nan());
            undefined = undefined.or(point.h.is_nan().then_some(point.x));
            Verdict::Open
        });
        if found.is_none() {
            landmarks::each(target, &mut |x| {
                found = found.or_else(|| Some(self.at(x)).filter(|&point| self.is_usable(point)))
            });
        }
        found.ok_or(match (outcome, undefined) {
            (Outcome::Undecided, Some(x)) => Fault::Undefined { part: Part::Density, x, valid: None },
            (Outcome::Undecided | Outcome::Refuted(_), _) if !opaque => {
                Fault::Precision { x: self.spec.confine(0.0) }
            }
            _ => Fault::ZeroDensity,
        })
    }

    /// Goes on from a height whose slope is infinite or undefined. That may be a kink on a flank, or an overflow, and a
    /// level tangent holds only at the very top.
    #[cold]
    fn climb_past_cusp(&mut self, cusp: Point) -> Point {
        let top = if cusp.h < INFINITY { self.climb_blind(cusp, FULL_GAIN) } else { cusp };
        Some(self.at(top.x)).filter(|&top| self.is_usable(top)).unwrap_or(Point { slope: 0.0, ..top })
    }

    /// `climb` with no derivative: brackets the top by steps that grow, and closes in by golden section.
    #[cold]
    fn climb_blind(&mut self, mut top: Point, gain: f64) -> Point {
        let mut bracket = self.spec.interior();
        for side in 0..2 {
            let mut step = (top.x.abs() * 0.25).max(1.0).copysign(side as f64 - 0.5);
            let mut growth = 2.0;
            while top.x != bracket[side] {
                let trial = self.at((top.x + step).clamp(bracket[0], bracket[1]));
                if trial.h > top.h {
                    let clearly = trial.h - top.h > LEVEL * top.h.abs();
                    bracket[1 - side] = if clearly { top.x } else { bracket[1 - side] };
                    top = trial;
                } else if !(top.h - trial.h <= LEVEL * (1.0 + top.h.abs())) || trial.x == bracket[side] {
                    bracket[side] = trial.x;
                    break;
                }
                step *= growth;
                growth *= 1.5;
            }
        }
        let count = core::cell::Cell::new(0);
        let counted = |x| {
            count.set(count.get() + 1);
            self.target.h(x)
        };
        let (x, h) = golden_section(&counted, [bracket[0], top.x, bracket[1]], gain);
        self.evaluations += count.get();
        Point { x, h, ..top }
    }

    /// Looks to one `side` of `top`, first at `distance`, for a point that is lower by an amount in `drop`.
    /// It goes at most the fraction `reach` of the way to the end.
    #[inline]
    pub fn flank(
        &mut self,
        top: Point,
        side: usize,
        mut distance: f64,
        drop: [f64; 2],
        reach: f64,
    ) -> Result<Flank, Fault> {
        let room = reach * (self.spec.range()[side] - top.x).abs().min(f64::MAX);
        let mut flank = Flank { point: None, fell: false, cliff: None };
        let (mut near, mut far, mut growth) = (0.0, INFINITY, 2.0);
        let mut last = top;
        for step in 0..300 {
            distance = distance.max(2.0 * ulp(top.x)).min(room);
            let x = self.spec.confine(top.x + distance.copysign(side as f64 - 0.5));
            if x == top.x || x == last.x {
                break;
            }
            last = self.at(x);
            let fall = if self.is_usable(last) { top.h - last.h } else { INFINITY };
            if fall > drop[1] {
                far = distance;
                flank.cliff = (!(last.h > -INFINITY)).then_some(x).or(flank.cliff);
            } else {
                (flank.point, flank.fell, near) = (Some(last), fall >= drop[0], distance);
                if flank.fell {
                    return Ok(flank);
                }
            }
            if near == room || far <= near * (1.0 + 0.1 * (drop[1] - drop[0]).min(0.1)) {
                break;
            }
            let guess = distance * sqrt(0.5 * (drop[0] + drop[1].min(2.0)) / fall);
            distance = match () {
                () if step < 4 && guess > near && guess < far => guess,
                () if far == INFINITY => near * growth,
                () if near == 0.0 => far / growth,
                () => sqrt(near) * sqrt(far),
            };
            growth = (growth * growth).min(1e30);
        }
        self.close_flank(top, side, flank, far)
    }

    /// Finishes a flank on which the density did not fall as asked: it met the end, a cliff or a steep wall.
    #[inline]
    fn close_flank(&mut self, top: Point, side: usize, mut flank: Flank, far: f64) -> Result<Flank, Fault> {
        if far == INFINITY {
            let end = self.spec.support[side];
            return if end.is_finite() { Ok(flank) } else { Err(Fault::NotIntegrable { x: end }) };
        }
        let wall = self.at(self.spec.confine(top.x + far.copysign(side as f64 - 0.5)));
        if self.is_usable(wall) {
            (flank.point, flank.fell) = (Some(wall), true);
        } else if wall.h == INFINITY || (wall.h.is_nan() && self.spec.is_opaque()) {
            return Err(Fault::Undefined { part: Part::Density, x: wall.x, valid: None });
        }
        Ok(flank)
    }
}
