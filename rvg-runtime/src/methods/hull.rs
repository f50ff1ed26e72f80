//! `ars` and `tdr`: a hat of tangents and a squeeze of chords, refined before the first draw.
//!
//! `ars` lays them on the log-density (Gilks and Wild 1992), and `tdr` on a power of the density (Hörmann 1995).

use super::method::Method;
use crate::draw::rejection::hull;
use crate::draw::storage::holder::Holder;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Options, Proofs, Shape, Target};
use crate::number::power::Power;
#[cfg(feature = "alloc")]
use crate::setup::hull::refine::Goal;
#[cfg(feature = "alloc")]
use crate::setup::tables::{self, Plan};
use rand_core::Rng;

/// The method `ars`.
pub type Ars = Hull<true>;
/// The method `tdr`.
pub type Tdr = Hull<false>;

/// Rejection under a hull, whose power is fixed if it is `ARS` and otherwise an option.
#[derive(Clone, Copy, Debug)]
pub struct Hull<const ARS: bool>;

/// Under `ars` one draw in 200 evaluates the density, which then costs little even if that is a pass over data.
const ARS_SQUEEZED: f64 = 0.995;
/// Under `tdr` one in 100 does. It is UNU.RAN's default too.
const TDR_SQUEEZED: f64 = 0.99;

impl<const ARS: bool> Hull<ARS> {
    #[inline(always)]
    fn power(options: &Options) -> Power {
        if ARS { Power::LOG } else { Power(options.c) }
    }
}

impl<const ARS: bool> Method for Hull<ARS> {
    const NAME: &'static str = if ARS { "ars" } else { "tdr" };
    type Variate = f64;

    fn shape(options: &Options) -> Shape {
        Shape::Concave(Self::power(options).0)
    }

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let target = checked.model();
        let options = &target.spec().layout.options;
        let goal = match options.points {
            0 => Goal::Squeezed(if ARS { ARS_SQUEEZED } else { TDR_SQUEEZED }),
            points => Goal::Points(points),
        };
        tables::hull::plan(target, Self::power(options), proofs, goal)
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        hull::draw(holder.words(), Self::power(&holder.model().spec().layout.options), holder.model(), rng)
    }

    fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
        hull::outline(words, Self::power(&target.numbers().layout.options), x)
    }
}
