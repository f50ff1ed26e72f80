//! Finds or verifies the envelope constant of `rejection`.

use super::{Fault, Formula, Target, exp, ln};
use crate::analysis::cell::{LogFunction, around};
use crate::analysis::cover::HeapCover;
use crate::analysis::quadrature::Quadrature;
use crate::analysis::supremum::{Supremum, Unbounded};
use crate::method::{Plan, trial_limit};
use crate::number::power::allowance;
use crate::number::{Interval, Wide};
use crate::proof::{Proofs, Property};
use crate::target::{Density, Layout, Spec};

/// A given envelope may be short of the supremum by this fraction, since it is itself rounded.
const ROUNDING: f64 = 1e-9;

/// ln(f / g).
struct Ratio<'a>(&'a dyn Target);

impl Ratio<'_> {
    fn is_opaque(&self) -> bool {
        self.0.numbers().hides(Formula::Ratio)
    }
}

impl LogFunction for Ratio<'_> {
    fn at(&self, x: f64) -> Interval {
        if !self.is_opaque() {
            return self.0.enclose(Formula::Ratio, x, x)[0];
        }
        let (h, proposal) = (self.0.h(x), self.0.point(Formula::Proposal, x)[0]);
        // Far out, a density that underflows as written says nothing of the ratio.
        if h < -690.0 && proposal < -690.0 {
            Interval::ENTIRE
        } else {
            around(h) - around(proposal.max(-1e300))
        }
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        let enclose = || self.0.enclose(Formula::Ratio, left, right);
        (!self.is_opaque()).then(enclose).map(|[ratio, slope, _]| [ratio, slope])
    }
}

/// The proposal density as a target, for its area.
struct Proposal<'a>(&'a dyn Target, Spec);

impl Density for Proposal<'_> {
    fn h(&self, x: f64) -> f64 {
        self.0.evaluate(Formula::Proposal, x)[0]
    }
}

impl Target for Proposal<'_> {
    fn numbers(&self) -> &Spec {
        &self.1
    }
    fn start_points(&self) -> &[f64] {
        &[]
    }
    fn point(&self, _: Formula, x: f64) -> [f64; 3] {
        self.0.point(Formula::Proposal, x)
    }
    fn h_over(&self, x: Interval) -> Interval {
        self.0.enclose(Formula::Proposal, x.lo, x.hi)[0]
    }
    fn interval(&self, _: Formula, x: Interval) -> [Interval; 3] {
        self.0.interval(Formula::Proposal, x)
    }
    fn wide(&self, _: Formula, x: Wide) -> [Wide; 3] {
        self.0.wide(Formula::Proposal, x)
    }
}

fn log_proposal_area(target: &dyn Target) -> Result<f64, Fault> {
    const OPAQUE: Layout = Layout { opaque: Formula::Slope.bit(), ..Layout::PLAIN };
    let layout = if target.numbers().hides(Formula::Proposal) { &OPAQUE } else { &Layout::PLAIN };
    Ok(Quadrature::plain(&Proposal(target, Spec { layout, ..*target.numbers() }))?.log_area)
}

pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let spec = target.numbers();
    let (given, width) = (spec.has(Formula::Proposal), spec.support[1] - spec.support[0]);
    if !given && width == f64::INFINITY {
        return Err(Fault::NoProposal);
    }
    // With a uniform proposal the ratio that is searched is f, and g as written is 1 / width.
    let shift = spec.offset + if given { 0.0 } else { ln(width) };
    let claimed = spec.envelope.map(|envelope| ln(envelope) - shift + ROUNDING);
    let cover = HeapCover::coarse(target)?;
    let ratio: &dyn LogFunction = if given { &Ratio(target) } else { &target };
    let find = |enough: f64| {
        Supremum::find(ratio, target, &cover, spec.range(), enough)
            .map_err(|Unbounded(x)| Fault::UnboundedRatio { x })
    };
    let found = find(claimed.unwrap_or(f64::NEG_INFINITY))?;
    if let Some(given) = spec.envelope.filter(|_| !(claimed >= Some(found.seen))) {
        return Err(Fault::EnvelopeTooSmall { given, needed: exp(found.seen + shift), x: found.x });
    }
    let bound = claimed.unwrap_or(found.bound);
    proofs.record(Property::Integrable, cover.proved);
    proofs.record(Property::Envelope, found.proved && found.bound <= bound + ROUNDING);
    let log_proposal = if given { log_proposal_area(target)? } else { ln(width) };
    let slack = if proofs.is_complete() { f64::INFINITY } else { allowance(bound) };
    let limit = trial_limit(bound + log_proposal.max(if given { 0.0 } else { f64::MIN }) - cover.log_area)?;
    let mut plan = Plan::under_hat(alloc::vec![bound, slack, limit, log_proposal], bound + log_proposal);
    plan.summary.envelope = spec.envelope.unwrap_or(exp(bound + shift));
    Ok(plan)
}
