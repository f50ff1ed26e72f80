//! The table of `table(kib = …)`: boxes of equal area as in `boxes`, under a flat hat that takes two bytes a step.
//!
//! Step i runs from edge i to edge i + 1, if that goes rightwards. The first steps stand on boxes, and the others on
//! nothing. The cold portions are cut into quanta, and a step's hat is as high as its quanta make it. Every cold trial
//! evaluates the density, and a rejection starts the whole draw again.
//!
//! A family's cell picks its steps in the same way, but has `f32` edges in a frame that moves, and tails instead of poles.

use crate::draw::hat::line::near_pole;
use crate::draw::hat::trial::{MOST_TRIALS, compare, rough_logs, until_accepted};
use crate::draw::pick::quanta::Quanta;
use crate::draw::storage::record::{Field, Reader, Rows, record};
use crate::error::{Fault, Part};
use crate::model::{Density, Model};
use crate::number::floats::{between, split_word, unit};
use crate::number::math::ln;
use rand_core::Rng;

record! {
    /// What the table starts with. The edges follow, then the running totals of the steps' quanta, and then the poles.
    pub struct Head {
        pub portions: usize,
        /// How many steps reach to the last box.
        pub hot: usize,
        pub steps: usize,
        /// Whether the density is proved to be defined.
        pub defined: bool,
        /// The logarithm of a portion's area, on the scale of h.
        pub log_portion: f64,
        /// The area of a quantum, in portions.
        pub quantum: f64,
    }
}

record! {
    /// A step that is the cell of a pole.
    pub struct Pole {
        pub step: usize,
        /// As [`near_pole`] takes it.
        pub power: f64,
        /// Its mass, in portions.
        pub mass: f64,
    }
}

/// One step. Areas are in portions.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Its ends.
    pub ends: [f64; 2],
    /// The area of its box: 1 or 0.
    pub floor: f64,
    /// The area between that and the hat.
    pub cold: f64,
    /// If it is the cell of a pole, the power of the distance that the mass goes with, and that mass.
    pub pole: Option<(f64, f64)>,
}

/// The sections of a table.
#[derive(Clone, Copy)]
pub struct Capped<'a> {
    pub head: Head,
    edges: &'a [f64],
    quanta: Quanta<'a>,
    poles: Rows<'a, Pole>,
}

impl<'a> Capped<'a> {
    /// The size of a table.
    pub const fn words(steps: usize, poles: usize) -> usize {
        Head::WORDS + steps + 1 + Quanta::words(steps) + poles * Pole::WORDS
    }

    #[inline]
    pub fn new(words: &'a [f64]) -> Self {
        let mut reader = Reader(words);
        let head: Head = reader.record();
        let (edges, totals) = (reader.floats(head.steps + 1), reader.floats(Quanta::words(head.steps)));
        Self { head, edges, quanta: Quanta::new(totals, head.steps), poles: Rows::new(reader.rest()) }
    }

    #[inline(always)]
    pub fn step(self, i: usize) -> Step {
        let ends = [self.edges[i], self.edges[i + 1]];
        Step {
            ends,
            floor: f64::from(u8::from(i < self.head.hot && ends[0] < ends[1])),
            cold: self.quanta.of(i) * self.head.quantum,
            pole: self.poles.iter().find(|pole| pole.step == i).map(|pole| (pole.power, pole.mass)),
        }
    }

    /// The logarithm of the height that gives a step this area.
    #[inline]
    pub fn level(self, [left, right]: [f64; 2], area: f64) -> f64 {
        let height = area / (right - left);
        self.head.log_portion + if height.is_normal() { ln(height) } else { ln(area) - ln(right - left) }
    }

    /// `first` picks a step and a height in it, and `second` a place along it.
    #[inline]
    fn trial<M: Model>(self, model: &M, first: u64, second: u64) -> Result<Option<f64>, Fault> {
        let (i, quanta) = self.quanta.pick(first);
        if i == self.head.steps {
            return Ok(None);
        }
        let Step { ends: [left, right], floor, cold, pole } = self.step(i);
        let area = floor + quanta * self.head.quantum;
        if let Some((power, mass)) = pole {
            return Ok(
                (area < mass).then(|| model.spec().confine(near_pole(left, right, power, unit(second))))
            );
        }
        let x = model.spec().confine(left + (right - left) * unit(second));
        match model.h(x) {
            h if h.is_nan() && !self.head.defined => {
                Err(Fault::Undefined { part: Part::Density, x, valid: None })
            }
            h => {
                // An h above the hat is never rejected, and one below the floor never accepted.
                let y = self.level([left, right], area);
                if y <= h {
                    return compare(model, x, y, h - y, rough_logs([0.0, (floor + cold) / area]))
                        .map(|()| Some(x));
                }
                compare(model, x, y, h - y, [rough_logs([floor / area, 1.0])[0], f64::INFINITY])
                    .map(|()| None)
            }
        }
    }
}

/// The point that a word picks, unless its portion is cold.
#[inline(always)]
pub fn hot(words: &[f64], word: u64) -> Option<f64> {
    let (head, edges) = words.split_first_chunk::<{ Head::WORDS }>()?;
    let Head { portions, hot, .. } = Head::load(head, 0);
    let (i, rest) = split_word(word, portions);
    let &[left, right] = edges.get(i..)?.first_chunk()?;
    (i < hot && left < right).then(|| between([left, right], rest))
}

/// Finishes a draw whose first `word` picked a cold portion.
#[inline]
pub fn after_miss<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    word: u64,
) -> Result<f64, Fault> {
    let table = Capped::new(words);
    let cold = |first, second| table.trial(model, split_word(first, table.head.portions).1, second);
    until_accepted(MOST_TRIALS, rng, word, |word| hot(words, word), cold)
}
