//! The instruction sets of x86-64, and the choice among them.

use super::polynomials::Polynomials;
use super::streams::{Job, Streams};
use super::{kernels, rows};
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
    pub fn is_available(self) -> bool {
        match self {
            Self::Eight => is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl"),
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
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f")]
        fn by_eights<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2")]
        fn by_fours<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[inline(never)]
        fn by_ones<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self {
            // SAFETY: the guard detects the feature.
            Self::Eight if self.is_available() => unsafe { by_eights(work) },
            // SAFETY: likewise.
            Self::Four if self.is_available() => unsafe { by_fours(work) },
            _ => by_ones(work),
        }
    }

    #[inline]
    pub fn stream(self, streams: &mut Streams, job: Job) {
        match self {
            // SAFETY: the guard detects the features.
            Self::Eight if self.is_available() => unsafe { rows::with_avx512(streams, job) },
            // SAFETY: likewise.
            Self::Four if self.is_available() => unsafe { rows::with_avx2(streams, job) },
            _ => streams.run_plainly(job),
        }
    }

    /// The sets that this processor has. The others are reported past the test runner, which hides what a test prints.
    #[cfg(test)]
    pub fn to_test(work: &str) -> impl Iterator<Item = Self> {
        use std::io::Write;
        [(Self::Eight, "AVX-512"), (Self::Four, "AVX2")].into_iter().filter_map(move |(lanes, name)| {
            if !lanes.is_available() {
                writeln!(std::io::stderr(), "skipped: {work} with {name}, which this processor lacks")
                    .unwrap();
            }
            lanes.is_available().then_some(lanes)
        })
    }

    /// Replaces whole vectors of `values` by their quantiles, and returns the rest.
    pub fn quantiles<'v, const N: usize>(
        self,
        table: Polynomials<N>,
        scalar: &dyn Fn(f64) -> f64,
        values: &'v mut [f64],
    ) -> &'v mut [f64] {
        match self {
            _ if !self.is_available() || table.rows.is_empty() => values,
            // SAFETY: the feature was detected in the first arm.
            Self::Eight => unsafe { kernels::by_eights(table, scalar, values) },
            // SAFETY: likewise.
            Self::Four => unsafe { kernels::by_fours(table, scalar, values) },
            #[cfg(test)]
            Self::One => values,
        }
    }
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
        Lanes::to_test("loops over data").for_each(|lanes| assert_eq!(on(lanes), on(Lanes::One)));
    }
}
