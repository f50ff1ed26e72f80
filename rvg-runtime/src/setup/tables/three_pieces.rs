//! Builds the hats of `utdr` and `ssr` from the mode and the area. It needs no heap.

use super::mode_and_area::ModeAndArea;
use crate::draw::hat::piece::Piece;
use crate::draw::rejection::three_pieces::{HatPart, Head, Squeeze, ThreePieces};
use crate::error::Fault;
use crate::model::{Formula, Spec, Target};
use crate::number::math::{exp, sqrt};
use crate::number::power::Power;
use crate::number::{Interval, ShortArray};

/// Where `utdr` touches the density, in widths from the mode. The first factor is best for the normal, and the
/// second bounds the trials by 4 for the whole class (Hörmann 1995).
const CONTACTS: [f64; 2] = [0.664, 2.0];
/// That bound, with room for rounding. A larger hat shows that the density is not as it was said to be.
const MOST_EXPECTED_TRIALS: f64 = 4.001;
/// Where the support ends before the point of contact, the squeeze goes this part of the way: the density may
/// vanish at the end.
const BOUNDED_SQUEEZE: f64 = 0.6;
/// A secant is this many times the root of the relative rounding, which then tilts it far less than its length does.
const SECANT_OVER_NOISE: f64 = 100.0;
/// As a part of the distance from the mode, a secant this short is as good as a tangent.
const SHORTEST_SECANT: f64 = 1e-5;
/// A longer one would loosen the hat past its bound on trials.
const LONGEST_SECANT: f64 = 0.2;

/// One side of the hat, with distances from the mode.
#[derive(Clone, Copy)]
struct Side {
    /// Where the flat part ends.
    shoulder: f64,
    /// −|h′| at the start of the tail.
    rate: f64,
    /// Where the tail ends.
    room: f64,
    squeeze: Squeeze,
}

fn assemble(known: ModeAndArea, sides: [Side; 2]) -> ThreePieces {
    let (mode, [left, right]) = (known.top.x, sides.mapped(|side| side.shoulder.min(side.room)));
    let pieces = [
        Piece { top: mode - left, width: left - sides[0].room, rate: sides[0].rate, height: 1.0 },
        Piece { top: mode - left, width: left + right, rate: 0.0, height: 1.0 },
        Piece { top: mode + right, width: sides[1].room - right, rate: sides[1].rate, height: 1.0 },
    ];
    let (mut parts, mut area) = (pieces.mapped(|piece| HatPart { before: 0.0, piece }), 0.0);
    for part in &mut parts {
        part.before = area;
        area += part.piece.area(Power::ROOT);
    }
    let head = Head { mode, level: known.top.h, limit: 1.0 + known.slack, area };
    ThreePieces { head, squeezes: sides.mapped(|side| side.squeeze), parts }
}

/// The hat of `ssr`: min(f(m), (v / (x − m))²), for the bound v on each side.
pub fn universal(spec: &Spec, known: ModeAndArea, half_widths: [f64; 2]) -> ThreePieces {
    let side = |end: usize| {
        let (shoulder, room) = (half_widths[end], (spec.support[end] - known.top.x).abs());
        Side {
            shoulder,
            rate: 2.0 / shoulder,
            room: if shoulder > 0.0 { room } else { 0.0 },
            squeeze: Squeeze::NONE,
        }
    };
    assemble(known, [side(0), side(1)])
}

/// The hat of `utdr`, which touches the density at the mode and on each side.
pub fn touching(target: &dyn Target, known: ModeAndArea) -> Result<ThreePieces, Fault> {
    let hat = |factor: f64| {
        assemble(known, [0, 1].mapped(|end| by_secant(target, known, end, factor * known.width)))
    };
    let fits = |hat: &ThreePieces| hat.head.area <= MOST_EXPECTED_TRIALS * known.width;
    CONTACTS.into_iter().map(hat).find(fits).ok_or(Fault::AboveHat { x: known.top.x })
}

/// One side, from a secant of 1/√f that ends `contact` from the mode.
fn by_secant(target: &dyn Target, known: ModeAndArea, end: usize, contact: f64) -> Side {
    let (spec, top) = (target.numbers(), known.top);
    let room = (spec.support[end] - top.x).abs();
    // 1/√f at a distance from the mode, where it is 1.
    let root = |distance: f64| {
        exp(0.5 * (top.h - target.h(spec.confine(top.x + distance.copysign(end as f64 - 0.5)))))
    };
    let squeeze = |reach: f64, root: f64| {
        if root.is_finite() { Squeeze { reach, slope: (root - 1.0) / reach } } else { Squeeze::NONE }
    };
    if contact >= room {
        return Side {
            shoulder: room,
            rate: 0.0,
            room,
            squeeze: squeeze(BOUNDED_SQUEEZE * room, root(BOUNDED_SQUEEZE * room)),
        };
    }
    // The secant must be long enough for rounding in h and in x not to tilt it.
    let mut noise = f64::EPSILON * (top.h.abs() + top.x.abs() / contact);
    if spec.has(Formula::Rounding) && !spec.is_opaque() {
        // Terms may cancel. True errors are about a sixteenth of an enclosure.
        let blur = target.h_over(Interval::point(top.x + contact.copysign(end as f64 - 0.5))).width() / 16.0;
        noise = if blur < 1.0 { noise.max(blur) } else { noise };
    }
    let step = contact * (SECANT_OVER_NOISE * sqrt(noise)).clamp(SHORTEST_SECANT, LONGEST_SECANT);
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
