//! The one step from what a method draws to the type of a draw. Only `f32` takes any work.

use crate::number::ShortArray;
use crate::number::floats::within;
use crate::number::generated::whole::Primitive;

/// `f32` draws are made as `f64` this many at a time, which stay in the first-level cache.
const BATCH: usize = 256;

/// The type of a draw, for a method that draws a `V`: that itself, or `f32` for `f64`.
pub trait Output<V = f64>: Copy {
    /// The nearest value to `x` within its [`interior`](Self::interior), for an `x` that is inside the support.
    fn nearest(x: V, interior: [f64; 2]) -> Self;

    /// The nearest value of all.
    fn rounded(x: V) -> Self;

    /// The first and the last value strictly inside a support.
    fn interior(support: [f64; 2]) -> [f64; 2];

    /// The nearest value that is strictly inside the support, unless `x` is beyond the type's range or there is none.
    fn checked(x: V, support: [f64; 2]) -> Option<Self>;

    /// Fills `out` with the nearest values to those that `fill` gives.
    fn fill<E>(
        out: &mut [Self],
        support: [f64; 2],
        fill: impl FnMut(&mut [V]) -> Result<(), E>,
    ) -> Result<(), E>;

    /// A slice, with its type made plain.
    fn slice(out: &mut [Self]) -> Slice<'_, V>;
}

/// A slice of either type.
pub enum Slice<'a, V> {
    /// Of what the method draws.
    Same(&'a mut [V]),
    /// Of `f32`.
    Single(&'a mut [f32]),
}

impl<V: Primitive> Output<V> for V {
    #[inline(always)]
    fn nearest(x: V, _: [f64; 2]) -> V {
        x
    }

    #[inline(always)]
    fn interior(support: [f64; 2]) -> [f64; 2] {
        [support[0].next_up(), support[1].next_down()]
    }

    #[inline(always)]
    fn rounded(x: V) -> V {
        x
    }

    #[inline(always)]
    fn checked(x: V, _: [f64; 2]) -> Option<V> {
        Some(x)
    }

    #[inline(always)]
    fn fill<E>(out: &mut [V], _: [f64; 2], mut fill: impl FnMut(&mut [V]) -> Result<(), E>) -> Result<(), E> {
        fill(out)
    }

    #[inline(always)]
    fn slice(out: &mut [V]) -> Slice<'_, V> {
        Slice::Same(out)
    }
}

/// The first and the last `f32` inside a support. They are inside it whether its ends are read as `f64` or as `f32`.
#[inline(always)]
pub fn single_interior([lower, upper]: [f64; 2]) -> [f32; 2] {
    [(lower as f32).next_up(), (upper as f32).next_down()]
}

#[cold]
#[inline]
fn single_at_end(x: f64, lower: f64, upper: f64) -> Option<f32> {
    let [first, last] = single_interior([lower, upper]);
    ((x as f32).is_finite() && first <= last).then(|| within(x as f32, [first, last]))
}

impl Output for f32 {
    #[inline(always)]
    fn nearest(x: f64, interior: [f64; 2]) -> f32 {
        within(x, interior) as f32
    }

    #[inline(always)]
    fn interior(support: [f64; 2]) -> [f64; 2] {
        single_interior(support).mapped(f64::from)
    }

    #[inline(always)]
    fn rounded(x: f64) -> f32 {
        x as f32
    }

    #[inline(always)]
    fn checked(x: f64, [lower, upper]: [f64; 2]) -> Option<f32> {
        if x as f32 > lower as f32 && (x as f32) < upper as f32 {
            Some(x as f32)
        } else {
            single_at_end(x, lower, upper)
        }
    }

    #[inline]
    fn fill<E>(
        out: &mut [f32],
        support: [f64; 2],
        mut fill: impl FnMut(&mut [f64]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut wide, interior) = ([0.0; BATCH], single_interior(support));
        for part in out.chunks_mut(BATCH) {
            fill(&mut wide[..part.len()])?;
            part.iter_mut().zip(&wide).for_each(|(slot, &x)| *slot = within(x as f32, interior));
        }
        Ok(())
    }

    #[inline(always)]
    fn slice(out: &mut [f32]) -> Slice<'_, f64> {
        Slice::Single(out)
    }
}
