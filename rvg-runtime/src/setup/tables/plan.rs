//! A table that has been built, with what was learnt on the way.

use crate::draw::hat::trial::MOST_TRIALS;
use crate::draw::inversion::direct::Direct;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::summary::{Route, Summary};
use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Formula, Model, Target};
use crate::number::ShortArray;
use crate::number::math::exp;
use crate::setup::integrate::quadrature::{Quadrature, usable_range};
use alloc::vec::Vec;

/// A built table.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The table. Its layout is the method's own.
    pub words: Vec<f64>,
    /// What there is to report of it.
    pub summary: Summary,
}

impl Plan {
    pub(crate) fn under_hat(words: Vec<f64>, log_hat: f64) -> Self {
        Self { words, summary: Summary { log_hat, ..Summary::UNKNOWN } }
    }

    pub(crate) fn inverting(words: Vec<f64>, route: Route, u_error: f64) -> Self {
        let mut plan = Self::under_hat(words, f64::NAN);
        (plan.summary.route, plan.summary.u_error) = (route, u_error);
        plan
    }

    /// The summary with the figures that set-up skips, since only a report needs them.
    pub fn full_summary(&self, target: &dyn Target) -> Summary {
        let mut summary = self.summary;
        if summary.route == Route::Rejection && summary.log_area.is_nan() {
            let quadrature = Quadrature::plain(target);
            summary.log_area = quadrature.map_or(f64::NAN, |table| table.log_area);
        }
        if target.numbers().has(Formula::Cdf) {
            let level = |x: f64| target.evaluate::<Cdf<_>>(x).level;
            summary.cdf_ends = usable_range(target).map_or(summary.cdf_ends, |ends| ends.mapped(level));
        }
        if let (Route::Given, Some(direct)) = (summary.route, Direct::read(&self.words)) {
            let [lower, upper] = target.numbers().support;
            let shares = [direct.cdf(target, lower), 1.0 - direct.cdf(target, upper.next_down())];
            summary.lumps =
                [0, 1].mapped(|side| if [lower, upper][side].is_finite() { shares[side] } else { 0.0 });
        }
        summary
    }
}

/// A table that is drawn from before any sampler holds it.
impl<M: Model> Holder for (&Plan, &M) {
    type Model = M;

    fn words(&self) -> &[f64] {
        &self.0.words
    }

    fn summary(&self) -> &Summary {
        &self.0.summary
    }

    fn model(&self) -> &M {
        self.1
    }
}

/// A method that needs more trials than this for each draw is refused: a draw would take a hundredth of a second.
const MOST_EXPECTED_TRIALS: f64 = 1e6;
/// A draw gives up after this many times the trials that it should need, which happens with a chance of e⁻¹⁰⁰.
const PATIENCE: f64 = 100.0;

/// How many trials a draw may take, given the logarithm of about how many it needs.
pub fn trial_limit(log_trials: f64) -> Result<usize, Fault> {
    let trials = exp(log_trials);
    if trials <= MOST_EXPECTED_TRIALS {
        Ok(((PATIENCE * trials) as usize).max(MOST_TRIALS))
    } else {
        Err(Fault::Inefficient { trials })
    }
}
