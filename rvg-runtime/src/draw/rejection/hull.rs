//! The table of `ars` and `tdr`: a finished hull. Under the squeeze, one random word gives both the piece and
//! the point.

use crate::draw::hat::piece::Piece;
use crate::draw::hat::trial::{MOST_TRIALS, compare, violation};
use crate::draw::pick::guide::{Guide, Sector};
use crate::draw::storage::record::{Field, Record, Stored, record};
use crate::error::{Fault, Part};
use crate::model::{Density, Model, Spec};
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::{Power, allowance};
use rand_core::Rng;

record! {
    /// What the table starts with. A guide to its rows follows.
    pub struct Head {
        /// Heights are multiples of e^level.
        pub level: f64,
        /// The hat's area.
        pub area: f64,
        /// Whether concavity is proved. If not, the least violation of it is an error.
        pub trusted: bool,
    }
}

record! {
    /// A piece of the hat, with a squeeze that is a fixed fraction of it.
    pub struct Row {
        pub sector: Sector,
        /// The part of `sector` that lies under the squeeze, and so is accepted at once.
        pub accepted: f64,
        /// The span that [`Piece::locate`] takes, for each unit of `accepted`.
        pub stretch: f64,
        pub piece: Piece,
    }
}

/// A hull has under a hundred pieces as a rule, so with 512 entries most picks take no step.
pub type Pieces<'a> = Guide<'a, Row, 9>;

/// Beyond this, NaN from the user's own function is taken for overflow.
const FAR_OUT: f64 = 1e100;

#[inline(always)]
fn pieces(words: &[f64]) -> Pieces<'_> {
    Pieces::new(&words[Head::WORDS..])
}

#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    power: Power,
    model: &M,
    rng: &mut R,
) -> Result<f64, Fault> {
    for _ in 0..MOST_TRIALS {
        let (stored, offset) = pieces(words).pick(rng.next_u64());
        let row = stored.get();
        if offset < row.accepted {
            return Ok(model.spec().confine(row.piece.locate(power, offset * row.stretch).0));
        }
        if let Some(x) = above_squeeze(words, stored, power, (model, model.spec()), offset, rng.next_u64())? {
            return Ok(x);
        }
    }
    Err(Fault::Stuck)
}

#[inline(never)]
fn above_squeeze(
    words: &[f64],
    row: Stored<Row>,
    power: Power,
    (density, spec): (&dyn Density, &Spec),
    offset: f64,
    word: u64,
) -> Result<Option<f64>, Fault> {
    let (Head { level, area, trusted }, Row { accepted, stretch, piece, .. }) =
        (Head::read(words), row.get());
    let squeezed = area / (stretch * piece.height);
    let (x, left) = piece.locate(power, (offset - accepted) * area / (piece.height * (1.0 - squeezed)));
    if !((x - piece.top).abs() <= piece.width.abs() && x.is_finite()) {
        return Ok(None);
    }
    let x = spec.confine(x);
    let hat = ln(piece.height * left);
    let excess = density.h(x) - level - hat;
    let slack = || allowance(level) + piece.blur(x);
    if !trusted && excess.is_nan() && x.abs() < FAR_OUT {
        return Err(Fault::Undefined { part: Part::Density, x, valid: None });
    } else if !trusted && (excess > slack() || excess < ln(squeezed) - slack()) {
        return Err(violation(spec, power, x));
    }
    compare(density, x, level + hat, excess, [ln(squeezed), 0.0])?;
    Ok((ln(squeezed + (1.0 - squeezed) * unit(word)) <= excess).then_some(x))
}

/// The logarithms of the hat and the squeeze at `x`.
pub fn outline(words: &[f64], power: Power, x: f64) -> Option<[f64; 2]> {
    let head = Head::read(words);
    pieces(words).rows.iter().find_map(|row| {
        let hat = head.level + row.piece.log_height(power, x)?;
        Some([hat, hat + ln(head.area / (row.stretch * row.piece.height))])
    })
}
