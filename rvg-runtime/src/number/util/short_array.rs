//! `map` for short arrays. That of `core` is eight functions for each closure, which every user would have to compile, and
//! is slow in the unoptimised code that a macro runs.

/// An array of two to four.
pub trait ShortArray<T> {
    /// One of the same length.
    type Of<U>;
    /// As `map`.
    fn mapped<U>(self, f: impl FnMut(T) -> U) -> Self::Of<U>;
}

macro_rules! lengths {
    ($($length:literal: $($item:ident)*;)*) => {$(
        impl<T> ShortArray<T> for [T; $length] {
            type Of<U> = [U; $length];

            #[inline]
            fn mapped<U>(self, mut f: impl FnMut(T) -> U) -> [U; $length] {
                let [$($item),*] = self;
                [$(f($item)),*]
            }
        }
    )*};
}

lengths! { 2: a b; 3: a b c; 4: a b c d; }
