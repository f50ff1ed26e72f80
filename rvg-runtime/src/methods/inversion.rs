//! What the inversion methods share.

use super::method::Method;
use crate::draw::inversion::direct::Direct;
use crate::error::{Fault, Part};
use crate::model::Model;

/// The u-error if none is asked for, as in UNU.RAN: about the resolution of a 32-bit generator.
pub const DEFAULT_U_ERROR: f64 = 1e-10;
/// `fill` inverts this many uniform numbers at a time, which stay in the first-level cache.
const BATCH: usize = 512;

/// A method that maps one uniform number to one draw, monotonically.
pub trait Inversion: Method {
    /// The quantile at `u`.
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64;

    /// The quantile at each `u`, in place.
    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        values.iter_mut().for_each(|u| *u = Self::quantile(words, model, *u));
    }

    /// The CDF at an `x` strictly inside the support.
    fn cdf<M: Model>(words: &[f64], model: &M, x: f64) -> f64;
}

#[inline(always)]
pub(crate) fn draw<K: Inversion, M: Model>(words: &[f64], model: &M, u: f64) -> Result<f64, Fault> {
    let x = K::quantile(words, model, u);
    if x.is_nan() { Err(Fault::Undefined { part: Part::Quantile, x: u, valid: None }) } else { Ok(x) }
}

/// `units` fills a slice with uniform numbers.
pub(crate) fn fill<K: Inversion, M: Model>(
    words: &[f64],
    model: &M,
    mut units: impl FnMut(&mut [f64]),
    out: &mut [f64],
) -> Result<(), Fault> {
    for chunk in out.chunks_mut(BATCH) {
        units(chunk);
        // Only a formula can give NaN; a table cannot.
        if Direct::read(words).is_some() {
            chunk.iter_mut().try_for_each(|slot| draw::<K, M>(words, model, *slot).map(|x| *slot = x))?;
        } else {
            K::quantiles(words, model, chunk);
        }
    }
    Ok(())
}

/// Implements `Method` for an `Inversion`, given its name, its `build` and any other items.
macro_rules! inversion_method {
    ($method:ident, $name:literal, |$target:ident, $proofs:ident| $build:expr $(, { $($item:item)* })?) => {
        impl $crate::methods::Method for $method {
            const NAME: &'static str = $name;

            #[cfg(feature = "alloc")]
            fn build(
                $target: &dyn $crate::model::Target,
                $proofs: &mut $crate::model::Proofs,
            ) -> Result<$crate::setup::tables::Plan, $crate::error::Fault> {
                $build
            }

            #[inline]
            fn draw<M: Model, R: rand_core::Rng + ?Sized>(
                words: &[f64],
                model: &M,
                rng: &mut R,
            ) -> Result<f64, $crate::error::Fault> {
                $crate::methods::inversion::draw::<Self, M>(words, model, $crate::number::floats::unit(rng.next_u64()))
            }

            fn fill<M: Model, R: rand_core::Rng + ?Sized>(
                words: &[f64],
                model: &M,
                rng: &mut R,
                out: &mut [f64],
            ) -> Result<(), $crate::error::Fault> {
                let units = |out: &mut [f64]| out.fill_with(|| $crate::number::floats::unit(rng.next_u64()));
                $crate::methods::inversion::fill::<Self, M>(words, model, units, out)
            }

            fn fill_fast<F: $crate::number::Float, M: Model>(
                words: &[f64],
                model: &M,
                rng: &mut $crate::simd::buffered::Buffered,
                out: &mut [F],
            ) -> Result<(), $crate::error::Fault> {
                F::fill(out, model.spec().support, |out| {
                    $crate::methods::inversion::fill::<Self, M>(words, model, |out| rng.fill_units(out), out)
                })
            }

            $($($item)*)?
        }
    };
}
pub(crate) use inversion_method;
