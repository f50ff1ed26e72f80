//! What a method draws: a real number or an integer.

use crate::error::{Fault, MassFault};
use crate::model::{Model, Shape};
use crate::number::Primitive;
use crate::number::integer::Integer;
#[cfg(feature = "program")]
use crate::once::{self, Drawn};
use rand_core::Rng;

/// `f64`, or an integer type.
pub trait Variate: Primitive {
    /// One draw by a route that serves any method with this `shape`. Nothing if only a table will do.
    #[cfg(feature = "program")]
    fn once<M: Model, R: Rng + ?Sized>(model: &M, shape: Shape, rng: &mut R) -> Routed<Self>;
}

#[cfg(feature = "program")]
type Routed<V> = Result<Option<Drawn<V>>, Fault>;

impl Variate for f64 {
    #[cfg(feature = "program")]
    #[inline(always)]
    fn once<M: Model, R: Rng + ?Sized>(model: &M, shape: Shape, rng: &mut R) -> Routed<f64> {
        if once::needs_table(model.spec(), shape) {
            Ok(None)
        } else {
            once::draw(model, shape, rng).map(Some)
        }
    }
}

impl<I: Integer> Variate for I {
    #[cfg(feature = "program")]
    #[inline(always)]
    fn once<M: Model, R: Rng + ?Sized>(model: &M, _: Shape, rng: &mut R) -> Routed<I> {
        let Some(drawn) = once::integers::draw(model, &mut || rng.next_u64())? else { return Ok(None) };
        Ok(Some(drawn.route.drew(held(drawn.x)?)))
    }
}

/// An integer in its own type, from a definition that is not known to fit that type.
#[inline(always)]
pub fn held<I: Integer>(k: i128) -> Result<I, Fault> {
    if (I::RANGE[0]..=I::RANGE[1]).contains(&k) {
        return Ok(I::wrapped(k as i64));
    }
    let k = if k < 0 { I::RANGE[0] - 1 } else { I::RANGE[1] + 1 };
    Err(MassFault::BeyondType { k: k as f64, ty: core::any::type_name::<I>() }.into())
}
