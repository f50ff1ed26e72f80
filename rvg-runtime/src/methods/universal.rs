//! `ssr` and `srou`: one hat for every T-concave density with a given mode and area (Leydold 2001).
//!
//! Both rest on the same bounds of the ratio-of-uniforms region. `srou` draws from that rectangle, and `ssr` from
//! the hat that it stands for.

use super::method::Method;
#[cfg(feature = "program")]
use super::method::general_once;
use crate::draw::rejection::rectangle::Rectangle;
use crate::draw::rejection::three_pieces::{self, ThreePieces};
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::{Model, Options, Proofs, Shape, Spec, Target};
use crate::number::power::Power;
#[cfg(feature = "program")]
use crate::once::given::mode_and_area;
#[cfg(feature = "program")]
use crate::once::{self, Drawn};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::setup::tables::mode_and_area::ModeAndArea;
use crate::setup::tables::three_pieces::universal;
use rand_core::Rng;

/// The method `ssr`.
#[derive(Clone, Copy, Debug)]
pub struct Ssr;

/// The method `srou`.
#[derive(Clone, Copy, Debug)]
pub struct Srou;

/// What the two methods differ in.
pub trait Universal {
    const LABEL: &'static str;
    type Hat: Record;

    fn hat(spec: &Spec, known: ModeAndArea, half_widths: [f64; 2]) -> Self::Hat;
    fn mode(hat: &Self::Hat) -> f64;
    fn log_hat(hat: &Self::Hat, spec: &Spec) -> f64;
    fn draw_under<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault>;
    fn lines_at(words: &[f64], x: f64) -> Option<[f64; 2]>;
}

impl Universal for Ssr {
    const LABEL: &'static str = "ssr";
    type Hat = ThreePieces;

    fn hat(spec: &Spec, known: ModeAndArea, half_widths: [f64; 2]) -> ThreePieces {
        universal(spec, known, half_widths)
    }

    fn mode(hat: &ThreePieces) -> f64 {
        hat.head.mode
    }

    fn log_hat(hat: &ThreePieces, _: &Spec) -> f64 {
        hat.log_hat()
    }

    #[inline]
    fn draw_under<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        three_pieces::draw(words, model, rng)
    }

    fn lines_at(words: &[f64], x: f64) -> Option<[f64; 2]> {
        three_pieces::outline(words, x)
    }
}

/// Knowing the CDF at the mode does better than the mirror.
#[inline]
fn mirrors(spec: &Spec) -> bool {
    spec.layout.options.mirror && spec.cdf_at_mode.is_none()
}

impl Universal for Srou {
    const LABEL: &'static str = "srou";
    type Hat = Rectangle;

    #[inline]
    fn hat(spec: &Spec, known: ModeAndArea, [left, right]: [f64; 2]) -> Rectangle {
        let half_widths = if mirrors(spec) { [left.max(right); 2] } else { [left, right] };
        Rectangle::new(known.top.x, known.top.h, half_widths, known.slack)
    }

    fn mode(hat: &Rectangle) -> f64 {
        hat.centre
    }

    fn log_hat(hat: &Rectangle, spec: &Spec) -> f64 {
        hat.log_hat(mirrors(spec))
    }

    #[inline]
    fn draw_under<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        Rectangle::draw(words, mirrors(model.spec()), model, rng)
    }

    fn lines_at(words: &[f64], x: f64) -> Option<[f64; 2]> {
        Some(Rectangle::read(words).outline(x))
    }
}

#[cfg(feature = "alloc")]
fn plan<K: Universal>(spec: &Spec, known: ModeAndArea, half_widths: [f64; 2]) -> Plan {
    let hat = K::hat(spec, known, half_widths);
    let mut plan = Plan::under_hat(hat.to_words().as_ref().into(), K::log_hat(&hat, spec));
    plan.summary.log_area = known.log_area;
    plan
}

impl<K: Universal> Method for K {
    const NAME: &'static str = K::LABEL;
    type Variate = f64;

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let target = checked.model();
        let known = ModeAndArea::find(target, proofs)?;
        Ok(plan::<K>(target.numbers(), known, known.half_widths(target)))
    }

    #[cfg(feature = "alloc")]
    fn confirm(target: &dyn Target, built: &mut Plan, proofs: &mut Proofs) -> Result<(), Fault> {
        let mode = K::mode(&K::Hat::read(&built.words));
        let known = ModeAndArea::new(target, mode, built.summary.log_area, proofs.record_concave_hat())?;
        *built = plan::<K>(target.numbers(), known, known.proved_half_widths(target)?);
        Ok(())
    }

    #[inline]
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
        K::draw_under(holder.words(), holder.model(), rng)
    }

    #[cfg(feature = "program")]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Result<Drawn, Fault> {
        let Some(known) = mode_and_area(checked)? else { return general_once::<K, M, R>(checked, rng) };
        let model = checked.model();
        K::draw_under(K::hat(model.spec(), known, known.half_widths(model)).to_words().as_ref(), model, rng)
            .map(|x| once::Route::ModeAndArea.drew(x))
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        K::lines_at(words, x)
    }
}
