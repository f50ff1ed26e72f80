//! `ssr`: rejection from the universal hat min(f(m), (v / (x − m))²) (Leydold 2001).

use crate::fault::Fault;
use crate::method::Method;
use crate::number::power::Power;
use crate::proof::Shape;
use crate::simple::known::Known;
use crate::simple::three_pieces::{self, Side, Words};
use crate::target::{Model, Options, Target};
#[cfg(feature = "alloc")]
use crate::{method::Plan, proof::Proofs};
use rand_core::Rng;

/// The method `ssr`.
#[derive(Clone, Copy, Debug)]
pub struct Ssr;

fn words(target: &dyn Target, known: Known, half_widths: [f64; 2]) -> Words {
    let side = |end: usize| {
        let (shoulder, room) = (half_widths[end], (target.numbers().support[end] - known.top.x).abs());
        Side {
            shoulder,
            rate: 2.0 / shoulder,
            room: if shoulder > 0.0 { room } else { 0.0 },
            squeeze: [0.0; 2],
        }
    };
    three_pieces::words(known.top, [side(0), side(1)], known.slack)
}

#[cfg(feature = "alloc")]
fn plan(words: &Words) -> Plan {
    Plan::under_hat(words.into(), three_pieces::log_area(words))
}

impl Method for Ssr {
    const NAME: &'static str = "ssr";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
        let known = Known::find(target, proofs)?;
        let mut plan = plan(&words(target, known, known.half_widths(target)));
        plan.summary.log_area = known.log_area;
        Ok(plan)
    }

    #[cfg(feature = "alloc")]
    fn confirm(target: &dyn Target, built: &mut Plan, proofs: &mut Proofs) -> Result<(), Fault> {
        let known = Known::recall(target, built, proofs)?;
        *built = plan(&words(target, known, known.proved_half_widths(target)?));
        Ok(())
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        three_pieces::draw(words, model, rng)
    }

    fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
        let draw = |known: Known, rng: &mut R| {
            Self::draw(&words(model, known, known.half_widths(model)), model, rng)
        };
        Known::once::<Self, M, R>(model, rng, draw)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        three_pieces::outline(words, x)
    }
}
