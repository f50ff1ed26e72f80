//! The table of `table`: boxes of equal area under the curve, and rejection for what they leave (after Ahrens 1995).
//!
//! The area under a hat is cut into 4,096 equal shares. Nearly all of them are boxes that lie wholly under
//! the density, so one random word gives a box and a point in it. The other shares lead to the cold path,
//! which draws between the boxes and the hat. A rejection there starts the whole draw again, which weights
//! the two paths exactly without the density's area being known.

use super::holder::Holder;
use super::record::{Field, record};
use super::stairs;
use super::stairs::{Stairs, Step};
use crate::error::{Fault, Part};
use crate::model::{Density, Model};
use crate::number::floats::between;
use crate::number::math::ln;
use rand_core::Rng;

/// The number of shares. A word's low 12 bits pick one, which leaves the 52 that a point in a box can use.
pub const SHARES: usize = 4096;

/// How many rejections in a row end a draw. A cover is refused at 50 trials for each draw, so a working generator gets
/// this far with a chance under e⁻⁴⁰.
const MOST_TRIALS: u64 = SHARES as u64 / 2 - 1;

record! {
    /// What follows the edges. The stairs follow this.
    pub struct Head {
        /// Whether the density is proved to be defined.
        pub defined: bool,
        /// The number of boxes if they form one run, and otherwise 0.
        pub unbroken: usize,
    }
}

/// The words before the stairs.
const FRONT: usize = SHARES + 1 + Head::WORDS;

/// What the hot path reads: the edges, padded with −∞ to `SHARES + 1`, and the [`Head`].
///
/// Share i is the box from edge i to edge i + 1 if that goes rightwards, and is cold otherwise. Runs of boxes are
/// stored from right to left, so that the share between two runs is cold.
#[derive(Clone, Copy)]
struct Boxes<'a>(&'a [f64; FRONT]);

/// Tells the optimiser that the branch which calls it is rare.
#[cold]
#[inline]
fn rarely() {}

impl Boxes<'_> {
    #[inline(always)]
    fn head(self) -> Head {
        Head::load(self.0, SHARES + 1)
    }

    #[inline(always)]
    fn is_box(self, word: u64) -> bool {
        // The test of the index settles much sooner than that of the edges, so a cold share costs less.
        let (edges, i) = (self.0, word as usize % SHARES);
        i < self.head().unbroken || {
            rarely();
            edges[i + 1] > edges[i]
        }
    }

    #[inline(always)]
    fn in_box(self, word: u64) -> f64 {
        in_box(self.0, word as usize % SHARES, word)
    }
}

#[inline]
pub fn edges(words: &[f64]) -> &[f64] {
    &words[..=SHARES]
}

/// The number of boxes if they form one run, and otherwise 0.
#[inline(always)]
pub fn unbroken(words: &[f64]) -> usize {
    Head::load(words, SHARES + 1).unbroken
}

/// The point of box `i` that the high bits of `word` pick.
#[inline(always)]
pub fn in_box(words: &[f64], i: usize, word: u64) -> f64 {
    between([words[i], words[i + 1]], word)
}

#[inline]
fn cold_trial(words: &[f64], first: u64, second: u64) -> stairs::Trial {
    stairs::trial(edges(words), Stairs::new(&words[FRONT..]), first, second)
}

pub fn steps(words: &[f64]) -> impl Iterator<Item = Step> {
    stairs::steps(edges(words), Stairs::new(&words[FRONT..]))
}

/// One cold trial: the draw, or NaN for a rejection. If the density is undefined there, it gives ∞.
///
/// The C ABI tells the optimiser that this cannot unwind, and it is not given the generator. Between them,
/// those keep the generator's state in registers through a caller's loop.
#[cold]
#[inline(never)]
#[expect(improper_ctypes_definitions, reason = "only Rust calls it")]
pub extern "C" fn cold<M: Model>(words: &[f64], model: &M, first: u64, second: u64) -> f64 {
    let stairs::Trial { x, undecided } = cold_trial(words, first, second);
    if x.is_nan() {
        return x;
    }
    let x = model.spec().confine(x);
    let Some(stairs::Height { peak, fraction }) = undecided else { return x };
    match model.h(x) {
        h if peak + ln(fraction) <= h => x,
        h if h.is_nan() && !Head::load(words, SHARES + 1).defined => f64::INFINITY,
        _ => f64::NAN,
    }
}

/// Finishes a draw whose first `word` picked a cold share.
#[inline]
pub fn after_miss<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    mut word: u64,
) -> Result<f64, Fault> {
    let boxes = Boxes(words.first_chunk().ok_or(Fault::ZeroDensity)?);
    for _ in 0..MOST_TRIALS {
        if let Some(x) = settle(words, model, word, rng.next_u64())? {
            return Ok(x);
        }
        word = rng.next_u64();
        if boxes.is_box(word) {
            return Ok(boxes.in_box(word));
        }
    }
    Err(Fault::Stuck)
}

/// One cold trial. For a fault it is repeated, to find the witness that [`cold`] has no room to return.
#[inline(always)]
fn settle<M: Model>(words: &[f64], model: &M, first: u64, second: u64) -> Result<Option<f64>, Fault> {
    match cold(words, model, first, second) {
        f64::INFINITY => {
            Err(Fault::Undefined { part: Part::Density, x: cold_trial(words, first, second).x, valid: None })
        }
        x => Ok((!x.is_nan()).then_some(x)),
    }
}

/// One draw.
#[inline(always)]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    let (boxes, word) = (Boxes(words.first_chunk().ok_or(Fault::ZeroDensity)?), rng.next_u64());
    if boxes.is_box(word) {
        return Ok(boxes.in_box(word));
    }
    rarely();
    after_miss(words, model, rng, word)
}

/// The same draw, in so few instructions that it is inlined through `RngExt::sample`, however many places call that.
#[inline(always)]
pub fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
    let (front, unbroken) = (holder.words().first_chunk::<FRONT>(), holder.summary().unbroken);
    if let (true, Some(edges)) = (H::IS_CONSTANT, front) {
        // The generator is not passed on, so a local one stays in registers. Only a constant table leaves room for that.
        let all = if unbroken == 0 { SHARES } else { unbroken };
        let (mut progress, mut open) = (0, all);
        loop {
            let word = rng.next_u64();
            let i = word as usize % SHARES;
            if i < open && (unbroken != 0 || edges[i + 1] > edges[i]) {
                return in_box(edges, i, word);
            }
            let x;
            (x, progress) = advance(holder, word, progress);
            if !x.is_nan() {
                return x;
            }
            open = if progress % 2 == 0 { all } else { 0 };
        }
    }
    let word = rng.next_u64();
    let i = word as usize % SHARES;
    match front {
        Some(edges) if edges[i + 1] > edges[i] => in_box(edges, i, word),
        _ => finish(holder, rng, word),
    }
}

/// Gives one word to the cold path, and returns the draw or NaN. The low 12 bits of `progress` count the words so far,
/// and the others keep a trial's first word while it waits for its second.
#[cold]
#[inline(never)]
fn advance<H: Holder>(holder: &H, word: u64, progress: u64) -> (f64, u64) {
    let count = progress % SHARES as u64;
    if count.is_multiple_of(2) {
        if count == 2 * MOST_TRIALS {
            holder.fail(Fault::Stuck);
        }
        return (f64::NAN, word - word % SHARES as u64 + count + 1);
    }
    match settle(holder.words(), holder.model(), progress, word) {
        Ok(x) => (x.unwrap_or(f64::NAN), count + 1),
        Err(fault) => holder.fail(fault),
    }
}

#[cold]
#[inline(never)]
fn finish<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> f64 {
    after_miss(holder.words(), holder.model(), rng, word).unwrap_or_else(|fault| holder.fail(fault))
}

/// Fills `out` until a word picks a cold share, and gives the place and the word.
#[inline(never)]
fn hot_run<R: Rng + ?Sized>(front: &[f64; FRONT], rng: &mut R, out: &mut [f64]) -> Option<(usize, u64)> {
    let boxes = Boxes(front);
    for (i, slot) in out.iter_mut().enumerate() {
        let word = rng.next_u64();
        if !boxes.is_box(word) {
            return Some((i, word));
        }
        *slot = boxes.in_box(word);
    }
    None
}

/// The inner loop has no call, so the generator stays in registers even behind a reference.
#[inline]
pub fn fill<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Fault> {
    let (front, mut done) = (words.first_chunk().ok_or(Fault::ZeroDensity)?, 0);
    while let Some((count, word)) = hot_run(front, rng, &mut out[done..]) {
        out[done + count] = after_miss(words, model, rng, word)?;
        done += count + 1;
    }
    Ok(())
}

/// The logarithms of the hat and of the box at `x`.
pub fn outline(words: &[f64], x: f64) -> Option<[f64; 2]> {
    let step = steps(words).find(|step| step.left <= x && x < step.right && step.power == 0.0)?;
    Some([step.peak + ln(step.lines_at(x)[0]), step.peak + ln(step.floor)])
}
