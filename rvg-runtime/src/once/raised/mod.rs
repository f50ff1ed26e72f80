//! The route of a density or of masses of any shape: adaptive rejection under tangents that are raised by a bound on the
//! curvature.
//!
//! It works in the variable t that the macro chose, on g(t) = h(x(t)) + ln x′(t). Where sign rules prove g concave the
//! bound is zero. Otherwise it is an enclosure of g″, whose excess goes with the cube of a cell's width, so the cells
//! grow geometrically from the top and their number hardly depends on the amount of data. Over a kink or a jump, a bound
//! on g′ or on g takes its place. A tail or a pole is one cell, under a power law.
//!
//! Every hat is a true bound whatever the heuristics choose, and a draw that is given up between trials has used no
//! randomness that another route's draw depends on.

mod cell;
mod choice;
mod climb;
mod curve;
mod hat;
mod outer;
mod poles;

use super::tangents::{self, Concave};
use crate::draw::hat::trial::compare;
use crate::error::Fault;
use crate::model::{Density, Integers, LOG_ZERO, Model, NOISE_LIMIT, Spec, Variable, Warp};
use crate::number::floats::{bit_ln, ulp, unit};
use crate::number::math::{floor, ln};
use crate::number::{Interval, ShortArray};
use crate::setup::search::bisection::{Verdict, inside, search};
use crate::setup::search::probe::Point;
use cell::{Cell, Proposal};
use climb::is_usable;
use curve::{InVariable, Masses, Warped};
use hat::{Cells, Frame, Hat, LARGEST_LOG, LOG_NEGLIGIBLE, deviation};

/// A trial costs less than making the hat smaller, so trials start once the hat is within this factor of the mass.
const WORTH_A_TRIAL: f64 = 6.0;
/// Each step that was needed adds this to the factor, so a hat that is hard to improve is used as it is.
const TRIALS_A_STEP: f64 = 2.0;
/// More steps than the cells have room for, with three bounds each.
const MOST_STEPS: usize = 400;
/// How many intervals the search for any mass may take.
const MOST_LOOKS: usize = 100;
/// Floats hold every integer up to twice this, so a sum of two is exact.
const LARGEST_COUNT: f64 = (1u64 << 52) as f64;
/// Only an h this large can round by as much as [`NOISE_LIMIT`] with no terms that cancel.
const HUGE_H: f64 = 1e9;

/// A draw, or nothing if the density is too unusual for this route.
#[inline]
pub fn draw<M: Model>(model: &M, warp: Warp, word: &mut dyn FnMut() -> u64) -> Result<Option<f64>, Fault> {
    let (spec, curve) = (model.spec(), InVariable(model, warp.variable));
    let x = |t: f64| spec.confine(warp.variable.x(spec.support, t));
    match draw_t(&curve, spec, warp, word) {
        Some(Err(Fault::OutOfBounds { x: t })) => Err(Fault::OutOfBounds { x: x(t) }),
        outcome => Ok(outcome.transpose()?.map(x)),
    }
}

/// The same for masses from the first to the last of `ends`.
#[inline]
pub fn draw_count<M: Model>(
    model: &M,
    kind: &Integers,
    ends: [f64; 2],
    word: &mut dyn FnMut() -> u64,
) -> Result<Option<f64>, Fault> {
    let Some(warp) = model.warp() else { return Ok(None) };
    let curve = Masses { smooth: &InVariable(model, Variable::Plain), written: model, ends };
    draw_k(&curve, model.spec(), warp, [ends, kind.range], word).transpose()
}

fn first_guess(spec: &Spec, variable: Variable, [lower, upper]: [f64; 2]) -> f64 {
    let given = spec.mode.map(|mode| if variable == Variable::Log { ln(mode) } else { mode });
    match given.filter(|_| matches!(variable, Variable::Plain | Variable::Log)) {
        Some(mode) if mode > lower && mode < upper => mode,
        _ if lower < -0.5 && upper > 0.5 => 0.0,
        _ if upper == f64::INFINITY => lower + (lower * 1e-6).max(1.0),
        _ if lower == f64::NEG_INFINITY => upper + (upper * 1e-6).min(-1.0),
        _ => lower + 0.5 * (upper - lower),
    }
}

/// A point where g and its slope are numbers: the first guess, or one to either side of it.
fn start(curve: &dyn Warped, guess: f64, [lower, upper]: [f64; 2], is_whole: bool) -> Option<Point> {
    let aside = if is_whole { 1.0 } else { 0.618 * (upper - guess).min(guess - lower).min(1.0) };
    let places = [guess, guess + aside, guess - aside].into_iter().filter(|&t| t >= lower && t <= upper);
    places.map(|t| curve.point(t)).find(|&point| is_usable(point))
}

/// The same by bisection, for a density that is zero around the guess.
fn island(curve: &dyn Warped, range: [f64; 2]) -> Option<Point> {
    let mut found = None;
    search(range.mapped(|end| end.clamp(f64::MIN, f64::MAX)), MOST_LOOKS, &mut |left, right, middle| {
        if curve.heights(Interval::new(left, right)).hi < LOG_ZERO {
            return Verdict::Holds;
        }
        found = middle.map(|t| curve.point(t)).filter(|point| point.h.is_finite());
        found.map_or(Verdict::Open, |point| Verdict::Fails(point.x))
    });
    found.filter(|&point| is_usable(point))
}

/// Whether the floats of t and of x resolve the top, and g there is more than rounding.
fn is_resolved(curve: &dyn Warped, spec: &Spec, variable: Variable, top: Point) -> bool {
    let scale = deviation(top, f64::INFINITY);
    let [x, beside] = [top.x, top.x + scale.min(1e300)].mapped(|t| variable.x(spec.support, t));
    let is_plainly_so = top.h.abs() < HUGE_H && scale > 1e-4 * top.x.abs() && variable == Variable::Plain;
    scale > 1e3 * ulp(top.x)
        && (beside - x).abs() > 1e3 * ulp(x)
        && (is_plainly_so || curve.heights(Interval::point(top.x)).width() < NOISE_LIMIT)
}

/// A log-density of t that is proved concave.
struct InRange<'a> {
    curve: &'a dyn Warped,
    spec: &'a Spec,
    variable: Variable,
    range: [f64; 2],
    /// Where the last falling tangent leaves no mass to speak of.
    end_of_mass: f64,
}

impl Concave for InRange<'_> {
    fn range(&self) -> [f64; 2] {
        self.range
    }

    fn point(&mut self, t: f64) -> Point {
        let point = self.curve.point(t);
        if point.slope < 0.0 {
            self.end_of_mass = t - LOG_NEGLIGIBLE / -point.slope;
        }
        point
    }

    fn height(&self, t: f64) -> f64 {
        self.curve.h(t)
    }

    fn density(&self) -> &dyn Density {
        self.curve
    }

    fn resolves(&self, top: Point, _: f64) -> Result<(), Fault> {
        let fits = self.end_of_mass < LARGEST_LOG && is_resolved(self.curve, self.spec, self.variable, top);
        if fits { Ok(()) } else { Err(Fault::Precision { x: top.x }) }
    }
}

#[inline(never)]
fn draw_t(
    curve: &dyn Warped,
    spec: &Spec,
    warp: Warp,
    word: &mut dyn FnMut() -> u64,
) -> Option<Result<f64, Fault>> {
    let whole = warp.variable.range(spec.support)?;
    // Rounding decides what an expression gives in the last few floats.
    let trimmed = inside(whole.mapped(|end| end.clamp(-1e300, 1e300)));
    let range = [0, 1].mapped(|side| if whole[side].is_finite() { trimmed[side] } else { whole[side] });
    (whole.iter().all(|end| end.is_infinite() || end.abs() < 1e300) && range[0] < range[1]).then_some(())?;
    let start = start(curve, first_guess(spec, warp.variable, range), range, false)
        .or_else(|| island(curve, range))?;
    let top = climb::climb(curve, range, start, warp.variable != Variable::Plain);
    (warp.variable == Variable::Plain || top.x.abs() < LARGEST_LOG).then_some(())?;
    (deviation(top, range[1] - range[0]) > 1e3 * ulp(top.x)).then_some(())?;
    if warp.concave {
        let mut concave = InRange { curve, spec, variable: warp.variable, range, end_of_mass: f64::INFINITY };
        match tangents::draw(&mut concave, top, &mut || word()) {
            Ok(None) | Err(Fault::Precision { .. }) => {}
            outcome => return outcome.transpose(),
        }
    }
    let limits = match warp.variable {
        Variable::Plain => [f64::MIN, f64::MAX],
        Variable::Logit => [f64::NEG_INFINITY, f64::INFINITY],
        _ => [f64::NEG_INFINITY, LARGEST_LOG],
    };
    let frame = Frame { warp, range, support: whole, limits, is_whole: false };
    under_hat(curve, &frame, top, &|top| is_resolved(curve, spec, warp.variable, top), word)
}

/// `held` are the integers that the type of a draw has.
#[inline(never)]
fn draw_k(
    curve: &dyn Warped,
    spec: &Spec,
    warp: Warp,
    [ends, held]: [[f64; 2]; 2],
    word: &mut dyn FnMut() -> u64,
) -> Option<Result<f64, Fault>> {
    let limits = [held[0].max(-LARGEST_COUNT), held[1].min(LARGEST_COUNT)];
    // A hat over more integers than there are is still a hat.
    let range = [
        if ends[0] < limits[0] { f64::NEG_INFINITY } else { ends[0] },
        if ends[1] > limits[1] { f64::INFINITY } else { ends[1] },
    ];
    let within = [ends[0].max(limits[0]), ends[1].min(limits[1])];
    (within[0] < within[1] && spec.offset.is_finite()).then_some(())?;
    let start = start(curve, floor(first_guess(spec, Variable::Plain, range)), within, true)?;
    let near = floor(climb::climb(curve, within, start, false).x + 0.5);
    let top = Some(near).filter(|&k| k != start.x).map(|k| curve.point(k)).filter(|&top| is_usable(top));
    let frame = Frame { warp, range, support: within, limits, is_whole: true };
    let is_resolved = |top: Point| {
        let is_plainly_so =
            top.h.abs() < HUGE_H && top.x.abs() < 1e4 * deviation(top, f64::INFINITY).max(1.0);
        is_plainly_so || curve.heights(Interval::point(top.x)).width() < NOISE_LIMIT
    };
    under_hat(curve, &frame, top.unwrap_or(start), &is_resolved, word)
}

/// Kept out of line, so that tangents alone do not pay for the stack of the cells.
#[inline(never)]
fn under_hat(
    curve: &dyn Warped,
    frame: &Frame,
    top: Point,
    is_resolved: &dyn Fn(Point) -> bool,
    word: &mut dyn FnMut() -> u64,
) -> Option<Result<f64, Fault>> {
    let mut cells = Cells::new();
    let mut hat = Hat::new(curve, frame, top, &mut cells)?;
    let mut resolved = f64::NAN;
    for step in 0..MOST_STEPS {
        let (mut total, mut mass, mut worst, mut largest) = (0.0, 0.0, 0, -1.0);
        for (index, cell) in hat.cells.iter().enumerate() {
            (total, mass) = (total + cell.area(), mass + cell.guess);
            if cell.open_area() > largest {
                (worst, largest) = (index, cell.open_area());
            }
        }
        let worth = WORTH_A_TRIAL + TRIALS_A_STEP * step as f64;
        if total < f64::INFINITY && total <= worth * mass {
            (resolved == hat.top.x || is_resolved(hat.top)).then_some(())?;
            resolved = hat.top.x;
            // Mass on a few floats is for the staircase to judge.
            let is_spike =
                |cell: &Cell| cell.area() > 1e-3 * total && cell.width() < 1e3 * ulp(cell.ends[0].x);
            (frame.is_whole || !hat.cells.iter().any(is_spike)).then_some(())?;
            for _ in 0..worth as usize {
                match trial(curve, frame, &hat, total, word) {
                    Ok(outcome) => return Some(outcome),
                    Err(index) => worst = index,
                }
            }
        }
        hat.improve(worst, hat.next(&hat.cells[worst]))?;
    }
    None
}

/// Whether ln `u` ≤ `log`. The bits of `u` nearly always tell.
fn is_under(u: f64, log: f64) -> bool {
    let least = bit_ln(u);
    least - 1e-9 <= log && (least + 0.07 <= log || ln(u) <= log)
}

/// The point that is accepted, or else the cell in which one is rejected.
fn trial(
    curve: &dyn Warped,
    frame: &Frame,
    hat: &Hat,
    total: f64,
    word: &mut dyn FnMut() -> u64,
) -> Result<Result<f64, Fault>, usize> {
    let (mut left, measure) = (unit(word()) * total, hat.measure());
    let picked = hat.cells.iter().position(|cell| {
        left -= cell.area();
        left < 0.0
    });
    let index = picked.ok_or(0usize)?;
    // A word of its own, since a far cell has few of the values of the first.
    let (t, height) = match hat.cells[index].propose(unit(word()) * hat.cells[index].area(), measure) {
        Some(Proposal::Sure(k)) => return Ok(Ok(k)),
        Some(Proposal::Under { t, hat }) if t >= frame.support[0] && t <= frame.support[1] => (t, hat),
        _ => return Err(index),
    };
    let h = curve.h(t) - measure.level;
    match compare(curve, t, measure.level, h, [f64::NEG_INFINITY, height]) {
        Ok(()) if !is_under(unit(word()), h - height) => Err(index),
        outcome => Ok(outcome.map(|()| t)),
    }
}
