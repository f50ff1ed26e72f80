//! The table of `utdr` and `ssr`: a hat that is flat around the mode and falls like 1/x² on each side, with an
//! optional squeeze.

use crate::draw::hat::piece::Piece;
use crate::draw::hat::trial::{MOST_TRIALS, compare, h_above, rough_logs};
use crate::draw::storage::record::{Field, Reader, Rows, record};
use crate::error::Fault;
use crate::model::Model;
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::Power;
use rand_core::Rng;

record! {
    /// The whole table.
    pub struct ThreePieces {
        pub head: Head,
        /// To the left and to the right of the mode.
        pub squeezes: [Squeeze; 2],
        /// The left tail, the flat part and the right tail.
        pub parts: [HatPart; 3],
    }
}

record! {
    /// What holds of the whole hat.
    pub struct Head {
        pub mode: f64,
        /// Heights are multiples of e^level, which is that of the flat part.
        pub level: f64,
        /// The factor by which the density may pass the hat: ∞ if the hat is proved.
        pub limit: f64,
        /// The hat's area.
        pub area: f64,
    }
}

record! {
    /// A chord of 1/√f from the mode.
    pub struct Squeeze {
        /// How far from the mode it ends.
        pub reach: f64,
        pub slope: f64,
    }
}

record! {
    /// A piece, and the area to its left.
    pub struct HatPart {
        pub before: f64,
        pub piece: Piece,
    }
}

impl Squeeze {
    pub const NONE: Self = Self { reach: 0.0, slope: 0.0 };
}

/// The squeeze starts this much below the flat part, in 1/√f, which outweighs the slack in the mode's height.
const SQUEEZE_MARGIN: f64 = 1e-6;

/// A [`ThreePieces`] in place, so that picking one part does not copy them all.
struct View<'a> {
    head: Head,
    squeezes: Rows<'a, Squeeze>,
    parts: Rows<'a, HatPart>,
}

impl<'a> View<'a> {
    #[inline(always)]
    fn new(words: &'a [f64]) -> Self {
        let mut reader = Reader(&words[..ThreePieces::WORDS]);
        Self { head: reader.record(), squeezes: reader.rows(2), parts: reader.rows(3) }
    }

    /// 1/√(squeeze), or ∞ beyond its reach.
    #[inline]
    fn squeeze_root(&self, x: f64) -> f64 {
        let (distance, squeeze) =
            ((x - self.head.mode).abs(), self.squeezes.get(usize::from(x > self.head.mode)));
        if distance < squeeze.reach { 1.0 + SQUEEZE_MARGIN + squeeze.slope * distance } else { f64::INFINITY }
    }
}

#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    let table @ View { head, parts, .. } = View::new(words);
    for _ in 0..MOST_TRIALS {
        let area = unit(rng.next_u64()) * head.area;
        let part =
            parts.get(usize::from(area >= parts.get(1).before) + usize::from(area >= parts.get(2).before));
        let (x, hat) = part.piece.locate(Power::ROOT, area - part.before);
        let (x, y) = (model.spec().confine(x), unit(rng.next_u64()) * hat);
        let root = table.squeeze_root(x);
        if y * root * root <= 1.0 {
            return Ok(x);
        }
        let h = h_above(model, x, head.level, head.limit)?;
        if head.limit < f64::INFINITY && h > ln(hat * head.limit) + part.piece.blur(x) {
            return Err(Fault::AboveHat { x });
        }
        // An h above the hat is never rejected, and one below the squeeze never accepted.
        if ln(y) <= h {
            return compare(model, x, head.level, h, rough_logs([0.0, hat])).map(|()| x);
        } else if root < f64::INFINITY {
            compare(model, x, head.level, h, [rough_logs([1.0 / (root * root), 1.0])[0], f64::INFINITY])?;
        }
    }
    Err(Fault::Stuck)
}

/// The logarithms of the hat and the squeeze at `x`.
pub fn outline(words: &[f64], x: f64) -> Option<[f64; 2]> {
    let table = View::new(words);
    let hat = table.parts.iter().find_map(|part| part.piece.log_height(Power::ROOT, x))?;
    Some([table.head.level + hat, table.head.level - 2.0 * ln(table.squeeze_root(x))])
}

impl ThreePieces {
    /// The logarithm of the hat's area, on the scale of h.
    pub fn log_hat(&self) -> f64 {
        self.head.level + ln(self.head.area)
    }
}
