//! The table for a small range of shapes: boxes of equal area under all of them, and steps over all of them.
//!
//! It is laid out in w, where t = centre + width·w and both follow the shape, so that the densities of w are nearly
//! the same. Heights are relative to the density at the anchor, so no normalising constant is needed. The cold path
//! evaluates the true shape, and a rejection starts the whole draw again.

use super::{Family, Shape, Standard};
use crate::draw::record::{Field, record};
use crate::draw::trial::MOST_TRIALS;
use crate::model::{Density, Variable};
use crate::number::floats::{between, unit};
use crate::number::math::{exp, ln};
use crate::number::{Interval, Real};
use core::marker::PhantomData;
use rand_core::Rng;

/// The number of shares. A word's low bits pick one.
pub const SHARES: usize = 256;

record! {
    /// Two functions of the shape. Each is a level, and a rate for each axis.
    pub struct Frame {
        /// The t where w is 0.
        pub centre: [f64; 3],
        /// The change of t for each unit of w.
        pub width: [f64; 3],
    }
}

impl Frame {
    /// Encloses the centre and the width.
    pub fn over(&self, shape: [Interval; 2]) -> [Interval; 2] {
        [self.centre, self.width]
            .map(|line| Interval::point(line[0]) + shape[0].scale(line[1]) + shape[1].scale(line[2]))
    }

    /// The t of `w`, for a shape with this many axes.
    #[inline(always)]
    pub fn t(&self, w: f64, shape: [f64; 2], axes: usize) -> f64 {
        let at =
            |line: [f64; 3]| line[0] + line[1] * shape[0] + if axes > 1 { line[2] * shape[1] } else { -0.0 };
        at(self.centre) + at(self.width) * w
    }
}

record! {
    /// A hat beyond the steps. It falls as e^(−rate·distance), or in the variable z as |w|^−(rate + 1).
    pub struct Tail {
        /// The w where it starts.
        pub start: f64,
        /// The logarithm of its height there.
        pub top: f64,
        /// How fast it falls.
        pub rate: f64,
        /// In shares.
        pub area: f64,
    }
}

record! {
    /// The ends of each step follow, and then the running totals of their cold areas, in shares. All are `f32`s, two
    /// to a word. The first steps stand on boxes, and the others on nothing.
    pub struct Head {
        /// How many steps stand on boxes.
        pub boxes: usize,
        /// How t follows from w.
        pub frame: Frame,
        /// How many steps there are.
        pub steps: usize,
        /// The w at which the height is 1.
        pub anchor: f64,
        /// The area of one share.
        pub share: f64,
        /// The left one and the right one.
        pub tails: [Tail; 2],
    }
}

/// The words that a hot trial may read. A table is padded, so that they are there for its last cell too.
pub const FRONT: usize = Head::WORDS + SHARES;

/// Two `f32`s from one word.
#[inline(always)]
fn pair(word: f64) -> [f64; 2] {
    [word.to_bits() as u32, (word.to_bits() >> 32) as u32].map(|bits| f32::from_bits(bits).into())
}

/// The words of a family, from the [`Head`] of a cell on.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a>(&'a [f64]);

/// One step of a cell.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Its range of w.
    pub ends: [f64; 2],
    /// The height of its box, or 0.
    pub floor: f64,
    /// The height of the hat.
    pub top: f64,
}

impl Cell<'static> {
    /// The cell of a shape, if one was baked. The index holds its place, which is the end of the words for none.
    #[inline(always)]
    pub fn find(family: &Family, shape: [f64; 2]) -> Option<Self> {
        let mut slot = 0;
        for (axis, value) in family.axes.iter().zip(shape) {
            slot = slot * axis.slots + axis.slot(value)?;
        }
        let words = family.words.get(usize::load(family.words, family.index + slot)..)?;
        (words.len() >= FRONT).then_some(Self(words))
    }
}

impl Cell<'_> {
    /// Its numbers.
    #[inline(always)]
    pub fn head(self) -> Head {
        Head::load(&self.0[..Head::WORDS], 0)
    }

    /// The cold area of the steps up to and including `i`.
    #[inline(always)]
    fn total(self, head: &Head, i: usize) -> f64 {
        pair(self.0[Head::WORDS + head.steps + i / 2])[i % 2]
    }

    /// A step, and the cold area before it.
    #[inline(always)]
    pub fn step(self, head: &Head, i: usize) -> (Step, f64) {
        let (ends, before) =
            (pair(self.0[Head::WORDS + i]), if i == 0 { 0.0 } else { self.total(head, i - 1) });
        let (height, boxes) = (head.share / (ends[1] - ends[0]), f64::from(u8::from(i < head.boxes)));
        (Step { ends, floor: boxes * height, top: (boxes + (self.total(head, i) - before)) * height }, before)
    }

    /// A draw of t, or nothing if the generator is stuck.
    #[inline(always)]
    pub(super) fn draw<S: Standard, R: Rng + ?Sized>(self, shape: [f64; 2], rng: &mut R) -> Option<f64> {
        let mut word = rng.next_u64();
        if let Some(t) = self.in_box::<S>(shape, word) {
            return Some(t);
        }
        for _ in 0..MOST_TRIALS {
            let t = cold::<S>(self, shape[0], shape[1], word, rng.next_u64());
            if !t.is_nan() {
                return Some(t);
            }
            word = rng.next_u64();
            if let Some(t) = self.in_box::<S>(shape, word) {
                return Some(t);
            }
        }
        None
    }

    /// The t that a word picks, unless its share is cold.
    #[inline(always)]
    fn in_box<S: Standard>(self, shape: [f64; 2], word: u64) -> Option<f64> {
        let (head, i) = (self.head(), word as usize % SHARES);
        (i < head.boxes)
            .then(|| head.frame.t(between(pair(self.0[Head::WORDS + i]), word), shape, S::FAMILY.axes.len()))
    }

    /// A point under the hat and above the boxes: its w and the logarithm of its height. `first` picks a step and a
    /// height in it, and `second` a place along it.
    #[inline]
    fn trial(self, head: &Head, by_powers: bool, first: u64, second: u64) -> Option<[f64; 2]> {
        let mut area = unit(first) * (SHARES - head.boxes) as f64;
        for (tail, side) in head.tails.iter().zip([-1.0, 1.0]) {
            if area < tail.area {
                let (fall, height) = (-ln(unit(second)), tail.top + ln(area / tail.area));
                let distance = fall / tail.rate;
                return Some(if by_powers {
                    [tail.start * exp(distance), height - fall - distance]
                } else {
                    [tail.start + side * distance, height - fall]
                });
            }
            area -= tail.area;
        }
        let (mut i, mut length) = (0, head.steps + 1);
        while length > 1 {
            let half = length / 2;
            i += usize::from(self.total(head, i + half - 1) <= area) * half;
            length -= half;
        }
        (i < head.steps).then(|| {
            let (Step { ends: [left, right], floor, .. }, before) = self.step(head, i);
            [left + (right - left) * unit(second), ln(floor + (area - before) * head.share / (right - left))]
        })
    }
}

/// One cold trial: a draw of t, or NaN for a rejection. It has the C ABI for the reason that `boxes::cold` has.
#[cold]
#[inline(never)]
#[expect(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "C" fn cold<S: Standard>(cell: Cell, a: f64, b: f64, first: u64, second: u64) -> f64 {
    let (head, density) = (cell.head(), Shape::<S>(PhantomData, [a, b]));
    let t = |w: f64| head.frame.t(w, [a, b], S::FAMILY.axes.len());
    let level = density.h(t(head.anchor));
    match cell.trial(&head, S::FAMILY.variable == Variable::Plain, first, second) {
        Some([w, height]) if height + level <= density.h(t(w)) => t(w),
        _ => f64::NAN,
    }
}
