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
use crate::number::floats::index;
use crate::number::math::ln;
use crate::target::{Density, Model, Target};
use rand_core::Rng;

/// The number of shares.
pub const SHARES: usize = 4096;

/// The method `table`.
///
/// Its words are the edges of the boxes, an edge of −∞, two flags, and the
/// stairs. Share i is the box from edge i to edge i + 1 if that goes rightwards, and is cold otherwise; runs
/// of boxes are stored from right to left so that the share between two runs is cold.
#[derive(Clone, Copy, Debug)]
pub struct Table;

/// The word that is 1 if the density is proved to be defined.
const DEFINED: usize = SHARES + 1;
/// The word that holds the number of boxes if they form one run, and otherwise 0.
const UNBROKEN: usize = SHARES + 2;
const STAIRS: usize = SHARES + 3;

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
fn is_box(edges: &[f64; STAIRS], word: u64) -> bool {
    // The test of the index settles much sooner than that of the edges, so a cold share costs less.
    let i = word as usize % SHARES;
    i < index(edges[UNBROKEN]) || {
        core::hint::cold_path();
        edges[i + 1] > edges[i]
    }
}

#[inline(always)]
fn in_box(edges: &[f64; STAIRS], word: u64) -> f64 {
    let i = word as usize % SHARES;
    edges[i] + (edges[i + 1] - edges[i]) * ((word >> 12) as i64 as f64 * f64::EPSILON)
}

/// One cold trial: the draw, or NaN for a rejection. If the density is undefined there, it gives ∞.
///
/// The C ABI tells the optimiser that this cannot unwind, and it is not given the generator. Between them,
/// those keep the generator's state in registers through a caller's loop.
#[cold]
#[inline(never)]
#[expect(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "C" fn cold<M: Model>(words: &[f64], model: &M, first: u64, second: u64) -> f64 {
    let (x, level) = stairs::trial(words, first, second);
    if x.is_nan() {
        return x;
    }
    let x = model.spec().confine(x);
    let Some((peak, y)) = level else { return x };
    match model.h(x) {
        h if peak + ln(y) <= h => x,
        h if h.is_nan() && words[DEFINED] == 0.0 => f64::INFINITY,
        _ => f64::NAN,
    }
}

/// Finishes a draw whose first `word` picked a cold share.
#[inline(always)]
fn after_miss<E, M: Model, R: Rng + ?Sized>(
    words: &[f64],
    edges: &[f64; STAIRS],
    model: &M,
    rng: &mut R,
    mut word: u64,
    convert: impl FnOnce(Fault) -> E,
) -> Result<f64, E> {
    for _ in 0..MOST_TRIALS {
        let second = rng.next_u64();
        let x = cold(words, model, word, second);
        if x.is_finite() {
            return Ok(x);
        } else if x > 0.0 {
            let x = stairs::trial(words, word, second).0;
            return Err(convert(Fault::Undefined { part: Part::Density, x, valid: None }));
        }
        word = rng.next_u64();
        if is_box(edges, word) {
            return Ok(in_box(edges, word));
        }
    }
    Err(convert(Fault::Stuck))
}

/// Fills `out` until a word picks a cold share, and gives the place and the word.
#[inline(never)]
fn hot_run<R: Rng + ?Sized>(edges: &[f64; STAIRS], rng: &mut R, out: &mut [f64]) -> Option<(usize, u64)> {
    for (i, slot) in out.iter_mut().enumerate() {
        let word = rng.next_u64();
        if !is_box(edges, word) {
            return Some((i, word));
        }
        *slot = in_box(edges, word);
    }
    None
}

impl Method for Table {
    const NAME: &'static str = "table";

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        build::plan(target, proofs)
    }

    #[inline(always)]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        Self::draw_or(words, model, rng, |fault| fault)
    }

    #[inline(always)]
    fn draw_or<E, M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        convert: impl FnOnce(Fault) -> E,
    ) -> Result<f64, E> {
        let Some(edges) = words.first_chunk() else { return Err(convert(Fault::ZeroDensity)) };
        let word = rng.next_u64();
        if is_box(edges, word) {
            return Ok(in_box(edges, word));
        }
        core::hint::cold_path();
        after_miss(words, edges, model, rng, word, convert)
    }

    /// The inner loop has no call, so the generator stays in registers even behind a reference.
    #[inline]
    fn fill<M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Fault> {
        let (edges, mut done) = (words.first_chunk().ok_or(Fault::ZeroDensity)?, 0);
        while let Some((count, word)) = hot_run(edges, rng, &mut out[done..]) {
            out[done + count] = after_miss(words, edges, model, rng, word, |fault| fault)?;
            done += count + 1;
        }
        Ok(())
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let step = Self::steps(words).find(|step| step.left <= x && x < step.right && step.power == 0.0)?;
        Some([step.peak + ln(step.lines_at(x)[0]), step.peak + ln(step.floor)])
    }

    fn edges(words: &[f64]) -> &[f64] {
        &words[..SHARES]
    }
}
