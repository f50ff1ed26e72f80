//! A finished hull as a table. Under the squeeze, one random word gives both the piece and the point.

use super::piece::Piece;
use super::violation;
use crate::fault::{Fault, Part};
use crate::guide::Guide;
use crate::method::MOST_TRIALS;
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::Power;
use crate::number::power::allowance;
use crate::target::{Density, Model, Spec};
use rand_core::Rng;

/// The level, the hat's area, and 1 if concavity is proved.
const HEADER: usize = 3;
/// A row's ends, the share of all draws that it accepts at once, the span for each unit of that share,
/// and its piece.
type Row = [f64; 8];
type Rows = Guide<9, 8>;

#[inline]
fn piece(row: &Row) -> Piece {
    Piece::from_words(&[row[4], row[5], row[6], row[7]])
}

#[cfg(feature = "alloc")]
pub fn plan(super::refine::Refined { hull, squeezed }: &super::refine::Refined) -> crate::method::Plan {
    let total = hull.area();
    let row = |(slot, squeezed): (&super::Slot, &f64)| {
        let area = slot.piece.area(hull.power);
        let [top, width, rate, height] = slot.piece.words();
        [0.0, area, area * squeezed / total, total / (height * squeezed), top, width, rate, height]
    };
    let mut rows: alloc::vec::Vec<Row> = hull.slots.iter().zip(squeezed).map(row).collect();
    let mut words = alloc::vec![hull.level, total, f64::from(u8::from(hull.trusted))];
    Rows::append(&mut words, &mut rows, total);
    crate::method::Plan::under_hat(words, hull.level + ln(total))
}

#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    power: Power,
    model: &M,
    rng: &mut R,
) -> Result<f64, Fault> {
    for _ in 0..MOST_TRIALS {
        let (row, offset) = Rows::pick(&words[HEADER..], rng.next_u64());
        if offset < row[2] {
            return Ok(model.spec().confine(piece(row).locate(power, offset * row[3]).0));
        }
        if let Some(x) = above_squeeze(words, row, power, (model, model.spec()), offset, rng.next_u64())? {
            return Ok(x);
        }
    }
    Err(Fault::Stuck)
}

#[inline(never)]
fn above_squeeze(
    words: &[f64],
    row: &Row,
    power: Power,
    (density, spec): (&dyn Density, &Spec),
    offset: f64,
    word: u64,
) -> Result<Option<f64>, Fault> {
    let (level, total, trusted, piece) = (words[0], words[1], words[2] > 0.0, piece(row));
    let squeezed = total / (row[3] * piece.height);
    let (x, left) = piece.locate(power, (offset - row[2]) * total / (piece.height * (1.0 - squeezed)));
    if !((x - piece.top).abs() <= piece.width.abs() && x.is_finite()) {
        return Ok(None);
    }
    let x = spec.confine(x);
    let excess = density.h(x) - level - ln(piece.height * left);
    if !trusted && excess.is_nan() && x.abs() < 1e100 {
        return Err(Fault::Undefined { part: Part::Density, x, valid: None });
    } else if !trusted && (excess > allowance(level) || excess < ln(squeezed) - allowance(level)) {
        return Err(violation(spec, power, x));
    }
    Ok((ln(squeezed + (1.0 - squeezed) * unit(word)) <= excess).then_some(x))
}

/// The logarithms of the hat and the squeeze at `x`.
pub fn outline(words: &[f64], power: Power, x: f64) -> Option<[f64; 2]> {
    Rows::rows(&words[HEADER..]).iter().find_map(|row| {
        let hat = words[0] + piece(row).log_height(power, x)?;
        Some([hat, hat + ln(words[1] / (row[3] * row[7]))])
    })
}
