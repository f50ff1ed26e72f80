//! Structs that are kept in a table.
//!
//! A table is a list of 8-byte words, so that the macro can bake any of them as one byte string and a big-endian
//! target need only swap each word. [`record!`] gives a struct its place in such a list, field by field. Reading
//! one copies it, and the optimiser keeps only the loads of the fields that are used; so no `unsafe` is needed.

use crate::number::Join;
use crate::number::floats::{index, word};
use crate::number::power::Power;
use core::ops::Range;

/// A value that takes a fixed number of words.
pub trait Field: Copy {
    const WORDS: usize;
    fn load(words: &[f64], at: usize) -> Self;
    fn store(&self, words: &mut [f64], at: usize);
}

macro_rules! one_word {
    ($($type:ty: |$word:ident| $load:expr, |$value:ident| $store:expr;)*) => {$(
        impl Field for $type {
            const WORDS: usize = 1;
            #[inline(always)]
            fn load(words: &[f64], at: usize) -> Self {
                let $word = words[at];
                $load
            }
            #[inline(always)]
            fn store(&self, words: &mut [f64], at: usize) {
                let $value = *self;
                words[at] = $store;
            }
        }
    )*};
}

one_word! {
    f64: |bits| bits, |value| value;
    usize: |bits| index(bits), |value| word(value);
    bool: |bits| index(bits) != 0, |value| word(usize::from(value));
    Power: |bits| Power(bits), |value| value.0;
    Join: |bits| match index(bits) { 0 => Join::Line, 1 => Join::Power, _ => Join::Level }, |value| word(value as usize);
}

impl<T: Field, const N: usize> Field for [T; N] {
    const WORDS: usize = N * T::WORDS;

    // Plain loops, because the macro runs this unoptimised.
    #[inline(always)]
    fn load(words: &[f64], at: usize) -> Self {
        let (mut items, mut i) = ([T::load(words, at); N], 1);
        while i < N {
            items[i] = T::load(words, at + i * T::WORDS);
            i += 1;
        }
        items
    }

    #[inline(always)]
    fn store(&self, words: &mut [f64], at: usize) {
        let mut i = 0;
        while i < N {
            self[i].store(words, at + i * T::WORDS);
            i += 1;
        }
    }
}

/// A struct that [`record!`] declared.
pub trait Record: Field {
    /// `[f64; Self::WORDS]`.
    type Words: AsRef<[f64]> + Copy + 'static;
    /// The type of its first field.
    type First: Field;

    fn to_words(&self) -> Self::Words;
    fn from_words(words: &Self::Words) -> Self;
    fn chunks(words: &[f64]) -> &[Self::Words];

    /// The record that `words` start with.
    #[inline(always)]
    fn read(words: &[f64]) -> Self {
        Self::load(&words[..Self::WORDS], 0)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn append_to(&self, words: &mut alloc::vec::Vec<f64>) {
        words.extend_from_slice(self.to_words().as_ref());
    }
}

/// Declares a struct that is a [`Record`]. Each of its fields must be a [`Field`].
///
/// A debug build does not inline its methods, so they are compiled here once and not in each user's crate.
macro_rules! record {
    ($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $type:ty,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name { $($(#[$doc])* pub $field: $type,)+ }

        const _: () = {
            use $crate::draw::storage::record::{Field, Record};

            impl Field for $name {
                const WORDS: usize = 0 $(+ <$type>::WORDS)+;
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn load(words: &[f64], mut at: usize) -> Self {
                    Self { $($field: { at += <$type>::WORDS; Field::load(words, at - <$type>::WORDS) },)+ }
                }
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn store(&self, words: &mut [f64], mut at: usize) {
                    $(at += <$type>::WORDS; self.$field.store(words, at - <$type>::WORDS);)+
                }
            }

            impl Record for $name {
                type Words = [f64; <$name>::WORDS];
                type First = record!(@first $($type),+);
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn to_words(&self) -> Self::Words {
                    let mut words = [0.0; Self::WORDS];
                    self.store(&mut words, 0);
                    words
                }
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn from_words(words: &Self::Words) -> Self {
                    Self::load(words, 0)
                }
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn chunks(words: &[f64]) -> &[Self::Words] {
                    words.as_chunks().0
                }
            }
        };
    };
    (@first $first:ty $(, $rest:ty)*) => { $first };
}
pub(crate) use record;

/// A reference to a record in a table. A cold function takes this, so that its caller loads nothing for it.
#[derive(Clone, Copy)]
pub struct Stored<'a, T: Record>(&'a T::Words);

impl<T: Record> Stored<'_, T> {
    #[inline(always)]
    pub fn get(self) -> T {
        T::from_words(self.0)
    }

    /// Its first field alone.
    #[inline(always)]
    pub fn first(self) -> T::First {
        Field::load(self.0.as_ref(), 0)
    }
}

/// Records of one type, one after another.
#[derive(Clone, Copy)]
pub struct Rows<'a, T: Record>(&'a [T::Words]);

impl<'a, T: Record> Rows<'a, T> {
    #[inline(always)]
    pub fn new(words: &'a [f64]) -> Self {
        Self(T::chunks(words))
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn at(self, index: usize) -> Stored<'a, T> {
        Stored(&self.0[index])
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> T {
        T::from_words(&self.0[index])
    }

    pub fn iter(self) -> impl Iterator<Item = T> {
        self.0.iter().map(T::from_words)
    }

    /// How many of the rows in `range` pass a test of their first field, given that those come first.
    #[inline]
    pub fn count_while(self, range: Range<usize>, test: impl Fn(T::First) -> bool) -> usize {
        self.0[range].partition_point(|row| test(Stored::<T>(row).first()))
    }
}

/// Splits a table into its sections, from the front.
pub struct Reader<'a>(pub &'a [f64]);

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn floats(&mut self, count: usize) -> &'a [f64] {
        let (front, rest) = self.0.split_at(count);
        self.0 = rest;
        front
    }

    #[inline(always)]
    pub fn record<T: Record>(&mut self) -> T {
        T::load(self.floats(T::WORDS), 0)
    }

    #[inline(always)]
    pub fn rows<T: Record>(&mut self, count: usize) -> Rows<'a, T> {
        Rows::new(self.floats(count * T::WORDS))
    }

    #[inline(always)]
    pub fn rest(self) -> &'a [f64] {
        self.0
    }
}
