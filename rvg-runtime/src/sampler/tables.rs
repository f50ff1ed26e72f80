//! Where a table is kept: in a static, or on the heap.

use crate::draw::storage::summary::Summary;
use crate::model::Model;
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;

/// Where a table is kept.
pub trait Tables {
    /// Whether it is a constant.
    const IS_CONSTANT: bool = false;
    /// The table.
    fn words(&self) -> &[f64];
    /// The figures that were kept with it.
    fn kept(&self) -> &Summary;
    /// What there is to report of it.
    fn summary<M: Model>(&self, model: &M) -> Summary;
}

/// A table that the compiler built.
#[derive(Clone, Copy, Debug)]
pub struct Baked(pub &'static [f64], pub Summary);

impl Tables for Baked {
    const IS_CONSTANT: bool = true;

    #[inline(always)]
    fn kept(&self) -> &Summary {
        &self.1
    }

    #[inline(always)]
    fn words(&self) -> &[f64] {
        self.0
    }

    fn summary<M: Model>(&self, _: &M) -> Summary {
        self.1
    }
}

#[cfg(feature = "alloc")]
impl Tables for Plan {
    #[inline(always)]
    fn kept(&self) -> &Summary {
        &self.summary
    }

    #[inline(always)]
    fn words(&self) -> &[f64] {
        &self.words
    }

    fn summary<M: Model>(&self, model: &M) -> Summary {
        self.full_summary(model)
    }
}

/// A baked table, on a cache line of its own.
#[repr(align(64))]
#[derive(Debug)]
pub struct Aligned<const N: usize>(pub [f64; N]);

impl<const N: usize> Aligned<N> {
    /// Reads little-endian floats. One byte string compiles many times faster than thousands of literals.
    pub const fn from_bytes<const BYTES: usize>(bytes: [u8; BYTES]) -> Self {
        let mut words: [u64; N] = bytemuck::must_cast(bytes);
        let mut i = 0;
        while cfg!(target_endian = "big") && i < N {
            words[i] = words[i].swap_bytes();
            i += 1;
        }
        Self(bytemuck::must_cast(words))
    }
}

/// The tables of a sampler that `new` built.
#[cfg(feature = "alloc")]
pub type Built = Plan;
/// Without an allocator there is no `new`, so this only completes the type.
#[cfg(not(feature = "alloc"))]
pub type Built = Baked;

/// Tables that are empty, and need no heap.
#[inline(always)]
pub fn no_table(summary: Summary) -> Built {
    #[cfg(feature = "alloc")]
    return Built { words: alloc::vec::Vec::new(), summary };
    #[cfg(not(feature = "alloc"))]
    Baked(&[], summary)
}
