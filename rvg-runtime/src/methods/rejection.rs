//! `rejection`: von Neumann's method, from the user's proposal or a uniform one.

use super::method::Method;
use crate::draw::rejection::envelope::Envelope;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Formula, Model, Proofs, Target};
use crate::number::math::{exp, sqrt};
use crate::number::mixer::SplitMix;
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `rejection`.
#[derive(Clone, Copy, Debug)]
pub struct Rejection;

impl Method for Rejection {
    const NAME: &'static str = "rejection";
    type Variate = f64;

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        tables::envelope::plan(checked.model(), proofs)
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        Envelope::draw(holder.words(), holder.model(), rng)
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        Some(Envelope::read(words).outline(target, x))
    }

    /// Only the proposal itself knows how often it misses the support, so this counts.
    fn spill<M: Model>(words: &[f64], model: &M) -> f64 {
        const DRAWS: u32 = 1 << 16;
        let [lower, upper] = model.spec().support;
        if !model.spec().has(Formula::Proposal) {
            return 1.0;
        }
        let mut rng = SplitMix::default();
        let hits = (0..DRAWS).filter(|_| (lower..=upper).contains(&model.propose(&mut rng))).count();
        let (counted, area) = (hits as f64 / f64::from(DRAWS), exp(Envelope::read(words).log_proposal_area));
        // The area of a normalised proposal density is that chance, and is far more accurate.
        let deviation = sqrt(counted * (1.0 - counted) / f64::from(DRAWS));
        1.0 / if (counted - area).abs() <= 4.0 * deviation || hits == 0 { area } else { counted }
    }
}
