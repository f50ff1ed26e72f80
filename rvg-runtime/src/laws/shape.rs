//! The shapes that laws spend, drawn with no table.

use crate::number::floats::unit;
use crate::number::math::{ln, sqrt};
use rand_core::Rng;

/// A third of the trials or more are kept, so only a stuck generator is rejected this often.
const MOST_TRIALS: usize = 200;

/// One of [`Shapes`](super::Shapes).
#[derive(Clone, Copy)]
pub enum Shape {
    Normal,
    Exponential,
    Gumbel,
    Cauchy,
    Logistic,
    Laplace,
    Huber,
}

impl Shape {
    /// One draw, which is NaN if the generator is stuck.
    #[inline(always)]
    pub fn by_formula<R: Rng + ?Sized>(self, rng: &mut R) -> f64 {
        match self {
            // Marsaglia and Bray (1964).
            Self::Normal => in_disc(rng, |x, _, square| x * sqrt(-2.0 * ln(square) / square)),
            Self::Exponential => exponential(rng.next_u64()),
            Self::Gumbel => -ln(exponential(rng.next_u64())),
            Self::Cauchy => in_disc(rng, |x, y, _| x / y),
            Self::Logistic => {
                let u = unit(rng.next_u64());
                ln(u / (1.0 - u))
            }
            Self::Laplace => laplace(rng.next_u64()),
            // Its two tangents make a hat.
            Self::Huber => until_kept(|| {
                let z = 0.5 * laplace(rng.next_u64());
                let gap = (2.0 - z.abs()).max(0.0);
                (exponential(rng.next_u64()) > 0.5 * gap * gap).then_some(z)
            }),
        }
    }
}

#[inline]
fn exponential(word: u64) -> f64 {
    -ln(unit(word))
}

/// The sign is the highest bit that the size does not use.
#[inline]
fn laplace(word: u64) -> f64 {
    exponential(word).copysign(f64::from_bits(word << 52))
}

/// A function of a uniform point of the unit disc, and of the square of its radius. Neither coordinate is zero.
#[inline]
fn in_disc<R: Rng + ?Sized>(rng: &mut R, of: impl Fn(f64, f64, f64) -> f64) -> f64 {
    until_kept(|| {
        let (x, y) = (2.0 * unit(rng.next_u64()) - 1.0, 2.0 * unit(rng.next_u64()) - 1.0);
        let square = x * x + y * y;
        (square < 1.0).then(|| of(x, y, square))
    })
}

#[inline]
fn until_kept(mut trial: impl FnMut() -> Option<f64>) -> f64 {
    (0..MOST_TRIALS).find_map(|_| trial()).unwrap_or(f64::NAN)
}
