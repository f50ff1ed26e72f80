//! What the inversion methods share.

pub(crate) mod direct;
#[cfg(feature = "alloc")]
pub(crate) mod layout;
#[cfg(feature = "alloc")]
pub(crate) mod leaves;
pub(crate) mod lookup;

use crate::fault::{Fault, Part};
use crate::method::Inversion;
use crate::number::floats::unit;
use crate::target::{Model, Spec};
use rand_core::Rng;

pub(crate) const DEFAULT_U_ERROR: f64 = 1e-10;

/// The quantile of a `u` that is not strictly between 0 and 1.
#[inline]
pub(crate) fn outside(spec: &Spec, u: f64) -> Option<f64> {
    match u {
        _ if u > 0.0 && u < 1.0 => None,
        0.0 => Some(spec.support[0]),
        1.0 => Some(spec.support[1]),
        _ => Some(f64::NAN),
    }
}

/// The side whose tail has at most half of the mass, and that mass. It is exact, as 1 − u is for u ≥ ½.
#[inline]
pub(crate) fn nearer_tail(u: f64) -> (usize, f64) {
    let rest = 1.0 - u;
    (usize::from(u > 0.5), if u < rest { u } else { rest })
}

#[inline]
pub(crate) fn draw<K: Inversion, M: Model>(words: &[f64], model: &M, word: u64) -> Result<f64, Fault> {
    let x = K::quantile(words, model, unit(word));
    if x.is_nan() {
        Err(Fault::Undefined { part: Part::Quantile, x: unit(word), valid: None })
    } else {
        Ok(x)
    }
}

pub(crate) fn fill<K: Inversion, M: Model, R: Rng + ?Sized>(
    words: &[f64],
    model: &M,
    rng: &mut R,
    out: &mut [f64],
) -> Result<(), Fault> {
    // Only the user's own quantile function can fail.
    if model.spec().has(crate::target::Formula::Quantile) {
        return out
            .iter_mut()
            .try_for_each(|slot| draw::<K, M>(words, model, rng.next_u64()).map(|x| *slot = x));
    }
    for chunk in out.chunks_mut(512) {
        chunk.fill_with(|| unit(rng.next_u64()));
        K::quantiles(words, model, chunk);
    }
    Ok(())
}

/// Implements `Method` for an `Inversion`, given its name, its `build` and any other items.
macro_rules! inversion_method {
    ($method:ident, $name:literal, |$target:ident, $proofs:ident| $build:expr $(, { $($item:item)* })?) => {
        impl $crate::method::Method for $method {
            const NAME: &'static str = $name;

            #[cfg(feature = "alloc")]
            fn build(
                $target: &dyn $crate::target::Target,
                $proofs: &mut $crate::proof::Proofs,
            ) -> Result<$crate::method::Plan, $crate::fault::Fault> {
                $build
            }

            #[inline]
            fn draw<M: Model, R: rand_core::Rng + ?Sized>(
                words: &[f64],
                model: &M,
                rng: &mut R,
            ) -> Result<f64, $crate::fault::Fault> {
                $crate::inversion::draw::<Self, M>(words, model, rng.next_u64())
            }

            fn fill<M: Model, R: rand_core::Rng + ?Sized>(
                words: &[f64],
                model: &M,
                rng: &mut R,
                out: &mut [f64],
            ) -> Result<(), $crate::fault::Fault> {
                $crate::inversion::fill::<Self, M, R>(words, model, rng, out)
            }

            $($($item)*)?
        }
    };
}
pub(crate) use inversion_method;
