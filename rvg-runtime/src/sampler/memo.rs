//! A number that is worked out when it is first wanted.

use core::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// It takes no lock and no wide atomic, which small processors lack. Threads that race write the same bits.
#[derive(Debug, Default)]
pub struct Memo {
    halves: [AtomicU32; 2],
    is_set: AtomicBool,
}

impl Memo {
    /// One that is not yet known.
    #[inline]
    pub const fn new() -> Self {
        Self { halves: [AtomicU32::new(0), AtomicU32::new(0)], is_set: AtomicBool::new(false) }
    }

    #[inline]
    fn get(&self) -> Option<f64> {
        let half = |i: usize| u64::from(self.halves[i].load(Ordering::Relaxed));
        self.is_set.load(Ordering::Acquire).then(|| f64::from_bits(half(0) | half(1) << 32))
    }

    #[inline]
    fn set(&self, value: f64) -> f64 {
        self.halves[0].store(value.to_bits() as u32, Ordering::Relaxed);
        self.halves[1].store((value.to_bits() >> 32) as u32, Ordering::Relaxed);
        self.is_set.store(true, Ordering::Release);
        value
    }

    #[inline]
    pub(crate) fn get_or(&self, work: impl FnOnce() -> f64) -> f64 {
        self.get().unwrap_or_else(|| self.set(work()))
    }
}

impl Clone for Memo {
    #[inline]
    fn clone(&self) -> Self {
        let copy = Self::new();
        if let Some(value) = self.get() {
            copy.set(value);
        }
        copy
    }
}

/// The one field of a generated type that has parentheses.
#[derive(Clone)]
pub struct WithMemo<S, A = (), C = ()> {
    /// What draws.
    pub sampler: S,
    /// The logarithm of its area.
    pub memo: Memo,
    /// The table of its atoms.
    pub atoms: A,
    /// The parts of its mixture.
    pub composed: C,
}
