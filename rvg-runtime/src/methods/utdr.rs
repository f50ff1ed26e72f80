//! `utdr`: three-point transformed density rejection from the mode and the area alone (Hörmann 1995).

use crate::fault::Fault;
use crate::method::Method;
use crate::number::math::{exp, sqrt};
use crate::number::power::Power;
use crate::proof::Shape;
use crate::simple::known::Known;
use crate::simple::three_pieces::{self, Side, Words};
use crate::target::{Model, Options, Target};
use rand_core::Rng;

/// The method `utdr`.
#[derive(Clone, Copy, Debug)]
pub struct Utdr;

/// The first factor is best for the normal, and the second bounds the trials by 4 for the whole class.
const CONTACTS: [f64; 2] = [0.664, 2.0];

fn words(target: &dyn Target, known: Known) -> Result<Words, Fault> {
    let hat = |factor: f64| {
        three_pieces::words(
            known.top,
            [0, 1].map(|end| side(target, known, end, factor * known.width)),
            known.slack,
        )
    };
    let fits = |words: &Words| three_pieces::span(words) <= 4.001 * known.width;
    CONTACTS.into_iter().map(hat).find(fits).ok_or(Fault::AboveHat { x: known.top.x })
}

fn side(target: &dyn Target, known: Known, end: usize, contact: f64) -> Side {
    let (spec, top) = (target.numbers(), known.top);
    let room = (spec.support[end] - top.x).abs();
    // 1/√f at a distance from the mode, where it is 1.
    let root = |distance: f64| {
        exp(0.5 * (top.h - target.h(spec.confine(top.x + distance.copysign(end as f64 - 0.5)))))
    };
    let squeeze =
        |reach: f64, root: f64| if root.is_finite() { [reach, (root - 1.0) / reach] } else { [0.0; 2] };
    if contact >= room {
        return Side { shoulder: room, rate: 0.0, room, squeeze: squeeze(0.6 * room, root(0.6 * room)) };
    }
    // The secant must be long enough for rounding in h and in x not to tilt it.
    let noise = f64::EPSILON * (top.h.abs() + top.x.abs() / contact);
    let step = contact * (100.0 * sqrt(noise)).clamp(1e-5, 0.2);
    let (inner, outer) = (root(contact - step), root(contact));
    let slope = (outer - inner) / step;
    let squeeze = squeeze(contact, outer);
    if !outer.is_finite() {
        Side { shoulder: contact, rate: 0.0, room: contact, squeeze }
    } else if slope > 0.0 {
        Side { shoulder: (contact - (inner - 1.0) / slope).max(0.0), rate: 2.0 * slope, room, squeeze }
    } else {
        Side { shoulder: contact, rate: 0.0, room, squeeze }
    }
}

impl Method for Utdr {
    const NAME: &'static str = "utdr";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        let words = words(target, Known::find(target, proofs)?)?;
        Ok(crate::method::Plan::under_hat(words.into(), three_pieces::log_area(&words)))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        three_pieces::draw(words, model, rng)
    }

    fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
        Known::once::<Self, M, R>(model, rng, |known, rng| Self::draw(&words(model, known)?, model, rng))
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        three_pieces::outline(words, x)
    }
}
