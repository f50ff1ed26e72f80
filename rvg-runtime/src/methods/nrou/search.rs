//! Finds the rectangle of `nrou`.

use super::{Fault, Target, ratio};
use crate::analysis::cell::LogFunction;
use crate::analysis::cover::HeapCover;
use crate::analysis::mode::{Point, Probe};
use crate::analysis::rectangle::half_width;
use crate::analysis::supremum::{Supremum, Unbounded};
use crate::hull::start::scale;
use crate::method::trial_limit;
use crate::number::math::exp;
use crate::number::power::allowance;
use crate::number::{Interval, Real};
use crate::proof::hints::MODE_SLACK;
use crate::proof::{Proofs, Property};

/// Where sign rules prove T-concavity, each local maximum is the global one.
pub fn local(target: &dyn Target, proofs: &mut Proofs) -> Result<ratio::Words, Fault> {
    let mut probe = Probe::new(target);
    let mode = probe.mode()?;
    let top = Point { h: mode.h + MODE_SLACK, ..mode };
    let widths = [half_width(&mut probe, top, 0, scale(top))?, half_width(&mut probe, top, 1, scale(top))?];
    probe.check_precision(top, widths[0] + widths[1])?;
    if widths[0] + widths[1] > 1e300 {
        return Err(Fault::BeyondFloats);
    }
    proofs.record_concave_hat();
    Ok(ratio::words(top, widths, f64::INFINITY))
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

pub fn global(target: &dyn Target, proofs: &mut Proofs) -> Result<ratio::Words, Fault> {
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
    let proved = cover.proved && peak.proved && sides.iter().all(|side| side.proved);
    proofs.record(Property::Integrable, cover.proved);
    proofs.record(Property::Hat, proved);
    let top = Point { x: centre, h: peak.bound, slope: 0.0, curve: 0.0 };
    let widths = sides.map(|side| exp(0.5 * (side.bound - top.h)));
    let mut words =
        ratio::words(top, widths, if proofs.is_complete() { f64::INFINITY } else { allowance(top.h) });
    words[5] = trial_limit(ratio::log_hat(&words, false) - cover.log_area)?;
    Ok(words)
}
