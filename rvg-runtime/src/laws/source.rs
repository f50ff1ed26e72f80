//! What laws spend: random words, and draws of the shapes that are baked once for the whole program.

use super::shape::Shape;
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
    /// The tables of small Poisson counts.
    const POISSON: &'static [f64];
    /// Whether the shapes are drawn from their tables, and not by formulas.
    const ARE_BAKED: bool = true;
}

/// The same shapes for a definition with a cap on its tables, which theirs would break.
pub struct Tableless<S>(PhantomData<S>);

impl<S: Shapes> Shapes for Tableless<S> {
    type Normal = S::Normal;
    type Exponential = S::Exponential;
    type Gumbel = S::Gumbel;
    type Cauchy = S::Cauchy;
    type Logistic = S::Logistic;
    type Laplace = S::Laplace;
    type Huber = S::Huber;
    const POISSON: &'static [f64] = S::POISSON;
    const ARE_BAKED: bool = false;
}

/// A generator, and the baked shapes `S`. A draw is NaN if the generator is stuck, and every law passes that on.
pub struct Source<'a, S, R: ?Sized>(&'a mut R, PhantomData<S>);

impl<'a, S: Shapes, R: Rng + ?Sized> Source<'a, S, R> {
    #[inline(always)]
    pub fn new(rng: &'a mut R) -> Self {
        Self(rng, PhantomData)
    }

    /// The same by value, for a call: a reference to this would keep it in memory.
    #[inline(always)]
    pub fn again(&mut self) -> Source<'_, S, R> {
        Source(self.0, PhantomData)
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
    pub fn baked<T: Standard>(&mut self, shape: Shape) -> f64 {
        if const { !S::ARE_BAKED } {
            return shape.by_formula(self.0);
        }
        let word = self.word();
        hot::<T>(word).unwrap_or_else(|| cold::<T, R>(self.0, word))
    }

    /// A baked draw, and the first bits of a uniform one for its test. They are the last of the 52 that place the draw
    /// in its box, where they are worth under 2⁻⁵⁶ of probability.
    #[inline(always)]
    pub fn trial<T: Standard>(&mut self, shape: Shape) -> (f64, Lead) {
        if const { !S::ARE_BAKED } {
            return (shape.by_formula(self.0), Lead::of(self.word()));
        }
        let word = self.word();
        match hot::<T>(word) {
            Some(z) => (z, Lead::of(word)),
            None => (cold::<T, R>(self.0, word), Lead::of(self.word())),
        }
    }

    /// The uniform draw that starts with `lead`.
    #[inline(always)]
    pub fn completed(&mut self, lead: Lead) -> f64 {
        lead.least() + Lead::STEP * self.unit()
    }

    #[inline(always)]
    pub fn normal(&mut self) -> f64 {
        self.baked::<S::Normal>(Shape::Normal)
    }

    #[inline(always)]
    pub fn exponential(&mut self) -> f64 {
        self.baked::<S::Exponential>(Shape::Exponential)
    }
}

/// The first 8 bits of a uniform draw, which settle most comparisons with it.
#[derive(Clone, Copy)]
pub struct Lead(pub u8);

impl Lead {
    const STEP: f64 = 1.0 / 256.0;

    #[inline(always)]
    fn of(word: u64) -> Self {
        Self((word / boxes::PORTIONS as u64) as u8)
    }

    /// The least that the draw can be. A load is quicker than a conversion and a product.
    #[inline(always)]
    pub fn least(self) -> f64 {
        static LEASTS: [f64; 256] = {
            let (mut leasts, mut i) = ([0.0; 256], 0);
            while i < leasts.len() {
                leasts[i] = i as f64 * Lead::STEP;
                i += 1;
            }
            leasts
        };
        LEASTS[usize::from(self.0)]
    }
}

/// The test of the index settles sooner than that of the edges.
#[inline(always)]
fn hot<T: Standard>(word: u64) -> Option<f64> {
    let place = word as usize % boxes::PORTIONS;
    let count = const {
        assert!(T::FAMILY.summary.unbroken > 0, "a shape's boxes form one run");
        T::FAMILY.summary.unbroken
    };
    (place < count).then(|| boxes::in_box(const { T::FAMILY.words }, place, word))
}

#[cold]
#[inline(never)]
fn cold<T: Standard, R: Rng + ?Sized>(rng: &mut R, word: u64) -> f64 {
    finish::<T, R>(rng, word).unwrap_or(f64::NAN)
}
