//! The table for a small range of shapes: boxes of equal area under all of them, and steps over all of them.
//!
//! It is laid out in w, where t = centre + width·w and both follow the shape, so that the densities of w are nearly
//! the same. Heights are relative to the density at the anchor, so no normalising constant is needed. The cold path
//! evaluates the true shape, and a rejection starts the whole draw again.

use super::{Breach, Family, Shape, Standard};
use crate::draw::hat::trial::{MOST_TRIALS, compare, rough_logs};
use crate::draw::pick::quanta::{Quanta, in_word};
use crate::draw::storage::record::{Field, record};
use crate::model::{Density, Variable};
use crate::number::floats::{between, unit, within};
use crate::number::integer::{EXACT, small_round};
use crate::number::math::{exp, ln};
use crate::number::{Interval, Real, ShortArray, quick_exp};
use core::marker::PhantomData;
use rand_core::Rng;

/// The number of portions. A word's low bits pick one.
pub const PORTIONS: usize = 512;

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
    /// Whether it is the same for every shape.
    pub fn is_fixed(&self) -> bool {
        [self.centre[1], self.centre[2], self.width[1], self.width[2]] == [0.0; 4]
    }

    /// Encloses the centre and the width.
    pub fn over(&self, shape: [Interval; 2]) -> [Interval; 2] {
        [self.centre, self.width]
            .mapped(|line| Interval::point(line[0]) + shape[0].scale(line[1]) + shape[1].scale(line[2]))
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
        /// In portions.
        pub area: f64,
    }
}

record! {
    /// The edges of the steps follow as `f32`s, two to a word, and then their quanta. Step i runs from edge i to edge
    /// i + 1, if that goes rightwards. The first steps stand on boxes, and the others on nothing.
    pub struct Head {
        /// How t follows from w.
        pub frame: Frame,
        /// How many steps there are.
        pub steps: usize,
        /// The w at which the height is 1.
        pub anchor: f64,
        /// The area of one portion.
        pub portion: f64,
        /// The area of a quantum, in portions. The tails take those that the steps leave.
        pub quantum: f64,
        /// The left one and the right one.
        pub tails: [Tail; 2],
        /// On the integers, whether the step over each is tilted.
        pub is_tilted: bool,
    }
}

/// The words that a hot trial may read. A table is padded, so that they are there for its last cell too.
pub const FRONT: usize = Head::WORDS + PORTIONS / 2 + 1;

/// An entry of the index: the place of a cell, and how many of its steps reach to the last box.
#[cfg(feature = "baking")]
pub fn entry(place: usize, hot: usize) -> f64 {
    f64::from_bits(place as u64 | (hot as u64) << 32)
}

/// The table of some shapes.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    /// The words of the family, from the cell's [`Head`] on.
    words: &'a [f64],
    hot: usize,
}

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
        let entry = family.words[family.index + slot].to_bits();
        let words = family.words.get(entry as u32 as usize..)?;
        (words.len() >= FRONT).then_some(Self { words, hot: (entry >> 32) as usize })
    }
}

impl<'a> Cell<'a> {
    /// Its numbers.
    #[inline(always)]
    pub fn head(self) -> Head {
        Head::load(&self.words[..Head::WORDS], 0)
    }

    #[inline(always)]
    fn ends(self, i: usize) -> [f64; 2] {
        let edges: &[f32] = bytemuck::must_cast_slice(&self.words[Head::WORDS..]);
        [edges[in_word(i, 2)].into(), edges[in_word(i + 1, 2)].into()]
    }

    #[inline(always)]
    fn quanta(self, head: &Head) -> Quanta<'a> {
        Quanta::new(&self.words[Head::WORDS + head.steps / 2 + 1..], head.steps)
    }

    /// The height that a step reaches with this many of its quanta.
    #[inline(always)]
    fn height(self, head: &Head, i: usize, quanta: f64) -> f64 {
        let [left, right] = self.ends(i);
        (f64::from(u8::from(i < self.hot)) + quanta * head.quantum) * head.portion / (right - left)
    }

    /// Its steps, but for the empty ones between them.
    #[inline]
    pub fn steps(self) -> impl Iterator<Item = Step> {
        let (head, quanta) = (self.head(), self.quanta(&self.head()));
        let step = move |i: usize| {
            let [floor, top] = [0.0, quanta.of(i)].mapped(|quanta| self.height(&head, i, quanta));
            Step { ends: self.ends(i), floor, top }
        };
        (0..head.steps).map(step).filter(|step| step.top > 0.0)
    }

    /// A draw of t, or nothing if the generator is stuck.
    #[inline(always)]
    pub(super) fn draw<S: Standard, R: Rng + ?Sized>(
        self,
        shape: [f64; 2],
        rng: &mut R,
    ) -> Option<Result<f64, Breach>> {
        let mut word = rng.next_u64();
        if let Some(t) = self.in_box::<S>(shape, word) {
            return Some(Ok(t));
        }
        // This is `until_accepted`, whose closures and faults would cost every hot draw several instructions.
        for _ in 0..MOST_TRIALS {
            let t = cold::<S>(self.words, self.hot, shape[0], shape[1], word, rng.next_u64());
            if !t.is_nan() {
                return Some(if t < f64::INFINITY { Ok(t) } else { Err(Breach) });
            }
            word = rng.next_u64();
            if let Some(t) = self.in_box::<S>(shape, word) {
                return Some(Ok(t));
            }
        }
        None
    }

    /// The t that a word picks, unless its portion is cold.
    #[inline(always)]
    fn in_box<S: Standard>(self, shape: [f64; 2], word: u64) -> Option<f64> {
        let i = word as usize % PORTIONS;
        let front = Self { words: &self.words[..FRONT], ..self };
        let ends = (i < self.hot).then(|| front.ends(i)).filter(|ends| ends[0] < ends[1])?;
        Some(self.head().frame.t(between(ends, word), shape, S::FAMILY.axes.len()))
    }

    /// A point under the hat and above the boxes: its w, the logarithm of its height, and
    /// those of the floor and the hat there, less that. `first` picks a step and a
    /// height in it, and `second` a place along it.
    #[inline(always)]
    fn trial(self, head: &Head, by_powers: bool, first: u64, second: u64) -> Option<(f64, f64, [f64; 2])> {
        let (i, quanta) = self.quanta(head).pick(first);
        if i < head.steps {
            let floor = f64::from(u8::from(i < self.hot));
            let unit = 1.0 / (floor + quanta * head.quantum);
            let bounds = rough_logs([floor * unit, (floor + self.quanta(head).of(i) * head.quantum) * unit]);
            return Some((between(self.ends(i), second), ln(self.height(head, i, quanta)), bounds));
        }
        let mut area = quanta * head.quantum;
        for (tail, side) in head.tails.iter().zip([-1.0, 1.0]) {
            if area < tail.area {
                let (fall, height) = (-ln(unit(second)), tail.top + ln(area / tail.area));
                let (distance, bounds) = (fall / tail.rate, [f64::NEG_INFINITY, tail.top - height]);
                return Some(if by_powers {
                    (tail.start * exp(distance), height - fall - distance, bounds)
                } else {
                    (tail.start + side * distance, height - fall, bounds)
                });
            }
            area -= tail.area;
        }
        None
    }
}

impl Head {
    /// The logarithm of a step that has the mass e^h of the integer nearest to t. A tilt moves mass from one half of the
    /// step to the other.
    #[inline(always)]
    pub fn stepped(&self, h: impl Fn(f64) -> f64, t: f64) -> f64 {
        let k = if t.abs() < 0.5 * EXACT { small_round(t) as f64 } else { t };
        let tilt = if self.is_tilted { 0.5 * (h(t) - h(k - (t - k))) } else { f64::NAN };
        if tilt.is_nan() { h(k) } else { h(k) + ln(1.0 + tilt.clamp(-1.0, 1.0)) }
    }
}

/// One cold trial: a draw of t, NaN for a rejection, or ∞ if the density is outside its bounds.
///
/// The C ABI tells the optimiser that this cannot unwind, and it is not given the generator. Between them, those keep a
/// local generator in registers.
#[cold]
#[inline(never)]
#[expect(improper_ctypes_definitions, reason = "only Rust calls it")]
extern "C" fn cold<S: Standard>(words: &[f64], hot: usize, a: f64, b: f64, first: u64, second: u64) -> f64 {
    let cell = Cell { words, hot };
    let (head, density) = (cell.head(), Shape::<S>(PhantomData, [a, b]));
    let t = |w: f64| head.frame.t(w, [a, b], S::FAMILY.axes.len());
    let level = density.h(t(head.anchor));
    let Some((w, height, bounds)) = cell.trial(&head, S::FAMILY.variable == Variable::Plain, first, second)
    else {
        return f64::NAN;
    };
    let [lower, upper] = S::FAMILY.spec.support;
    let (t, y) = (t(w), height + level);
    if S::FAMILY.is_stepped && !(t > lower && t < upper) {
        return f64::NAN;
    }
    let h = if S::FAMILY.is_stepped { head.stepped(|t| density.h(t), t) } else { density.h(t) };
    let is_inside = || {
        // What is enclosed is the curve, and a step is off it by this.
        let moved = if S::FAMILY.is_stepped { h - density.h(t) } else { 0.0 };
        compare(&density, t, y - moved, h - y, bounds).is_ok()
    };
    match t {
        _ if (h - y > bounds[1] || h - y < bounds[0]) && !is_inside() => f64::INFINITY,
        _ if !(y <= h) => f64::NAN,
        t if S::FAMILY.variable == Variable::Plain => within(t, [f64::MIN, f64::MAX]),
        t => within(t, quick_exp::REACH),
    }
}
