//! `utdr`: three-point transformed density rejection from the mode and the area alone (Hörmann 1995).

use super::method::Method;
#[cfg(feature = "program")]
use super::method::general_once;
use crate::draw::rejection::three_pieces;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Options, Proofs, Shape, Target};
use crate::number::power::Power;
#[cfg(feature = "program")]
use crate::once::given::mode_and_area;
#[cfg(feature = "program")]
use crate::once::{self, Drawn};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::setup::tables::mode_and_area::ModeAndArea;
use crate::setup::tables::three_pieces::touching;
use rand_core::Rng;

/// The method `utdr`.
#[derive(Clone, Copy, Debug)]
pub struct Utdr;

impl Method for Utdr {
    const NAME: &'static str = "utdr";
    type Variate = f64;

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let target = checked.model();
        let hat = touching(target, ModeAndArea::find(target, proofs)?)?;
        Ok(Plan::under_hat(hat.to_words().into(), hat.log_hat()))
    }

    #[inline(always)]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        three_pieces::draw(holder.words(), holder.model(), rng)
    }

    #[cfg(feature = "program")]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn, Fault> {
        let model = checked.model();
        match mode_and_area(checked)? {
            Some(known) => three_pieces::draw(&touching(model, known)?.to_words(), model, rng)
                .map(|x| once::Route::ModeAndArea.drew(x)),
            None => general_once::<Self, M, R>(checked, rng),
        }
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        three_pieces::outline(words, x)
    }
}
