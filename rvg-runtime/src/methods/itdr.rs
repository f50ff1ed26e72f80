//! `itdr`: inverse transformed density rejection (Hörmann, Leydold and Derflinger 2007).

use super::method::Method;
use crate::draw::rejection::pole_hat::PoleHat;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Options, Proofs, Shape, Target};
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `itdr`.
#[derive(Clone, Copy, Debug)]
pub struct Itdr;

impl Method for Itdr {
    const NAME: &'static str = "itdr";
    type Variate = f64;

    fn shape(_: &Options) -> Shape {
        Shape::Monotone
    }

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, _: &mut Proofs) -> Result<Plan, Fault> {
        Ok(tables::pole_hat::hat(checked.model())?.plan())
    }

    #[cfg(feature = "alloc")]
    fn confirm(target: &dyn Target, plan: &mut Plan, proofs: &mut Proofs) -> Result<(), Fault> {
        *plan = tables::pole_hat::raised(target, PoleHat::read(&plan.words), proofs)?.plan();
        Ok(())
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        PoleHat::draw(holder.words(), holder.model(), rng)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        Some(PoleHat::read(words).outline(x))
    }
}
