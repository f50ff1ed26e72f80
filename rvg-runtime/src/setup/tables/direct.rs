//! Decides whether a formula can do the inverting. It needs no heap.

use crate::draw::inversion::direct::{Direct, UPPER_TAIL};
use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::formulas::{Cdf, Solved};
use crate::model::{Formula, Source, Target};
use crate::number::ShortArray;
use crate::number::floats::ulp;

/// A probability far below any that a generator gives. Its quantile must still lie in the support.
const FAR_TAIL: f64 = 1e-22;
/// The most mass that a solution may move to an end of the support.
const LUMP: f64 = 1e-10;
/// The mass that the support may cut off, which is the rounding of a CDF near 1.
const CUT_OFF: f64 = 1e-15;
/// A probability in the tail and one near the middle: a wrong branch misses at least one by far.
const PROBES: [f64; 2] = [0.02, 0.4];
/// How closely the CDF must give them back: within the default u-error.
const ROUND_TRIP: f64 = 1e-11;

impl Direct {
    /// The direct way to invert, unless there is none that is accurate on this support.
    pub fn new(target: &dyn Target) -> Result<Option<Self>, Fault> {
        let spec = target.numbers();
        match spec.has(Formula::Quantile).then(|| Window::new(target)) {
            Some(Ok(window)) => Ok(Some(Self::Given(window))),
            Some(Err(fault)) if spec.layout.source == Source::Quantile => Err(fault),
            _ if !spec.has(Formula::Solved) => Ok(None),
            _ if solution_fits(target) => Ok(Some(Self::Solved(reach_of_lower_solution(target)))),
            _ => Ok(levels_of_table(target).map(Self::Rescaled)),
        }
    }
}

/// The solution for the lower tail goes on past the median if it meets the other there.
fn reach_of_lower_solution(target: &dyn Target) -> f64 {
    let solved = |mass: f64| target.plain::<Solved<_>>(mass);
    let [lower, upper] = [solved(UPPER_TAIL).below, solved(1.0 - UPPER_TAIL).above];
    if (lower - upper).abs() <= 32.0 * ulp(upper) { UPPER_TAIL } else { 0.5 }
}

/// The levels that a CDF from a measured table runs through, if it can be solved for them. Such a one seldom ends at
/// just 1, and polynomials would need pieces for every knot.
#[inline]
fn levels_of_table(target: &dyn Target) -> Option<Window> {
    /// A CDF that rises by less than this part of its level has too few digits left.
    const LEAST_SPAN: f64 = 1e-3;
    target.knot_table(0)?;
    let ([lower, upper], cdf) = (target.numbers().range(), |x: f64| target.evaluate::<Cdf<_>>(x).level);
    // Kept in the support as a draw is, since the wrong root of a square gives the right level outside it.
    let solved = |level: f64| target.plain::<Solved<_>>(level).below.clamp(lower, upper);
    let [start, end] = [lower, upper].mapped(cdf);
    // Rounding must not take a level past the end of the table.
    let length = if start + (end - start) > end { (end - start).next_down() } else { end - start };
    let fits = |u: f64| (cdf(solved(start + u * length)) - start - u * length).abs() < ROUND_TRIP * length;
    let is_sound = length > LEAST_SPAN * start.abs()
        && [0.0, PROBES[0], PROBES[1], 1.0 - PROBES[0], 1.0].into_iter().all(fits);
    is_sound.then_some(Window { start, length })
}

/// Whether the CDF runs from 0 to 1 over the support, and the solution is defined and took the right branches.
///
/// Each step of a solution is monotone and has an interval for its domain. So a side that is defined at the least
/// probability and at a half is defined at all between.
fn solution_fits(target: &dyn Target) -> bool {
    let range = target.numbers().range();
    let cdf = |x: f64| target.evaluate::<Cdf<_>>(x).level;
    (0..2).all(|side| {
        let solved = |mass: f64| {
            let Solved { below, above } = target.plain(mass);
            [below, above][side]
        };
        let beyond = |x: f64| if side == 0 { cdf(x) } else { 1.0 - cdf(x) };
        let slack = 8.0 * ulp(range[side]);
        let inside = |x: f64| x.is_finite() && x >= range[0] - slack && x <= range[1] + slack;
        let is_end = |x: f64| (x - range[side]).abs() <= slack;
        // A step that overflows may put mass on the end that the floats beside it do not hold.
        let has_false_lump =
            || is_end(solved(LUMP)) && !(beyond(range[side] + [2.0, -2.0][side] * slack) > 0.5 * LUMP);
        let farthest = solved(FAR_TAIL);
        inside(farthest)
            && !(is_end(farthest) && has_false_lump())
            && inside(solved(0.5))
            && !solved(f64::MIN_POSITIVE).is_nan()
            && beyond(range[side]).abs() < CUT_OFF
            && PROBES.iter().all(|&mass| (beyond(solved(mass)) - mass).abs() < ROUND_TRIP)
    })
}
