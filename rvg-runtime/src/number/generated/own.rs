//! The user's own code: where it may be called, and how to pass and read its values, whose types the macro does not know.

use super::Primitive;
use crate::number::{Real, ShortArray};
use core::marker::PhantomData;
use core::ops::Deref;

/// The nearest point to `x` at which the user's code may be called: a finite one that the support holds as a Rust
/// range does. Set-up asks for limits at the ends, where a look-up in a table would be out of range.
#[inline]
pub fn within_support<T: Real>(x: T, support: [f64; 2], is_closed: bool) -> T {
    x.stepwise(|ends| confined(ends, support, is_closed))
}

fn confined(ends: [f64; 2], [lower, upper]: [f64; 2], is_closed: bool) -> [f64; 2] {
    let last = if is_closed && upper.is_finite() { upper } else { upper.next_down() };
    let first = f64::max(lower, f64::MIN);
    ends.mapped(|x| {
        if x < first {
            first
        } else if x > last {
            last
        } else {
            x
        }
    })
}

/// A number, or a list of them.
pub trait Numbers {
    /// Visits each one.
    fn each(&self, visit: &mut dyn FnMut(f64));
}

macro_rules! primitives {
    ($($ty:ty)*) => {$(
        impl Numbers for $ty {
            fn each(&self, visit: &mut dyn FnMut(f64)) {
                visit(*self as f64);
            }
        }
    )*};
}

primitives!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Numbers> Numbers for [T] {
    fn each(&self, visit: &mut dyn FnMut(f64)) {
        self.iter().for_each(|item| item.each(visit));
    }
}

impl<T: Numbers, const N: usize> Numbers for [T; N] {
    fn each(&self, visit: &mut dyn FnMut(f64)) {
        self[..].each(visit);
    }
}

impl<T: Numbers + ?Sized> Numbers for &T {
    fn each(&self, visit: &mut dyn FnMut(f64)) {
        T::each(self, visit);
    }
}

/// A value of any type. `Own(&value).visit(…)` compiles for all, since a method that does not apply is looked for in
/// what this derefs to.
pub struct Own<'a, T>(pub &'a T);

/// A value that holds no numbers that can be read.
pub struct Unreadable;

impl<T: Numbers> Own<'_, T> {
    /// Visits each number in the value.
    pub fn visit(&self, visit: &mut dyn FnMut(f64)) {
        self.0.each(visit);
    }
}

impl<T> Deref for Own<'_, T> {
    type Target = Unreadable;

    fn deref(&self) -> &Unreadable {
        &Unreadable
    }
}

impl Unreadable {
    /// Visits nothing.
    pub fn visit(&self, _visit: &mut dyn FnMut(f64)) {}
}

/// A `T` on its way to a function that takes a `U`. `pass` gives the value itself if it fits, as it does a generic
/// function, and otherwise that of [`Widened`].
pub struct Passed<T, U>(T, PhantomData<U>);

impl<T, U> Passed<T, U> {
    /// Wraps the value.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(value, PhantomData)
    }

    /// Nothing. An arm that would pass it on tells the compiler what `U` is, before it chooses a `pass`.
    #[inline]
    pub fn wanted(&self) -> Option<U> {
        None
    }
}

impl<T> Passed<T, T> {
    /// The value.
    #[inline]
    pub fn pass(self) -> T {
        self.0
    }
}

/// Lets any number stand where an `f64` is wanted.
pub trait Widened {
    /// The nearest `f64`.
    fn pass(self) -> f64;
}

impl<T: Primitive> Widened for Passed<T, f64> {
    #[inline]
    fn pass(self) -> f64 {
        self.0.real()
    }
}
