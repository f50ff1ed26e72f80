//! A hat that is flat around the mode and falls like 1/x² on each side, with an optional squeeze.

use crate::analysis::mode::Point;
use crate::fault::Fault;
use crate::hull::piece::Piece;
use crate::method::{MOST_TRIALS, h_above};
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::Power;
use crate::target::Model;
use rand_core::Rng;

/// One side of the hat, with distances from the mode.
#[derive(Clone, Copy)]
pub struct Side {
    /// Where the flat part ends.
    pub shoulder: f64,
    /// −|h′| at the start of the tail.
    pub rate: f64,
    /// Where the tail ends.
    pub room: f64,
    /// How far the squeeze reaches, and the slope of its 1/√f.
    pub squeeze: [f64; 2],
}

/// The mode, the level, the violation allowed, the squeezes, the cumulative areas, and the pieces.
pub type Words = [f64; 23];
const SQUEEZES: usize = 3;
const AREAS: usize = 7;
const PIECES: usize = 11;

/// `top.h` is the height of the flat part. A draw fails where the density is `1 + slack` times the hat.
pub fn words(top: Point, sides: [Side; 2], slack: f64) -> Words {
    let [left, right] = sides.map(|side| side.shoulder.min(side.room));
    let pieces = [
        Piece { top: top.x - left, width: left - sides[0].room, rate: sides[0].rate, height: 1.0 },
        Piece { top: top.x - left, width: left + right, rate: 0.0, height: 1.0 },
        Piece { top: top.x + right, width: sides[1].room - right, rate: sides[1].rate, height: 1.0 },
    ];
    let mut words = [0.0; 23];
    words[..SQUEEZES].copy_from_slice(&[top.x, top.h, 1.0 + slack]);
    words[SQUEEZES..AREAS].copy_from_slice(sides.map(|side| side.squeeze).as_flattened());
    for (i, piece) in pieces.into_iter().enumerate() {
        words[AREAS + i + 1] = words[AREAS + i] + piece.area(Power::ROOT);
        words[PIECES + 4 * i..][..4].copy_from_slice(&piece.words());
    }
    words
}

/// The hat's area, as a multiple of its height.
pub fn span(words: &Words) -> f64 {
    words[AREAS + 3]
}

pub fn log_area(words: &Words) -> f64 {
    words[1] + ln(span(words))
}

#[inline]
fn piece(words: &[f64], i: usize) -> Piece {
    Piece::from_words(&words[PIECES..].as_chunks().0[i])
}

/// 1/√(squeeze), or ∞ beyond its reach.
#[inline]
fn squeeze_root(words: &[f64], x: f64) -> f64 {
    let (distance, at) = ((x - words[0]).abs(), SQUEEZES + 2 * usize::from(x > words[0]));
    if distance < words[at] { 1.0 + 1e-6 + words[at + 1] * distance } else { f64::INFINITY }
}

#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    let words = &words[..23];
    for _ in 0..MOST_TRIALS {
        let area = unit(rng.next_u64()) * words[AREAS + 3];
        let i = usize::from(area >= words[AREAS + 1]) + usize::from(area >= words[AREAS + 2]);
        let (x, hat) = piece(words, i).locate(Power::ROOT, area - words[AREAS + i]);
        let (x, y) = (model.spec().confine(x), unit(rng.next_u64()) * hat);
        let root = squeeze_root(words, x);
        if y * root * root <= 1.0 {
            return Ok(x);
        }
        let h = h_above(model, x, words[1], words[2])?;
        if words[2] < f64::INFINITY && h > ln(hat * words[2]) {
            return Err(Fault::AboveHat { x });
        } else if ln(y) <= h {
            return Ok(x);
        }
    }
    Err(Fault::Stuck)
}

pub fn outline(words: &[f64], x: f64) -> Option<[f64; 2]> {
    let hat = (0..3).find_map(|i| piece(words, i).log_height(Power::ROOT, x))?;
    Some([words[1] + hat, words[1] - 2.0 * ln(squeeze_root(words, x))])
}
