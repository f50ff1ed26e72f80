//! Proves that a density is T_c-concave or monotone, kinks, jumps and gaps included.

use super::domain::within_rounding;
use crate::model::formulas::{Convexity, Curve, Slope};
use crate::model::{LOG_ZERO, Target};
use crate::number::math::ln;
use crate::number::{Interval, Real, ShortArray};
use crate::setup::search::bisection::{Outcome, TINY, Verdict, beside, inside, search, shortest};

/// On the edge of the class, as the Cauchy is, rounded constants could decide the sign. So convexity counts only
/// above the square of this part of the slope.
const EDGE_OF_CLASS: f64 = 1e-7;
/// A jump in h, or a relative one in its slope, that is smaller than this may be rounding.
const LEAST_STEP: f64 = 1e-9;

/// A tail that is this much lower than another place, as a logarithm, has no mass.
const LOG_NEGLIGIBLE: f64 = -45.0;

fn is_zero(h: Interval) -> bool {
    h.hi < LOG_ZERO
}

/// Searches for a point where the density is not T_c-concave; c = 0 means log-concave.
pub fn concave(target: &dyn Target, c: f64, budget: usize) -> Outcome {
    let mut seen = Extent::default();
    match concave_in_pieces(target, c, budget, &mut seen, false) {
        Outcome::Proved if seen.may_have_gap() => {
            concave_in_pieces(target, c, budget, &mut Extent::default(), true)
        }
        outcome => outcome,
    }
}

/// Only a search that `is_wary` finds out whether there is mass in each piece.
fn concave_in_pieces(
    target: &dyn Target,
    c: f64,
    budget: usize,
    seen: &mut Extent,
    is_wary: bool,
) -> Outcome {
    let enclose = |left: f64, right: f64| {
        if c != 0.0 {
            return target.enclose(left, right);
        }
        let Curve { h, slope, curve } = target.enclose(left, right);
        Convexity { h, slope, convexity: curve }
    };
    let range = inside(target.numbers().range());
    let bends_up = |x: f64| {
        let Convexity { h, slope, convexity } = enclose(x, x);
        let margin = (EDGE_OF_CLASS * slope.lo).clamp(-1e150, 1e150);
        (h.lo > LOG_ZERO && convexity.lo > margin * margin && x > range[0] && x < range[1], h, convexity)
    };
    let outcome = search(range, budget, &mut |left, right, middle| {
        let Convexity { h, slope, convexity } = enclose(left, right);
        // A root of something that vanishes may have a kink, which only its slope shows: √(x² + d²) at d = 0.
        let smooth = h.is_regular() && slope.is_regular() && convexity.is_defined();
        if is_zero(h) || (smooth && convexity.hi <= 0.0) {
            let centre = 0.5 * left + 0.5 * right;
            if is_zero(h) || h.lo > LOG_ZERO {
                return seen.note(centre, is_zero(h));
            } else if !is_wary {
                // An enclosure that reaches −∞ may be all overflow, which is no evidence of mass.
                return seen.note_doubt(centre);
            }
            return match [left, right].into_iter().find(|&x| enclose(x, x).h.lo > LOG_ZERO) {
                Some(x) => seen.note(x, false),
                None if middle.is_some() => Verdict::Open,
                None => Verdict::Holds,
            };
        }
        let Some(x) = middle else { return across(target, range, [left, right], false) };
        let is_hidden = smooth && hides_bend(target, h, convexity, [left, right]);
        let (is_witness, height, at_point) = bends_up(x);
        // Points show a gap even where no enclosure settles the pieces beside it. A zero at one point alone is none.
        let is_gap = is_zero(height) && beside([x, x]).into_iter().all(|x| is_zero(enclose(x, x).h));
        if (is_gap || height.lo > LOG_ZERO)
            && let gap @ Verdict::Fails(_) = seen.note(x, is_gap)
        {
            return gap;
        }
        match (is_witness, at_point) {
            (true, _) => Verdict::Fails(x),
            (_, at_point) if (is_hidden || at_point.is_empty()) && turns_up(target, c, [left, right]) => {
                Verdict::Fails(x)
            }
            _ if is_hidden => Verdict::Open,
            (_, at_point)
                if smooth
                    && within_rounding(convexity, at_point, [x, right], &|x| enclose(x, x).convexity) =>
            {
                Verdict::Holds
            }
            _ => Verdict::Open,
        }
    });
    match outcome {
        Outcome::Refuted(x) => Outcome::Refuted(shortest(x, |x| bends_up(x).0)),
        other => other,
    }
}

/// Whether a convexity may have underflowed where there is mass. At a scale of 1e200 every curvature does.
fn hides_bend(target: &dyn Target, h: Interval, convexity: Interval, [left, right]: [f64; 2]) -> bool {
    if !(convexity.hi < TINY && convexity.hi * (right - left) * (right - left) > LEAST_STEP) {
        return false;
    }
    // The mass for each unit of ln|x|, here and as near to 1 as the support goes.
    let level = |h: f64, x: f64| h + ln(x.abs().max(1.0));
    let range = inside(target.numbers().range());
    let near = if range[1] > 0.0 { 1f64 } else { -1.0 }.clamp(range[0], range[1]);
    let usual = level(target.h(near), near);
    usual > LOG_ZERO && level(h.hi, left.abs().min(right.abs())) > usual + LOG_NEGLIGIBLE
}

/// Whether the slope of the transformed density is certainly greater at the second place. Slopes outlast curvatures.
fn turns_up(target: &dyn Target, c: f64, places: [f64; 2]) -> bool {
    let [first, second]: [Slope<Interval>; 2] = places.mapped(|x| target.enclose(x, x));
    let rise = second.slope * (second.h - first.h).scale(c).exp() - first.slope;
    first.h.lo.min(second.h.lo) > LOG_ZERO
        && rise.is_regular()
        && rise.lo > EDGE_OF_CLASS * first.slope.hi.abs()
}

/// Searches for a point where the density rises on the way from the end `pole`.
pub fn monotone(target: &dyn Target, pole: usize, budget: usize) -> Outcome {
    let range = inside(target.numbers().range());
    let away = |left: f64, right: f64| {
        let Slope { h, slope } = target.enclose(left, right);
        (h, if pole == 0 { slope } else { -slope })
    };
    let slope_at = |x: f64| away(x, x).1;
    let rises = |x: f64| {
        x > range[0] && x < range[1] && matches!(away(x, x), (h, slope) if h.lo > LOG_ZERO && slope.lo > 0.0)
    };
    let outcome = search(range, budget, &mut |left, right, middle| match (away(left, right), middle) {
        ((h, slope), _) if is_zero(h) || (h.is_regular() && slope.hi <= 0.0) => Verdict::Holds,
        (_, Some(x)) if rises(x) => Verdict::Fails(x),
        ((h, slope), Some(x))
            if h.is_regular() && within_rounding(slope, slope_at(x), [x, right], &slope_at) =>
        {
            Verdict::Holds
        }
        (_, Some(_)) => Verdict::Open,
        (_, None) => across(target, range, if pole == 0 { [left, right] } else { [right, left] }, true),
    });
    match outcome {
        Outcome::Refuted(x) => Outcome::Refuted(shortest(x, rises)),
        other => other,
    }
}

/// Judges a stretch of a few floats from the density on its two sides. If `falling`, it must not step up
/// from the first to the second; otherwise it must neither step nor turn upwards.
fn across(target: &dyn Target, range: [f64; 2], [from, to]: [f64; 2], falling: bool) -> Verdict {
    let sides = beside([from, to]);
    if sides.iter().any(|x| !(range[0]..=range[1]).contains(x)) {
        return Verdict::Holds;
    }
    let [Slope { h: h0, slope: slope0 }, Slope { h: h1, slope: slope1 }]: [Slope<Interval>; 2] =
        sides.mapped(|x| target.enclose(x, x));
    let steepest = slope0.middle().abs().max(slope1.middle().abs());
    let step = LEAST_STEP + 2.0 * steepest * (sides[1] - sides[0]).abs();
    let fails = if falling {
        h1.lo > h0.hi + LEAST_STEP
    } else if is_zero(h0) || is_zero(h1) {
        false
    } else {
        h1.lo > h0.hi + step || h0.lo > h1.hi + step || slope1.lo > slope0.hi + LEAST_STEP * steepest
    };
    // Sides that are not known themselves show no step, and rule none out.
    let known = |h: Interval, slope: Interval| h.is_bounded() && (falling || slope.is_bounded());
    match () {
        () if fails => Verdict::Fails(from),
        () if is_zero(h1) || (is_zero(h0) && !falling) || (known(h0, slope0) && known(h1, slope1)) => {
            Verdict::Holds
        }
        () => Verdict::Open,
    }
}

/// Where mass and zero stretches have been seen. A concave density has no zero between two masses.
#[derive(Default)]
struct Extent {
    mass: Option<[f64; 2]>,
    /// The first and the last place that may have mass.
    possible: Option<[f64; 2]>,
    has_lost_zeros: bool,
    zeros: arrayvec::ArrayVec<f64, 32>,
}

fn stretched(span: Option<[f64; 2]>, x: f64) -> Option<[f64; 2]> {
    Some(span.map_or([x, x], |[first, last]| [first.min(x), last.max(x)]))
}

impl Extent {
    fn zero_within(&self, span: Option<[f64; 2]>) -> Option<f64> {
        span.and_then(|[first, last]| self.zeros.iter().copied().find(|&x| first < x && x < last))
    }

    fn may_have_gap(&self) -> bool {
        self.has_lost_zeros || self.zero_within(self.possible).is_some()
    }

    fn note_doubt(&mut self, x: f64) -> Verdict {
        self.possible = stretched(self.possible, x);
        Verdict::Holds
    }

    fn note(&mut self, x: f64, is_zero: bool) -> Verdict {
        if !is_zero {
            (self.mass, self.possible) = (stretched(self.mass, x), stretched(self.possible, x));
        } else if self.zeros.try_push(x).is_err() {
            self.has_lost_zeros = true;
            // Only the zeros nearest to the mass, one on each side, can come to lie within it.
            let anchor = self.mass.map_or(x, |mass| mass[0]);
            let zeros = || self.zeros.iter().copied().chain([x]);
            let below = zeros().filter(|&zero| zero < anchor).reduce(f64::max);
            let above = zeros().filter(|&zero| zero >= anchor).reduce(f64::min);
            self.zeros = below.into_iter().chain(above).collect();
        }
        self.zero_within(self.mass).map_or(Verdict::Holds, Verdict::Fails)
    }
}
