//! Finds or verifies the envelope constant of `rejection`.

use super::plan::{Plan, trial_limit};
use crate::draw::rejection::envelope::Envelope;
use crate::draw::storage::record::Record;
use crate::error::{Fault, Property};
use crate::model::formulas::{Curve, Proposal, Ratio, Slope, Values};
use crate::model::log_function::{LogFunction, around};
use crate::model::{Density, Evidence, Formula, LOG_ZERO, Layout, Proofs, Spec, Target};
use crate::number::math::{exp, ln};
use crate::number::power::allowance;
use crate::number::{Interval, Wide};
use crate::setup::bound::cover::HeapCover;
use crate::setup::bound::supremum::{Supremum, Unbounded};
use crate::setup::integrate::quadrature::Quadrature;

/// A given envelope may be short of the supremum by this fraction, since it is itself rounded.
const ROUNDING: f64 = 1e-9;
/// The logarithm of 10⁻³⁰⁰, near which a density as written underflows.
const LOG_UNDERFLOW: f64 = -690.0;

/// The number of trials is a difference of logarithms, which rounding swallows from this size on.
const HUGE_LOG: f64 = 1e15;

/// ln(f / g).
struct LogRatio<'a>(&'a dyn Target);

impl LogRatio<'_> {
    fn is_opaque(&self) -> bool {
        self.0.numbers().hides(Formula::Ratio)
    }
}

impl LogFunction for LogRatio<'_> {
    fn at(&self, x: f64) -> Interval {
        if !self.is_opaque() {
            return self.0.enclose::<Ratio<_>>(x, x).log;
        }
        let (h, proposal) = (self.0.h(x), self.0.plain::<Proposal<_>>(x).log);
        // Far out, a density that underflows as written says nothing of the ratio.
        if h < LOG_UNDERFLOW && proposal < LOG_UNDERFLOW {
            Interval::ENTIRE
        } else {
            around(h) - around(proposal.max(LOG_ZERO))
        }
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        let enclose = || self.0.enclose(left, right);
        (!self.is_opaque()).then(enclose).map(|Ratio { log, slope }| [log, slope])
    }

    /// The search splits the ratio and the density side by side, so they must split at one place.
    fn knot_near(&self, x: f64, range: [f64; 2]) -> Option<f64> {
        self.0.knot_near(x, range)
    }
}

/// The proposal density as a target, for its area.
struct ProposalTarget<'a>(&'a dyn Target, Spec);

fn as_own<T>(formula: Formula, Proposal { log: h, slope, curve }: Proposal<T>) -> Values<T> {
    match formula {
        Formula::Slope => Values::Slope(Slope { h, slope }),
        Formula::Curve => Values::Curve(Curve { h, slope, curve }),
        _ => Values::Missing,
    }
}

impl Density for ProposalTarget<'_> {
    fn h(&self, x: f64) -> f64 {
        self.0.evaluate::<Proposal<_>>(x).log
    }
}

impl Target for ProposalTarget<'_> {
    fn numbers(&self) -> &Spec {
        &self.1
    }
    fn each_landmark(&self, visit: &mut dyn FnMut(f64)) {
        self.0.each_landmark(visit);
    }
    fn point(&self, formula: Formula, x: f64) -> Values<f64> {
        as_own(formula, self.0.plain(x))
    }
    fn h_over(&self, x: Interval) -> Interval {
        self.0.enclose::<Proposal<_>>(x.lo, x.hi).log
    }
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval> {
        as_own(formula, self.0.enclose(x.lo, x.hi))
    }
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide> {
        as_own(formula, self.0.wide(Formula::Proposal, x).fields(x))
    }
}

fn log_proposal_area(target: &dyn Target) -> Result<f64, Fault> {
    const OPAQUE: Layout = Layout { opaque: Formula::Slope.bit(), ..Layout::PLAIN };
    let layout = if target.numbers().hides(Formula::Proposal) { &OPAQUE } else { &Layout::PLAIN };
    Ok(Quadrature::plain(&ProposalTarget(target, Spec { layout, ..*target.numbers() }))?.log_area)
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
    if !(cover.log_area.abs() < HUGE_LOG) {
        let heaviest = cover.cells().max_by(|a, b| a.log_box().total_cmp(&b.log_box()));
        return Err(Fault::Precision { x: heaviest.map_or(spec.confine(0.0), |cell| cell.left) });
    }
    let ratio: &dyn LogFunction = if given { &LogRatio(target) } else { &target };
    let find = |enough: f64| {
        Supremum::find(ratio, target, &cover, spec.range(), enough)
            .map_err(|Unbounded(x)| Fault::UnboundedRatio { x })
    };
    let found = find(claimed.unwrap_or(f64::NEG_INFINITY))?;
    if let Some(given) = spec.envelope.filter(|_| !(claimed >= Some(found.seen))) {
        return Err(Fault::EnvelopeTooSmall { given, needed: exp(found.seen + shift), x: found.x });
    }
    let bound = claimed.unwrap_or(found.bound);
    proofs.record(Property::Integrable, cover.evidence);
    let covers = found.bound <= bound + ROUNDING;
    proofs.record(Property::Envelope, if covers { found.evidence } else { Evidence::Checked });
    let log_proposal = if given { log_proposal_area(target)? } else { ln(width) };
    let slack = if proofs.is_complete() { f64::INFINITY } else { allowance(bound) };
    let most_trials =
        trial_limit(bound + log_proposal.max(if given { 0.0 } else { f64::MIN }) - cover.log_area)?;
    let table = Envelope { log_bound: bound, slack, most_trials, log_proposal_area: log_proposal };
    let mut plan = Plan::under_hat(table.to_words().into(), bound + log_proposal);
    plan.summary.envelope = spec.envelope.unwrap_or(exp(bound + shift));
    Ok(plan)
}
