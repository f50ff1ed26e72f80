//! Growable storage, so that one algorithm runs on the stack and on the heap.

use arrayvec::ArrayVec;
use core::ops::{DerefMut, Range};

/// A list. Callers stay within `CAPACITY`.
pub trait List<T>: DerefMut<Target = [T]> + Default {
    const CAPACITY: usize;
    fn push(&mut self, item: T);
    fn insert(&mut self, index: usize, item: T);
    fn remove(&mut self, range: Range<usize>);
    fn clear(&mut self);
}

macro_rules! inherent_methods {
    ($list:ident) => {
        #[inline]
        fn push(&mut self, item: T) {
            $list::push(self, item);
        }
        fn insert(&mut self, index: usize, item: T) {
            $list::insert(self, index, item);
        }
        fn remove(&mut self, range: Range<usize>) {
            self.drain(range);
        }
        #[inline]
        fn clear(&mut self) {
            $list::clear(self);
        }
    };
}

impl<T, const N: usize> List<T> for ArrayVec<T, N> {
    const CAPACITY: usize = N;
    inherent_methods!(ArrayVec);
}

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
impl<T> List<T> for Vec<T> {
    const CAPACITY: usize = 30_000;
    inherent_methods!(Vec);
}
