//! What a method draws: a real number or an integer.

use crate::error::{Fault, MassFault};
use crate::gate::Checked;
use crate::model::{Density, Model, Shape};
use crate::number::Primitive;
use crate::number::float::single_interior;
use crate::number::floats::within;
use crate::number::integer::Integer;
#[cfg(feature = "program")]
use crate::once::{self, Drawn};
use rand_core::Rng;

/// `f64`, or an integer type.
pub trait Variate: Primitive {
    /// One draw by a route that serves any method with this `shape`. Nothing if only a table will do.
    #[cfg(feature = "program")]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, shape: Shape, rng: &mut R) -> Routed<Self>;

    /// The draw, moved if rounding it to an `f32` would put it where the density is zero.
    #[inline(always)]
    fn beside_gaps<M: Model>(self, _model: &M) -> Self {
        self
    }
}

#[cfg(feature = "program")]
type Routed<V> = Result<Option<Drawn<V>>, Fault>;

impl Variate for f64 {
    #[cfg(feature = "program")]
    #[inline(always)]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, shape: Shape, rng: &mut R) -> Routed<f64> {
        if once::needs_table(checked.model().spec(), checked.may_jump(), shape) {
            Ok(None)
        } else {
            once::draw(checked, shape, rng).map(Some)
        }
    }

    #[inline(always)]
    fn beside_gaps<M: Model>(self, model: &M) -> f64 {
        if const { M::HAS_GAPS } { single_in_mass(model, model.spec().support, self) } else { self }
    }
}

impl<I: Integer> Variate for I {
    #[cfg(feature = "program")]
    #[inline(always)]
    fn once<M: Model, R: Rng + ?Sized>(checked: Checked<M>, _: Shape, rng: &mut R) -> Routed<I> {
        let Some(drawn) = once::integers::draw(checked, &mut || rng.next_u64())? else { return Ok(None) };
        Ok(Some(Drawn { x: drawn.x.narrowed(held)?, route: drawn.route }))
    }
}

/// A fall of h by more than this is a fall to zero, as far as floats can tell.
const CLIFF: f64 = 700.0;

/// `x`, or the `f32` on its other side if only that one has any density.
fn single_in_mass(density: &dyn Density, support: [f64; 2], x: f64) -> f64 {
    let interior = single_interior(support);
    let nearest = within(x as f32, interior);
    let h = density.h(nearest.into());
    if !(h < -CLIFF) {
        return x;
    }
    let other =
        within(if x < nearest.into() { nearest.next_down() } else { nearest.next_up() }, interior).into();
    if density.h(other) > h + CLIFF { other } else { x }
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
