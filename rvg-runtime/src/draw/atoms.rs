//! Single values with probabilities of their own, beside the *rest* of a distribution.
//!
//! Each has its stretch of the uniform numbers, in the order of the values. Under inversion the rest's mass lies in the
//! gaps between the stretches, so that draws stay monotone. Otherwise it all comes after them.

use super::storage::record::{Field, Rows, record};
use crate::error::{Arguments, AtomFault, Error, Fault};
use crate::number::Primitive;
use crate::number::floats::{last_where, unit};
use rand_core::Rng;

record! {
    /// An atom. The table ends with at least one at infinity, whose chance is 0.
    pub struct Atom {
        /// Where it is.
        pub value: f64,
        /// Its probability.
        pub chance: f64,
        /// That of the atoms before it.
        pub below: f64,
        /// The uniform numbers that pick it lie above the first of these, and reach the second.
        pub stretch: [f64; 2],
        /// In row i of n, the first row whose stretch reaches i / n.
        pub guide: usize,
    }
}

/// The size of the table of this many atoms.
pub const fn words(count: usize) -> usize {
    (count + 1) * Atom::WORDS
}

/// A view of the table.
#[derive(Clone, Copy)]
pub struct Atoms<'a>(Rows<'a, Atom>);

/// What a uniform number falls on.
pub(crate) enum Place {
    Atom(f64),
    /// The rest's quantile at `u`, which rounding must not take beyond the atoms on either side.
    Rest {
        u: f64,
        between: [f64; 2],
    },
}

impl<'a> Atoms<'a> {
    /// The view of a table, in which no words stand for no atoms.
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        const NONE: [f64; Atom::WORDS] = [f64::INFINITY, 0.0, 0.0, f64::INFINITY, f64::INFINITY, 0.0];
        Self(Rows::new(if words.is_empty() { &NONE } else { words }))
    }

    /// The probability of them all.
    #[inline(always)]
    pub fn total(self) -> f64 {
        self.0.get(self.0.len() - 1).below
    }

    /// The probability of the rest.
    #[inline(always)]
    pub fn share(self) -> f64 {
        1.0 - self.total()
    }

    /// Those that have any chance, in order.
    pub fn iter(self) -> impl Iterator<Item = Atom> + 'a {
        self.0.iter().take_while(|atom| atom.chance > 0.0)
    }

    /// The probability of those below `x`, and of those at it.
    pub fn around(self, x: f64) -> [f64; 2] {
        let first = self.0.count_while(0..self.0.len() - 1, |value| value < x);
        let at = (first..self.0.len()).map(|i| self.0.get(i)).take_while(|atom| atom.value == x);
        [self.0.get(first).below, at.fold(0.0, |sum, atom| sum + atom.chance)]
    }

    /// The whole mass at `x`, given that of the rest.
    pub fn mass(self, x: f64, rest: f64) -> f64 {
        self.share() * rest + self.around(x)[1]
    }

    /// The whole CDF at `x`, given that of the rest.
    #[inline]
    pub fn cdf(self, x: f64, rest: f64) -> f64 {
        let below = self.0.get(self.0.count_while(0..self.0.len() - 1, |value| value <= x)).below;
        self.share() * rest + below
    }

    /// The first row whose stretch reaches `u`.
    #[inline(always)]
    fn reaching(self, u: f64) -> usize {
        let last = self.0.len() - 1;
        let mut row = if last < 2 { 0 } else { self.0.get(((u * last as f64) as usize).min(last)).guide };
        while u > self.0.get(row).stretch[1] {
            row += 1;
        }
        row
    }

    /// An atom, or nothing if it is the rest's turn.
    #[inline(always)]
    pub fn pick<F: Drawable, R: Rng + ?Sized>(self, rng: &mut R) -> Option<F> {
        let u = unit(rng.next_u64());
        let atom = self.0.get(self.reaching(u));
        (u > atom.stretch[0]).then(|| F::of(atom.value))
    }

    /// For a table that was finished with the rest's CDF, and a `u` from 0 to 1.
    #[inline]
    pub(crate) fn place(self, u: f64) -> Place {
        let row =
            if u < 1.0 { self.reaching(u) } else { self.0.count_while(0..self.0.len(), f64::is_finite) };
        let (atom, share) = (self.0.get(row), self.share());
        let before = row.checked_sub(1).map_or(f64::NEG_INFINITY, |row| self.0.get(row).value);
        if u > atom.stretch[0] || share == 0.0 {
            return Place::Atom(if atom.chance > 0.0 { atom.value } else { before });
        }
        let inside = ((u - atom.below) / share).clamp(f64::MIN_POSITIVE, 1f64.next_down());
        Place::Rest { u: if u > 0.0 && u < 1.0 { inside } else { u }, between: [before, atom.value] }
    }

    /// The least level of the rest's CDF at which the whole, as it is rounded, reaches `u` just below `x`.
    pub(crate) fn least_level(self, x: f64, u: f64) -> f64 {
        let (share, [below, _]) = (self.share(), self.around(x));
        last_where(0.0, 1.0, |level| share * level + below < u).next_up()
    }

    /// The mean of the whole, given that of the rest.
    pub(crate) fn mean(self, rest: f64) -> f64 {
        self.iter().fold(self.share() * rest, |sum, atom| sum + atom.chance * atom.value)
    }

    /// Its variance, given the mean and the variance of the rest.
    pub(crate) fn variance(self, mean: f64, variance: f64) -> f64 {
        let whole = self.mean(mean);
        let spread = |chance: f64, x: f64| chance * (x - whole) * (x - whole);
        let rest = self.share() * variance + spread(self.share(), mean);
        self.iter().fold(rest, |sum, atom| sum + spread(atom.chance, atom.value))
    }
}

/// The values that a type of draw can take from an atom.
#[derive(Clone, Copy, Debug)]
pub struct Values {
    /// The name of the type.
    pub name: &'static str,
    /// The least and the largest.
    pub range: [f64; 2],
    /// Whether they are integers.
    pub are_whole: bool,
    /// Whether they are rounded to `f32`.
    pub is_single: bool,
}

impl Values {
    #[inline(always)]
    fn hold(self, x: f64) -> bool {
        /// A larger integer may have been rounded on its way here.
        const EXACT: f64 = (1u64 << 53) as f64;
        x >= self.range[0]
            && x <= self.range[1]
            && (!self.are_whole || (x.abs() < EXACT && x as i64 as f64 == x))
    }
}

/// A type of draw.
pub trait Drawable: Primitive {
    /// What its atoms may be.
    const VALUES: Values;
    /// The nearest to one of those.
    fn of(value: f64) -> Self;
}

/// A number in a list of atoms, or a reference to one.
pub trait Number {
    /// The nearest `f64`.
    fn real(self) -> f64;
}

impl<N: Number + Copy> Number for &N {
    #[inline(always)]
    fn real(self) -> f64 {
        (*self).real()
    }
}

macro_rules! numbers {
    ($($ty:ident)*) => {$(
        impl Drawable for $ty {
            const VALUES: Values =
                Values { name: stringify!($ty), range: [$ty::MIN as f64, $ty::MAX as f64], are_whole: $ty::IS_INTEGER, is_single: !$ty::IS_INTEGER && size_of::<$ty>() == 4 };
            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }
        }

        impl Number for $ty {
            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(f32 f64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

/// A value and its probability.
#[diagnostic::on_unimplemented(
    message = "each of `atoms` is a pair `(value, probability)`, and not a `{Self}`"
)]
pub trait Pair {
    /// The two, as `f64`.
    fn numbers(self) -> [f64; 2];
}

impl<V: Number, P: Number> Pair for (V, P) {
    #[inline(always)]
    fn numbers(self) -> [f64; 2] {
        [self.0.real(), self.1.real()]
    }
}

impl<N: Number> Pair for [N; 2] {
    #[inline(always)]
    fn numbers(self) -> [f64; 2] {
        let [value, chance] = self;
        (value, chance).numbers()
    }
}

impl<P: Pair + Copy> Pair for &P {
    #[inline(always)]
    fn numbers(self) -> [f64; 2] {
        (*self).numbers()
    }
}

/// What takes the atoms as they are checked.
pub trait Keeper {
    /// Takes the one at a place in the list, after others with the probability `below`.
    fn keep(&mut self, place: usize, value: f64, chance: f64, below: f64);
}

/// Checks each of a list, and gives it to `keeper`.
#[inline(always)]
pub fn gather<K: Keeper>(
    values: Values,
    mut keeper: K,
    atoms: impl IntoIterator<Item: Pair>,
) -> Result<K, AtomFault> {
    let (mut total, mut count, mut are_single) = (0.0, 0.0, true);
    for (place, atom) in atoms.into_iter().enumerate() {
        let [value, chance] = atom.numbers();
        if !values.hold(value) {
            return Err(AtomFault::Value { value, ty: values.name });
        } else if !(0.0..=1.0).contains(&chance) {
            return Err(AtomFault::Probability { value, given: chance });
        }
        // The CDF must count it both where it was written and where it is drawn.
        let value = if values.is_single { value.min((value as f32).into()) } else { value };
        keeper.keep(place, value, chance, total);
        (total, count) = (total + chance, count + 1.0);
        are_single &= f64::from(chance as f32) == chance;
    }
    // Probabilities that were meant to sum to 1 may each have been rounded up.
    let rounding = if are_single { f32::EPSILON.into() } else { f64::EPSILON };
    if total <= 1.0 + (count * rounding).min(1e-5) { Ok(keeper) } else { Err(AtomFault::Sum { total }) }
}

impl Arguments {
    /// The atoms must be a part of a distribution of `F`.
    #[inline(always)]
    pub fn atoms<F: Drawable, K: Keeper>(
        self,
        keeper: K,
        atoms: impl IntoIterator<Item: Pair>,
    ) -> Result<K, Error> {
        gather(F::VALUES, keeper, atoms).map_err(|fault| self.blame_in_place(Fault::Atom(fault)))
    }
}

/// Keeps only the atom that one uniform number picks.
pub struct Pick {
    u: f64,
    value: f64,
    reach: f64,
}

impl Pick {
    /// Takes a word.
    #[inline(always)]
    pub fn new<R: Rng + ?Sized>(rng: &mut R) -> Self {
        Self { u: unit(rng.next_u64()), value: 0.0, reach: 0.0 }
    }

    /// The atom if there is one, and otherwise the draw of the rest.
    #[inline(always)]
    pub fn or<F: Drawable>(self, rest: F) -> F {
        core::hint::select_unpredictable(self.u <= self.reach, F::of(self.value), rest)
    }
}

impl Keeper for Pick {
    #[inline(always)]
    fn keep(&mut self, _: usize, value: f64, chance: f64, below: f64) {
        self.value = core::hint::select_unpredictable(self.u > below, value, self.value);
        self.reach = below + chance;
    }
}

/// The table for a list whose length the macro knows.
impl<const WORDS: usize> Keeper for [f64; WORDS] {
    #[inline]
    fn keep(&mut self, place: usize, value: f64, chance: f64, _: f64) {
        Atom { value, chance, below: 0.0, stretch: [0.0; 2], guide: 0 }.store(self, place * Atom::WORDS);
    }
}

/// The table for any list.
#[derive(Clone, Debug)]
pub struct Listed(#[cfg(feature = "alloc")] alloc::vec::Vec<f64>, #[cfg(not(feature = "alloc"))] [f64; 0]);

#[cfg(feature = "alloc")]
impl Default for Listed {
    fn default() -> Self {
        Self(alloc::vec![0.0; words(0)])
    }
}

#[cfg(feature = "alloc")]
impl Keeper for Listed {
    #[inline]
    fn keep(&mut self, place: usize, value: f64, chance: f64, _: f64) {
        self.0.resize(words(place + 1), 0.0);
        Atom { value, chance, below: 0.0, stretch: [0.0; 2], guide: 0 }
            .store(&mut self.0, place * Atom::WORDS);
    }
}

impl core::ops::Deref for Listed {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl core::ops::DerefMut for Listed {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// Makes a table of what a keeper holds. `rest` is the CDF of the rest if draws are by inversion.
pub fn finish(words: &mut [f64], rest: Option<&dyn Fn(f64) -> f64>) {
    let rows = words.as_chunks_mut::<{ Atom::WORDS }>().0;
    let (load, count) = (|row: &[f64; Atom::WORDS]| Atom::load(row, 0), rows.len());
    let key = |row: &[f64; Atom::WORDS]| if load(row).chance > 0.0 { load(row).value } else { f64::INFINITY };
    rows.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
    // A sum that rounding took over 1 is scaled back.
    let sum = rows.iter().fold(0.0, |sum, row| sum + load(row).chance);
    let (scale, share) = (sum.max(1.0), (1.0 - sum).max(0.0));
    let (mut passed, mut level) = (0.0, 0f64);
    for row in rows.iter_mut() {
        let (value, chance, below) = (key(row), load(row).chance, passed / scale);
        passed += chance;
        let stretch = if chance > 0.0 {
            level = level.max(rest.map_or(0.0, |cdf| cdf(value)));
            [share * level + below, share * level + passed / scale]
        } else {
            [f64::INFINITY; 2]
        };
        Atom { value, chance: chance / scale, below, stretch, guide: 0 }.store(row, 0);
    }
    let mut guide = 0;
    for sector in 0..count {
        // It starts a little early, as the product that finds a sector may be rounded up.
        let start = sector as f64 / (count as f64 - 1.0) * (1.0 - 4.0 * f64::EPSILON);
        while load(&rows[guide]).stretch[1] < start {
            guide += 1;
        }
        Atom { guide, ..load(&rows[sector]) }.store(&mut rows[sector], 0);
    }
}
