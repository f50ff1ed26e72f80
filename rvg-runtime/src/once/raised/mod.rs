//! The route of a density of any smooth shape: adaptive rejection under tangents that are raised by a bound on the
//! curvature.
//!
//! It works in the variable t that the macro chose, on g(t) = h(x(t)) + ln x′(t). Where sign rules prove g concave the
//! bound is zero. Otherwise it is an enclosure of g″, whose excess goes with the cube of a cell's width, so the cells
//! grow geometrically from the top and their number hardly depends on the amount of data.
//!
//! Every hat is a true bound whatever the heuristics choose, and a draw that is given up between trials has used no
//! randomness that another route's draw depends on.

mod cell;
mod climb;
mod curve;
mod hat;

use super::tangents::{self, Concave};
use crate::draw::hat::trial::compare;
use crate::error::Fault;
use crate::model::log_function::NOISE_LIMIT;
use crate::model::{Density, Model, Spec, Variable, Warp};
use crate::number::floats::{ulp, unit};
use crate::number::math::ln;
use crate::number::power::Power;
use crate::number::{Interval, ShortArray};
use crate::setup::search::bisection::inside;
use crate::setup::search::probe::Point;
use core::ops::ControlFlow::{self, Break, Continue};
use curve::{InVariable, Warped};
use hat::{Cells, Hat, LARGEST_LOG, LOG_NEGLIGIBLE, deviation};

/// A trial costs less than making the hat smaller, so trials start once the hat is within this factor of the mass.
const WORTH_A_TRIAL: f64 = 5.0;
/// More steps than the cells have room for, with three bounds each.
const MOST_STEPS: usize = 400;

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

/// Whether the floats of t and of x resolve the top, and g there is more than rounding.
fn is_resolved(curve: &dyn Warped, spec: &Spec, variable: Variable, top: Point) -> bool {
    let scale = deviation(top, f64::INFINITY);
    let [x, beside] = [top.x, top.x + scale.min(1e300)].mapped(|t| variable.x(spec.support, t));
    scale > 1e3 * ulp(top.x)
        && (beside - x).abs() > 1e3 * ulp(x)
        && curve.heights(Interval::point(top.x)).width() < NOISE_LIMIT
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
    let top = climb::climb(
        curve,
        range,
        first_guess(spec, warp.variable, range),
        warp.variable != Variable::Plain,
    )?;
    (warp.variable == Variable::Plain || top.x.abs() < LARGEST_LOG).then_some(())?;
    (deviation(top, range[1] - range[0]) > 1e3 * ulp(top.x)).then_some(())?;
    if warp.concave {
        let mut concave = InRange { curve, spec, variable: warp.variable, range, end_of_mass: f64::INFINITY };
        match tangents::draw(&mut concave, top, &mut || word()) {
            Ok(None) | Err(Fault::Precision { .. }) => {}
            outcome => return outcome.transpose(),
        }
    }
    let mut cells = Cells::new();
    let mut hat = Hat::new(curve, warp, range, top, &mut cells)?;
    let mut resolved = f64::NAN;
    for _ in 0..MOST_STEPS {
        let (mut total, mut mass, mut worst, mut largest) = (0.0, 0.0, 0, -1.0);
        for (index, cell) in hat.cells.iter().enumerate() {
            (total, mass) = (total + cell.area(), mass + cell.guess);
            if cell.area() > largest {
                (worst, largest) = (index, cell.area());
            }
        }
        if total < f64::INFINITY && total <= WORTH_A_TRIAL * mass {
            (resolved == hat.top.x || is_resolved(curve, spec, warp.variable, hat.top)).then_some(())?;
            resolved = hat.top.x;
            match trial(curve, &hat, total, word) {
                Break(outcome) => return Some(outcome),
                Continue(index) => worst = index,
            }
        }
        hat.improve(worst)?;
    }
    None
}

/// The point that is accepted, or the cell in which one is rejected.
fn trial(
    curve: &dyn Warped,
    hat: &Hat,
    total: f64,
    word: &mut dyn FnMut() -> u64,
) -> ControlFlow<Result<f64, Fault>, usize> {
    let mut left = unit(word()) * total;
    for (index, cell) in hat.cells.iter().enumerate() {
        for (piece, area) in cell.pieces.iter().zip(cell.areas) {
            if left < area {
                let (t, fraction) = piece.locate(Power::LOG, left / piece.height);
                let y = hat.top.h + ln(unit(word()) * piece.height * fraction);
                if !(t >= cell.ends[0].x && t <= cell.ends[1].x) {
                    return Continue(index);
                }
                let (h, bounds) = (curve.h(t), [f64::NEG_INFINITY, ln(piece.height * fraction)]);
                return match compare(curve, t, hat.top.h, h - hat.top.h, bounds) {
                    Ok(()) if !(y <= h) => Continue(index),
                    outcome => Break(outcome.map(|()| t)),
                };
            }
            left -= area;
        }
    }
    Continue(0)
}
