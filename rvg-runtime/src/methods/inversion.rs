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
pub trait Inversion: Method<Variate = f64> {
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
        const _: () = {
            use $crate::draw::storage::holder::Holder;
            use $crate::methods::{Method, inversion};
            use $crate::number::{Output, floats::unit};
            use $crate::{error::Fault, simd::buffered::Buffered};
            #[cfg(feature = "alloc")]
            use $crate::setup::tables::Plan;
            use rand_core::Rng;

            impl Method for $method {
                const NAME: &'static str = $name;
                type Variate = f64;

                #[cfg(feature = "alloc")]
                fn build<M: Model>(checked: $crate::gate::Checked<M>, $proofs: &mut $crate::model::Proofs) -> Result<Plan, Fault> {
                    let $target = checked.model();
                    $build
                }

                #[inline]
                fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<f64, Fault> {
                    inversion::draw::<Self, _>(holder.words(), holder.model(), unit(rng.next_u64()))
                }

                fn fill<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R, out: &mut [f64]) -> Result<(), Fault> {
                    let units = |out: &mut [f64]| out.fill_with(|| unit(rng.next_u64()));
                    inversion::fill::<Self, _>(holder.words(), holder.model(), units, out)
                }

                fn fill_fast<H: Holder, F: Output>(holder: &H, rng: &mut Buffered, out: &mut [F]) -> Result<(), Fault> {
                    F::fill(out, holder.model().spec().support, |out| {
                        inversion::fill::<Self, _>(holder.words(), holder.model(), |out| rng.fill_units(out), out)
                    })
                }

                $($($item)*)?
            }
        };
    };
}
pub(crate) use inversion_method;
