//! The masses at integers that the type of a draw lacks, where no bounds can show that they are negligible.

use crate::error::{Fault, MassFault};
use crate::model::log_function::LogFunction;
use crate::model::{Integers, Target};
use crate::number::math::{floor, ln};
use crate::number::{Interval, ShortArray};
use crate::setup::bound::cell::Cell;
use crate::setup::bound::tails::DROPPED;
use crate::setup::search::bisection::{Verdict, search};
use crate::setup::search::golden::golden_section;

/// Where a tail is tried, to see whether it can be bounded.
const FAR: [f64; 3] = [1e30, 1e150, 1e300];
/// Cells that are narrower than this part of their place, all the way out, would crowd a cover.
const NARROWEST: f64 = 0.25;
/// A logarithm under this is that of a light tail.
const LOG_LIGHT: f64 = -1e6;
/// So many integers next to the type are tried one by one. From there on, the points grow by a factor.
const NEAR: f64 = 64.0;
const GROWTH: f64 = 1.3;
/// How many intervals the search for a narrow mode may take.
const LOOKS: usize = 2000;
/// A mass that is only bounded is taken for a mode if the bound is within e to this power of the rest.
const LOG_DOUBT: f64 = 14.0;

/// Whether terms cancel in a light tail so that its bounds are of no use, as those of the Catalan numbers do. A cover
/// would take seconds to find that out.
#[inline]
pub fn is_loose(steps: &dyn Target) -> bool {
    let [lower, upper] = steps.numbers().support;
    let cells = FAR.into_iter().flat_map(|x| [-x, x]).map(|x| [x, x + NARROWEST * x.abs()]);
    let mut cells = cells.filter(|&[left, right]| left > lower && right < upper);
    !steps.numbers().layout.must_prove
        && cells.any(|[left, right]| {
            let cell = Cell::new(&steps, left, right);
            let top = cell.ends[0][1].max(cell.ends[1][1]);
            top < LOG_LIGHT && top.is_finite() && !(cell.peak < LOG_LIGHT)
        })
}

/// Whether a cover failed only at a place that no draw can reach.
#[inline]
pub fn is_out_of_reach(fault: Fault, kind: &Integers) -> bool {
    matches!(fault, Fault::Precision { x } | Fault::TooIntricate { x } if x < kind.range[0] || x > kind.range[1])
}

/// Checks that they are negligible beside e^`log_area`: at points, at the tops between those, and where bounds lead.
#[inline]
pub fn check(steps: &dyn Target, kind: &Integers, log_area: f64) -> Result<(), Fault> {
    let ([lower, upper], least) = (steps.numbers().range(), log_area + ln(DROPPED));
    for (edge, outwards) in kind.range.into_iter().zip([-1.0, 1.0]) {
        let reach = if outwards < 0.0 { edge - lower } else { upper - 1.0 - edge }.min(FAR[2]);
        let at = |distance: f64| steps.at(edge + outwards * distance) + Interval::point(ln(distance));
        // Rounding may hide a whole tail. A doubt that ends further out is a mode.
        let shows = |distance: f64| {
            let (mass, further) = (at(distance), (2.0 * distance + edge.abs()).min(reach));
            mass.lo > least || (mass.hi > least.max(log_area - LOG_DOUBT) && at(further).hi < least)
        };
        let next = |&d: &f64| Some(if d < NEAR { d + 1.0 } else { floor(GROWTH * d) });
        let (height, mut last) = (|distance: f64| at(distance).hi, [(0.0, f64::INFINITY); 2]);
        let mut points = core::iter::successors(Some(1.0), next).take_while(|&distance| distance <= reach);
        let at_points = points.any(|distance| {
            let ([before, top], here) = (last, height(distance));
            last = [top, (distance, here)];
            let is_top = top.1 > before.1.max(here) && distance > NEAR;
            (here > least && shows(distance))
                || (is_top && shows(golden_section(&height, [before.0, top.0, distance], 1.0).0))
        });
        let judge = &mut |near: f64, far: f64, middle: Option<f64>| {
            let ends = [near, far].mapped(|distance| floor(edge + outwards * distance));
            match steps.over(ends[0].min(ends[1]), ends[0].max(ends[1])) {
                Some([h, _]) if h.hi + ln(far) < least => Verdict::Holds,
                _ if shows(middle.unwrap_or(near)) => Verdict::Fails(near),
                _ => Verdict::Open,
            }
        };
        if at_points || (reach > 1.0 && search([1.0, reach], LOOKS, judge).evidence().is_err()) {
            return Err(MassFault::BeyondType { k: edge + outwards, ty: kind.name }.into());
        }
    }
    Ok(())
}
