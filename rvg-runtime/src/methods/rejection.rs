//! `rejection`: von Neumann's method, from the user's proposal or a uniform one.

use crate::fault::{Fault, Part};
use crate::method::Method;
use crate::number::floats::unit;
use crate::number::math::{exp, ln};
use crate::target::{Density, Formula, Model, Target};
use rand_core::Rng;

/// The method `rejection`.
///
/// Its words are ln M on the scale of h, how far a ratio may pass that (∞ if M is proved), how many trials a
/// draw may take, and the area of the proposal density over the support.
#[derive(Clone, Copy, Debug)]
pub struct Rejection;

impl Method for Rejection {
    const NAME: &'static str = "rejection";

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        envelope::plan(target, proofs)
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        let spec = model.spec();
        let ([lower, upper], given) = (spec.support, spec.has(Formula::Proposal));
        for _ in 0..words[2] as usize {
            let x = if given { model.propose(rng) } else { lower + unit(rng.next_u64()) * (upper - lower) };
            if !(x >= lower && x <= upper && x.is_finite()) {
                continue;
            }
            let x = spec.confine(x);
            let (h, proposal) =
                (model.h(x), if given { model.formula(Formula::Proposal, x)[0] } else { 0.0 });
            let excess = h - proposal - words[0];
            if words[1] < f64::INFINITY && (h.is_nan() || proposal.is_nan()) {
                return Err(Fault::Undefined {
                    part: if h.is_nan() { Part::Density } else { Part::Proposal },
                    x,
                    valid: None,
                });
            } else if excess > words[1] {
                return Err(Fault::AboveHat { x });
            } else if ln(unit(rng.next_u64())) <= excess {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let proposal =
            if target.numbers().has(Formula::Proposal) { target.point(Formula::Proposal, x)[0] } else { 0.0 };
        Some([words[0] + proposal, f64::NEG_INFINITY])
    }

    /// Only the proposal itself knows how often it misses the support, so this counts.
    fn spill<M: Model>(words: &[f64], model: &M) -> f64 {
        const DRAWS: u32 = 1 << 16;
        let [lower, upper] = model.spec().support;
        if !model.spec().has(Formula::Proposal) {
            return 1.0;
        }
        let mut rng = SplitMix(0);
        let hits = (0..DRAWS).filter(|_| (lower..=upper).contains(&model.propose(&mut rng))).count();
        let (counted, area) = (hits as f64 / f64::from(DRAWS), exp(words[3]));
        // The area of a normalised proposal density is that chance, and is far more accurate.
        let deviation = crate::number::math::sqrt(counted * (1.0 - counted) / f64::from(DRAWS));
        1.0 / if (counted - area).abs() <= 4.0 * deviation || hits == 0 { area } else { counted }
    }
}

/// Steele, Lea and Flood's generator, so that a report needs none from the user.
struct SplitMix(u64);

impl rand_core::TryRng for SplitMix {
    type Error = core::convert::Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Ok((self.next_u64() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Ok(mixed ^ mixed >> 31)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

#[cfg(feature = "alloc")]
mod envelope {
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
        let limit =
            trial_limit(bound + log_proposal.max(if given { 0.0 } else { f64::MIN }) - cover.log_area)?;
        let mut plan = Plan::under_hat(alloc::vec![bound, slack, limit, log_proposal], bound + log_proposal);
        plan.summary.envelope = spec.envelope.unwrap_or(exp(bound + shift));
        Ok(plan)
    }
}
