//! What laws spend: random words, and draws of the shapes that are baked once for the whole program.

use crate::draw::family::{Standard, finish};
use crate::draw::table::boxes;
use crate::number::floats::unit;
use core::marker::PhantomData;
use rand_core::Rng;

/// The baked shapes. Only a crate that can call the macro can bake them, so `rvg` implements this.
pub trait Shapes {
    /// e^(−z²/2).
    type Normal: Standard;
    /// e^−z, above zero.
    type Exponential: Standard;
    /// e^(−z − e^−z).
    type Gumbel: Standard;
    /// 1 / (1 + z²).
    type Cauchy: Standard;
    /// e^−z / (1 + e^−z)².
    type Logistic: Standard;
    /// e^−|z|.
    type Laplace: Standard;
    /// The normal shape, which goes on along its tangents from ±2.
    type Huber: Standard;
}

/// A generator, and the baked shapes `S`. A draw is NaN if the generator is stuck, and every law passes that on.
pub struct Source<'a, S, R: ?Sized>(&'a mut R, PhantomData<S>);

impl<'a, S: Shapes, R: Rng + ?Sized> Source<'a, S, R> {
    #[inline(always)]
    pub fn new(rng: &'a mut R) -> Self {
        Self(rng, PhantomData)
    }

    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform draw from (0, 1).
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        unit(self.word())
    }

    #[inline(always)]
    pub fn baked<T: Standard>(&mut self) -> f64 {
        let word = self.word();
        match boxes::hot(const { T::FAMILY.words }, word) {
            Some(z) => z,
            None => cold::<T, R>(self.0, word),
        }
    }

    #[inline(always)]
    pub fn normal(&mut self) -> f64 {
        self.baked::<S::Normal>()
    }

    #[inline(always)]
    pub fn exponential(&mut self) -> f64 {
        self.baked::<S::Exponential>()
    }
}

#[cold]
#[inline(never)]
fn cold<T: Standard, R: Rng + ?Sized>(rng: &mut R, word: u64) -> f64 {
    finish::<T, R>(rng, word).unwrap_or(f64::NAN)
}
