//! `table`: boxes of equal area under the curve, and rejection for what they leave (after Ahrens 1995).
//!
//! The area under a hat is cut into 4,096 equal shares. Nearly all of them are boxes that lie wholly under
//! the density, so one random word gives a box and a point in it. The other shares lead to the cold path,
//! which draws between the boxes and the hat. A rejection there starts the whole draw again, which weights
//! the two paths exactly without the density's area being known.

#[cfg(feature = "alloc")]
mod boxes;
#[cfg(feature = "alloc")]
mod build;
mod stairs;

pub use stairs::Step;

use crate::fault::{Fault, Part};
use crate::method::{MOST_TRIALS, Method};
use crate::number::math::ln;
use crate::target::{Density, Model, Spec, Target};
use rand_core::Rng;

/// The number of shares.
pub const SHARES: usize = 4096;

/// The method `table`.
///
/// Its words are the edges of the boxes, an edge of −∞, 1 if the density is proved to be defined, and the
/// stairs. Share i is the box from edge i to edge i + 1 if that goes rightwards, and is cold otherwise; runs
/// of boxes are stored from right to left so that the share between two runs is cold.
#[derive(Clone, Copy, Debug)]
pub struct Table;

const STAIRS: usize = SHARES + 2;

impl Table {
    /// The boxes, each of which a trial picks with probability 1 / [`SHARES`].
    pub fn boxes(words: &[f64]) -> impl Iterator<Item = [f64; 2]> {
        words[..=SHARES].windows(2).map(|pair| [pair[0], pair[1]]).filter(|[left, right]| left < right)
    }

    /// The steps of the cold path, from left to right.
    pub fn steps(words: &[f64]) -> impl Iterator<Item = Step> {
        stairs::steps(&words[..STAIRS], &words[STAIRS..])
    }
}

#[inline(always)]
fn hot(edges: &[f64; SHARES + 1], word: u64) -> Option<f64> {
    let i = word as usize % SHARES;
    let width = edges[i + 1] - edges[i];
    (width > 0.0).then(|| edges[i] + width * ((word >> 12) as i64 as f64 * f64::EPSILON))
}

/// One cold trial: the draw, NaN for a rejection, or ∞ with the witness in `undefined`.
///
/// The C ABI tells the optimiser that this cannot unwind, and it is not given the generator. Between them,
/// those keep the generator's state in registers through a caller's loop.
#[cold]
#[inline(never)]
extern "C" fn cold(
    words: &&[f64],
    density: &&dyn Density,
    spec: &Spec,
    first: u64,
    second: u64,
    undefined: &mut f64,
) -> f64 {
    let (x, level) = stairs::trial(&words[..STAIRS], &words[STAIRS..], first, second);
    if x.is_nan() {
        return x;
    }
    let x = spec.confine(x);
    let Some((peak, y)) = level else { return x };
    let h = density.h(x);
    if h.is_nan() && words[SHARES + 1] == 0.0 {
        *undefined = x;
        return f64::INFINITY;
    }
    if peak + ln(y) <= h { x } else { f64::NAN }
}

impl Method for Table {
    const NAME: &'static str = "table";

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        build::plan(target, proofs)
    }

    #[inline(always)]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        let edges = words.first_chunk().ok_or(Fault::ZeroDensity)?;
        let mut word = rng.next_u64();
        if let Some(x) = hot(edges, word) {
            return Ok(x);
        }
        unlikely();
        for _ in 0..MOST_TRIALS {
            let mut undefined = 0.0;
            let x =
                cold(&words, &(model as &dyn Density), model.spec(), word, rng.next_u64(), &mut undefined);
            if x.is_finite() {
                return Ok(x);
            } else if x > 0.0 {
                return Err(Fault::Undefined { part: Part::Density, x: undefined, valid: None });
            }
            word = rng.next_u64();
            if let Some(x) = hot(edges, word) {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let step = Self::steps(words).find(|step| step.left <= x && x < step.right && step.power == 0.0)?;
        Some([step.peak + ln(step.lines_at(x)[0]), step.peak + ln(step.floor)])
    }

    fn edges(words: &[f64]) -> &[f64] {
        &words[..SHARES]
    }
}

#[cold]
#[inline(always)]
fn unlikely() {}
