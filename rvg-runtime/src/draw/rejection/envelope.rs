//! The table of `rejection`: von Neumann's method, from the user's proposal or a uniform one.

use crate::draw::hat::trial::compare;
use crate::draw::storage::record::{Record, record};
use crate::error::{Fault, Part};
use crate::model::formulas::Proposal;
use crate::model::{Density, Formula, Model, Target};
use crate::number::floats::unit;
use crate::number::math::ln;
use rand_core::Rng;

record! {
    /// The whole table.
    pub struct Envelope {
        /// ln M, on the scale of h.
        pub log_bound: f64,
        /// How far the logarithm of a ratio may pass that: ∞ if M is proved.
        pub slack: f64,
        pub most_trials: usize,
        /// The logarithm of the area under the proposal density, over the support.
        pub log_proposal_area: f64,
    }
}

impl Envelope {
    #[inline]
    pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        let Self { log_bound, slack, most_trials, .. } = Self::read(words);
        let spec = model.spec();
        let ([lower, upper], given) = (spec.support, spec.has(Formula::Proposal));
        for _ in 0..most_trials {
            let x = if given { model.propose(rng) } else { lower + unit(rng.next_u64()) * (upper - lower) };
            if !(x >= lower && x <= upper && x.is_finite()) {
                continue;
            }
            let x = spec.confine(x);
            let (h, proposal) = (model.h(x), if given { model.fields::<Proposal<_>, _>(x).log } else { 0.0 });
            let excess = h - proposal - log_bound;
            if slack < f64::INFINITY && (h.is_nan() || proposal.is_nan()) {
                return Err(Fault::Undefined {
                    part: if h.is_nan() { Part::Density } else { Part::Proposal },
                    x,
                    valid: None,
                });
            } else if excess > slack {
                return Err(Fault::AboveHat { x });
            } else if proposal.is_finite() {
                compare(model, x, proposal + log_bound, excess, [f64::NEG_INFINITY, 0.0])?;
            }
            if ln(unit(rng.next_u64())) <= excess {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    /// The logarithms of the hat and the squeeze at `x`.
    pub fn outline(&self, target: &dyn Target, x: f64) -> [f64; 2] {
        let proposal =
            if target.numbers().has(Formula::Proposal) { target.plain::<Proposal<_>>(x).log } else { 0.0 };
        [self.log_bound + proposal, f64::NEG_INFINITY]
    }
}
