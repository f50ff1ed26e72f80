//! The table of `table`: boxes of equal area under the curve, and rejection for what they leave (after Ahrens 1995).
//!
//! The area under a hat is cut into 4,096 equal portions. Nearly all of them are boxes that lie wholly under
//! the density, so one random word gives a box and a point in it. The other portions lead to the cold path,
//! which draws between the boxes and the hat. A rejection there starts the whole draw again, which weights
//! the two paths exactly without the density's area being known.

use super::stairs;
use super::stairs::{Stairs, Step};
use crate::draw::hat::trial::{compare, until_accepted};
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::{Field, record};
use crate::error::{Fault, Part};
use crate::model::{Density, Model, Spec};
use crate::number::ShortArray;
use crate::number::floats::between;
use crate::number::math::ln;
use rand_core::Rng;

/// The number of portions. A word's low 12 bits pick one, which leaves the 52 that a point in a box can use.
pub const PORTIONS: usize = 4096;

/// How many rejections in a row end a draw. A cover is refused at 50 trials for each draw, so a working generator gets
/// this far with a chance under e⁻⁴⁰.
pub const MOST_TRIALS: usize = PORTIONS / 2 - 1;

record! {
    /// What follows the edges. The stairs follow this.
    pub struct Head {
        /// Whether the density is proved to be defined.
        pub defined: bool,
        /// The number of boxes if they form one run, and otherwise 0.
        pub unbroken: usize,
        /// −∞ and ∞: the edges of the box that bare ground stands on.
        pub endless: [f64; 2],
    }
}

/// The words before the stairs.
const FRONT: usize = PORTIONS + 1 + Head::WORDS;
/// The place of [`Head::endless`].
pub const ENDLESS: usize = FRONT - 2;

/// What the hot path reads: the edges, padded with −∞ to `PORTIONS + 1`, and the [`Head`].
///
/// Portion i is the box from edge i to edge i + 1 if that goes rightwards, and is cold otherwise. Runs of boxes are
/// stored from right to left, so that the portion between two runs is cold.
#[derive(Clone, Copy)]
struct Boxes<'a>(&'a [f64; FRONT]);

/// Tells the optimiser that the branch which calls it is rare.
#[cold]
#[inline]
fn rarely() {}

impl Boxes<'_> {
    #[inline(always)]
    fn head(self) -> Head {
        Head::load(self.0, PORTIONS + 1)
    }

    #[inline(always)]
    fn is_box(self, word: u64) -> bool {
        // The test of the index settles much sooner than that of the edges, so a cold portion costs less.
        let (edges, i) = (self.0, word as usize % PORTIONS);
        i < self.head().unbroken || {
            rarely();
            edges[i + 1] > edges[i]
        }
    }

    #[inline(always)]
    fn in_box(self, word: u64) -> f64 {
        in_box(self.0, word as usize % PORTIONS, word)
    }
}

#[inline]
pub fn edges(words: &[f64]) -> &[f64] {
    &words[..=PORTIONS]
}

/// The number of boxes if they form one run, and otherwise 0.
#[inline(always)]
pub fn unbroken(words: &[f64]) -> usize {
    Head::load(words, PORTIONS + 1).unbroken
}

/// The point of box `i` that the high bits of `word` pick.
#[inline(always)]
pub fn in_box(words: &[f64], i: usize, word: u64) -> f64 {
    between([words[i], words[i + 1]], word)
}

pub fn steps(words: &[f64]) -> impl Iterator<Item = Step> {
    stairs::steps(words, Stairs::new(&words[FRONT..]))
}

/// One cold trial: the draw, or nothing for a rejection. It is compiled once, for all densities.
#[cold]
pub fn cold(
    words: &[f64],
    density: &dyn Density,
    spec: &Spec,
    first: u64,
    second: u64,
) -> Result<Option<f64>, Fault> {
    settle::<false>(words, density, spec, first, second)
}

/// The same, for a density that may have `STEPPED` masses.
#[inline(always)]
pub fn settle<const STEPPED: bool>(
    words: &[f64],
    density: &dyn Density,
    spec: &Spec,
    first: u64,
    second: u64,
) -> Result<Option<f64>, Fault> {
    let stairs::Trial { x, undecided } =
        stairs::trial::<STEPPED>(words, Stairs::new(&words[FRONT..]), first, second);
    if x.is_nan() {
        return Ok(None);
    }
    let x = spec.confine(x);
    let Some(stairs::Height { peak, fraction, lines }) = undecided else { return Ok(Some(x)) };
    match density.h(x) {
        h if h.is_nan() && !Head::load(words, PORTIONS + 1).defined => {
            Err(Fault::Undefined { part: Part::Density, x, valid: None })
        }
        h => {
            compare(density, x, peak, h - peak, lines.mapped(ln))?;
            Ok((peak + ln(fraction) <= h).then_some(x))
        }
    }
}

/// Finishes a draw whose first `word` picked a cold portion. A law may have no table, and then every portion is cold.
#[inline]
pub fn after_miss<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    word: u64,
) -> Result<f64, Fault> {
    let Some(boxes) = words.first_chunk().map(Boxes) else { return model.without_table(rng) };
    let hot = |word| boxes.is_box(word).then(|| boxes.in_box(word));
    until_accepted(MOST_TRIALS, rng, word, hot, |first, second| {
        cold(words, model, model.spec(), first, second)
    })
}

/// One draw.
#[inline(always)]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    let word = rng.next_u64();
    finish_with(words, model, rng, word)
}

/// The draw that starts with `word`.
#[inline(always)]
pub fn finish_with<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    word: u64,
) -> Result<f64, Fault> {
    let Some(boxes) = words.first_chunk().map(Boxes) else { return model.without_table(rng) };
    if boxes.is_box(word) {
        return Ok(boxes.in_box(word));
    }
    rarely();
    after_miss(words, model, rng, word)
}

/// The same draw, in so few instructions that it is inlined through `RngExt::sample`, however many places call that.
#[inline(always)]
pub fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
    // With no allocator, the empty table of a law is a constant too.
    if const { !H::IS_CONSTANT || H::Model::HAS_LAW } {
        let word = rng.next_u64();
        return match hot(holder.words(), word) {
            Some(x) => x,
            None => finish(holder, rng, word),
        };
    }
    // The generator is not passed on, so a local one stays in registers. Only a constant table leaves room for that.
    let (edges, unbroken) = (holder.words(), holder.summary().unbroken);
    let all = if unbroken == 0 { PORTIONS } else { unbroken };
    let (mut progress, mut open) = (0, all);
    loop {
        let word = rng.next_u64();
        let i = word as usize % PORTIONS;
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

/// The point that a word picks, unless its portion is cold.
#[inline(always)]
pub fn hot(words: &[f64], word: u64) -> Option<f64> {
    let (edges, i) = (words.first_chunk::<FRONT>()?, word as usize % PORTIONS);
    (edges[i + 1] > edges[i]).then(|| in_box(edges, i, word))
}

#[cold]
#[inline(never)]
fn advance<H: Holder>(holder: &H, word: u64, progress: u64) -> (f64, u64) {
    match take_word(holder.words(), holder.model(), holder.model().spec(), word, progress) {
        Ok(next) => next,
        Err(fault) => holder.fail(fault),
    }
}

/// Gives one word to the cold path, and returns the draw or NaN. The low 12 bits of `progress` count the words so far,
/// and the others keep a trial's first word while it waits for its second.
fn take_word(
    words: &[f64],
    density: &dyn Density,
    spec: &Spec,
    word: u64,
    progress: u64,
) -> Result<(f64, u64), Fault> {
    match progress % PORTIONS as u64 {
        count if count % 2 == 1 => {
            Ok((cold(words, density, spec, progress, word)?.unwrap_or(f64::NAN), count + 1))
        }
        count if count < 2 * MOST_TRIALS as u64 => Ok((f64::NAN, word - word % PORTIONS as u64 + count + 1)),
        _ => Err(Fault::Stuck),
    }
}

#[cold]
#[inline(never)]
fn finish<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, word: u64) -> f64 {
    after_miss(holder.words(), holder.model(), rng, word).unwrap_or_else(|fault| holder.fail(fault))
}

/// Fills `out` until a word picks a cold portion, and gives the place and the word.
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
