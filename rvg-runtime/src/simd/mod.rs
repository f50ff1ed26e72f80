//! Wider instructions, chosen at run time. This folder has the only `unsafe` code in the project.
//!
//! It is sound for two reasons. A function with a `target_feature` is called only just after that feature has
//! been detected. And the one raw load reads a row that was found by checked indexing, under a mask of the
//! row's length.
//!
//! No path fuses or reorders operations, so every path gives the same bits.

#![allow(unsafe_code)]

mod quantiles;

use crate::inversion::lookup::Lookup;
use crate::target::Spec;
use std::is_x86_feature_detected;

/// An instruction set.
#[derive(Clone, Copy, Debug)]
pub enum Lanes {
    Eight,
    Four,
    #[cfg(test)]
    One,
}

impl Lanes {
    #[inline]
    fn is_available(self) -> bool {
        match self {
            Self::Eight => is_x86_feature_detected!("avx512f"),
            Self::Four => is_x86_feature_detected!("avx2"),
            #[cfg(test)]
            Self::One => true,
        }
    }

    /// The set to try. Each use checks it, and falls back to one lane.
    #[inline]
    pub fn widest() -> Self {
        if Self::Eight.is_available() { Self::Eight } else { Self::Four }
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f")]
        fn by_eights<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn by_fours<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self {
            // SAFETY: the guard detects the feature.
            Self::Eight if self.is_available() => unsafe { by_eights(work) },
            // SAFETY: likewise.
            Self::Four if self.is_available() => unsafe { by_fours(work) },
            _ => work(),
        }
    }

    /// Replaces whole vectors of `values` by their quantiles, and returns the rest.
    pub fn quantiles<'v, const N: usize>(
        self,
        lookup: Lookup<N>,
        spec: &Spec,
        values: &'v mut [f64],
    ) -> &'v mut [f64] {
        match self {
            _ if !self.is_available() || lookup.rows.is_empty() => values,
            // SAFETY: the feature was detected in the first arm.
            Self::Eight => unsafe { quantiles::by_eights(lookup, spec, values) },
            // SAFETY: likewise.
            Self::Four => unsafe { quantiles::by_fours(lookup, spec, values) },
            #[cfg(test)]
            Self::One => values,
        }
    }
}

/// Runs `work`, compiled for the widest instructions there are. It must be inlined to gain anything.
#[inline(always)]
pub fn widened<T>(work: impl FnOnce() -> T) -> T {
    Lanes::widest().run(work)
}

#[cfg(test)]
mod tests {
    use super::Lanes;
    use crate::number::Real;

    #[test]
    fn every_available_path_gives_the_same_logistic_functions() {
        let points: [f64; 64] =
            core::hint::black_box(core::array::from_fn(|i| (i as f64 - 31.7).powi(3) / 40.0));
        let on = |lanes: Lanes| {
            lanes.run(
                #[inline(always)]
                || points.map(|x| (x.softplus() + x.sigmoid()).to_bits()),
            )
        };
        assert_eq!(on(Lanes::Eight), on(Lanes::One));
        assert_eq!(on(Lanes::Four), on(Lanes::One));
    }
}
