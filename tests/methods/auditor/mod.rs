//! Checks a finished table or hat against the density as it was typed, with no random numbers.
//!
//! It reads only what a draw reads, and knows nothing of how that was built. Draws show an error of 1e-3 in probability,
//! and this shows one of 1e-9.

mod bounds;
mod boxes;
mod inverse;
mod list;

use bounds::Bounds;
use rvg::__private::{Exposed, Method, Target};

const INVERSE: &str = "an audited inverse";
const LIST: &str = "an audited list";
const BOXES: &str = "audited boxes";
const CAPPED: &str = "audited capped boxes";
const HAT: &str = "an audited hat";
pub const KINDS: [&str; 5] = [INVERSE, LIST, BOXES, CAPPED, HAT];

pub type Function<'a> = &'a dyn Fn(f64) -> f64;

/// The integer that a sampler of masses draws from one random word.
pub type Pick<'a> = &'a dyn Fn(u64) -> f64;

type Outline = fn(&[f64], &dyn Target, f64) -> Option<[f64; 2]>;

/// What is wrong with a table, if anything.
pub type Verdict = Result<(), String>;

/// The distribution that was asked for, worked out without the library.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    /// The log-density, or the logarithm of the mass at an integer, up to a constant.
    pub h: Function<'a>,
    /// Rising places that span the mass, each with the probability below it.
    pub points: &'a [(f64, f64)],
    /// How far those probabilities may be off, or those of an approximate inversion.
    pub accuracy: f64,
    /// How far rounding may move h where the mass is, here or in the sampler.
    pub rounding: f64,
}

/// A sampler with its type erased, so that each definition instantiates little.
#[derive(Clone, Copy)]
pub struct Finished<'a> {
    pub words: &'a [f64],
    method: &'static str,
    model: &'a dyn Target,
    has_boxes: fn(&[f64]) -> bool,
    outline: Outline,
    /// That of a method that inverts.
    quantile: Option<Function<'a>>,
    pick: Option<Pick<'a>>,
}

impl<'a> Finished<'a> {
    pub fn new<S: Exposed>(sampler: &'a S, quantile: Option<Function<'a>>, pick: Option<Pick<'a>>) -> Self {
        Self {
            words: sampler.words(),
            method: S::Method::NAME,
            model: sampler.model(),
            has_boxes: |words| !S::Method::edges(words).is_empty(),
            outline: S::Method::outline,
            quantile,
            pick,
        }
    }

    /// The same sampler with another table.
    pub fn with_words(self, words: &'a [f64]) -> Self {
        Self { words, ..self }
    }

    #[allow(dead_code, reason = "only the differential test asks")]
    pub fn inverts(&self) -> bool {
        self.quantile.is_some()
    }

    /// Gives the kind of table that was found right. A member of a family has none of its own.
    pub fn audit(&self, typed: Typed) -> Result<Option<&'static str>, String> {
        let (words, layout) = (self.words, self.model.numbers().layout);
        let is_discrete = layout.integers.is_some();
        let bounds = || Bounds::new(typed, self.model, is_discrete);
        let (kind, verdict) = if let Some(quantile) = self.quantile {
            (INVERSE, inverse::audit(typed, quantile, is_discrete))
        } else if words.is_empty() || self.method.contains("inv") {
            return Ok(None);
        } else if is_discrete && !words.contains(&f64::INFINITY) {
            // Bare ground stands on an endless box, and no slot of a list is so large.
            (LIST, list::audit(typed, words, self.pick.expect("masses come with `pick`")))
        } else if is_discrete || (self.has_boxes)(words) {
            (BOXES, boxes::audit(&bounds()?, words))
        } else if layout.options.kib > 0 {
            (CAPPED, boxes::audit_capped(&bounds()?, words))
        } else {
            (HAT, bounds()?.audit_hat(&|x| (self.outline)(words, self.model, x)))
        };
        verdict.map(|()| Some(kind))
    }
}

/// A generator that repeats one word.
pub struct Word(pub u64);

impl rvg::rand::TryRng for Word {
    type Error = std::convert::Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
        Ok((self.0 >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
        Ok(self.0)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.fill(self.0 as u8);
        Ok(())
    }
}
