//! The binomial law. It counts the rarer outcome, by a search or under the hat of two cells.

use super::cells::Cells;
use super::search::search;
use crate::laws::law::{Anchor, Count, Failure, MOST_ANCHORED, is_moderate, is_whole, ln_term};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::lesser;
use crate::number::integer::small_round;
use crate::number::log_gamma::ln_gamma;
use crate::number::math::floor;
use crate::number::quick_exp::quick_exp;
use core::hint::select_unpredictable;
use rand_core::Rng;

/// Below this mean, a search is quicker than rejection.
const LARGE_MEAN: f64 = 16.0;

/// successᵏ·failure^(trials − k) / (k!·(trials − k)!).
#[derive(Clone, Copy, Debug)]
pub struct Binomial {
    /// It may be zero.
    pub trials: f64,
    /// The weight of a success. The two are apart so that either may be zero, or tiny.
    pub success: f64,
    /// The weight of a failure.
    pub failure: f64,
}

impl Count for Binomial {
    #[inline]
    fn anchor(&self) -> Option<Anchor> {
        let (trials, sum) = (self.trials, self.success + self.failure);
        let z = floor(trials * (self.success / sum) + 0.5);
        let ln_pdf =
            ln_gamma(trials + 1.0) + ln_term(self.success / sum, z) + ln_term(self.failure / sum, trials - z);
        (trials < MOST_ANCHORED).then_some(Anchor { z, ln_pdf })
    }

    #[inline(always)]
    fn is_served(&self) -> bool {
        let Self { trials, success, failure } = *self;
        is_whole(trials)
            & (trials >= 0.0)
            & (success >= 0.0)
            & (failure >= 0.0)
            & is_moderate(success + failure)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        let Self { trials, success, failure } = *self;
        let rare = lesser(success, failure);
        let common = if success > failure { success } else { failure };
        let (sum, more) = (rare + common, trials + 1.0);
        let count = if more * rare < LARGE_MEAN * sum {
            // ln(1 + odds) is 2·atanh(s), with s at most ⅓. The last coefficient stands for all that follow.
            let (odds, s) = (rare / common, rare / (sum + common));
            let log = 2.0 * s + (s * s * s) * (2.0 / 3.0 + 0.436 * (s * s));
            search(quick_exp(trials * log), |k| (more - k) * odds, source)?
        } else {
            let inverse = 1.0 / sum;
            let (p, q) = (rare * inverse, common * inverse);
            let (centres, variance) = ([more * p, more * q], more * p * q);
            let precision = 1.0 / variance;
            Cells {
                centres,
                variance,
                precision,
                skew: precision * precision * (q - p),
                last: small_round(trials),
            }
            .draw(source)?
        } as i64;
        Ok(select_unpredictable(success < failure, count, small_round(trials) - count).into())
    }
}
