//! Finds the rectangle of `nrou`.

use super::plan::{Plan, trial_limit};
use crate::draw::rejection::rectangle::Rectangle;
use crate::draw::storage::record::Record;
use crate::error::{Fault, Property};
use crate::model::log_function::LogFunction;
use crate::model::{Proofs, Target};
use crate::number::math::exp;
use crate::number::power::allowance;
use crate::number::{Interval, Real, ShortArray};
use crate::setup::bound::cover::HeapCover;
use crate::setup::bound::supremum::{Supremum, Unbounded};
use crate::setup::hull::start::scale;
use crate::setup::proof::hints::MODE_SLACK;
use crate::setup::search::half_width::half_width;
use crate::setup::search::probe::{Point, Probe};

pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let rectangle = if target.numbers().t_concave { local(target, proofs) } else { global(target, proofs) }?;
    Ok(Plan::under_hat(rectangle.to_words().into(), rectangle.log_hat(false)))
}

/// Where sign rules prove T-concavity, each local maximum is the global one.
fn local(target: &dyn Target, proofs: &mut Proofs) -> Result<Rectangle, Fault> {
    let mut probe = Probe::new(target);
    let mode = probe.mode()?;
    let top = Point { h: mode.h + MODE_SLACK, ..mode };
    let widths = [half_width(&mut probe, top, 0, scale(top))?, half_width(&mut probe, top, 1, scale(top))?];
    probe.check_precision(top, widths[0] + widths[1])?;
    if widths[0] + widths[1] > 1e300 {
        return Err(Fault::BeyondFloats);
    }
    proofs.record_concave_hat();
    Ok(Rectangle::new(top.x, top.h, widths, f64::INFINITY))
}

/// ln((x − centre)²·f(x)).
struct Reach<'a>(&'a dyn Target, f64);

impl LogFunction for Reach<'_> {
    fn at(&self, x: f64) -> Interval {
        self.0.at(x) + (Interval::point(x) - Interval::point(self.1)).ln_abs().scale(2.0)
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        let ([h, slope], offset) =
            (self.0.over(left, right)?, Interval::new(left, right) - Interval::point(self.1));
        Some([h + offset.ln_abs().scale(2.0), slope + Interval::point(2.0) / offset])
    }
}

fn global(target: &dyn Target, proofs: &mut Proofs) -> Result<Rectangle, Fault> {
    let (cover, [lower, upper]) = (HeapCover::coarse(target)?, target.numbers().range());
    let highest = |function: &dyn LogFunction, range| {
        let found = Supremum::find(function, target, &cover, range, f64::NEG_INFINITY);
        found.map_err(|Unbounded(x)| Fault::UnboundedRectangle { x })
    };
    let peak = highest(&target, [lower, upper])?;
    let centre = target.numbers().mode.unwrap_or(peak.x);
    let sides = [
        highest(&Reach(target, centre), [lower, centre])?,
        highest(&Reach(target, centre), [centre, upper])?,
    ];
    proofs.record(Property::Integrable, cover.evidence);
    proofs.record(Property::Hat, peak.evidence.and(sides[0].evidence).and(sides[1].evidence));

    let widths = sides.mapped(|side| exp(0.5 * (side.bound - peak.bound)));
    let slack = if proofs.is_complete() { f64::INFINITY } else { allowance(peak.bound) };
    let rectangle = Rectangle::new(centre, peak.bound, widths, slack);
    Ok(Rectangle { most_trials: trial_limit(rectangle.log_hat(false) - cover.log_area)?, ..rectangle })
}
