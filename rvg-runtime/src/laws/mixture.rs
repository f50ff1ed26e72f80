//! Sums of laws, which are drawn by composition: a part by its mass, and then a draw of its law (Devroye 1986, II.4).
//!
//! A law may reach beyond the support. A draw that falls there starts the whole again.

use super::law::{Anchor, Count, Law};
use super::placed::{Counted, Placed};
use super::reals::Peaked;
use super::source::Shapes;
use crate::error::Fault;
use crate::number::Interval;
use crate::number::floats::unit;
use crate::number::math::exp;
use rand_core::Rng;

/// Weights and areas stay under this, and areas and their total over its inverse. So no product overflows, and what
/// underflows is no loss.
const LARGEST: f64 = 1e140;
/// The relative width of the enclosure of a part's area.
const AREA_ERROR: f64 = 1e-7;
/// One draw is left to the general routes after so many that missed the support.
const MOST_PASSES: usize = 32;

/// A law in a mixture.
pub trait Part: Copy {
    /// One draw, which on the integers is one of those.
    fn drawn<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault>;

    /// The share of its mass within a support; NaN if it has no formula for that.
    fn share_within(&self, _support: [f64; 2]) -> f64 {
        f64::NAN
    }
}

impl<L: Law> Part for Placed<L> {
    #[inline(always)]
    fn drawn<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        self.draw::<S, R>(rng)
    }

    fn share_within(&self, [lower, upper]: [f64; 2]) -> f64 {
        let below = |x: f64| self.law.cdf(self.direction * (x - self.shift) / self.scale);
        if lower <= self.support[0] && upper >= self.support[1] {
            1.0
        } else {
            (below(upper) - below(lower)).abs()
        }
    }
}

impl<L: Count> Part for Counted<L> {
    #[inline(always)]
    fn drawn<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        self.draw::<S, R>(rng).map(|k| k as i64 as f64)
    }
}

/// A law of one of two types.
#[derive(Clone, Copy, Debug)]
pub enum Either<A, B> {
    /// Of the first.
    First(A),
    /// Of the second, which may be several.
    Other(B),
}

impl<A: Part, B: Part> Part for Either<A, B> {
    #[inline(always)]
    fn drawn<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        match self {
            Self::First(law) => law.drawn::<S, R>(rng),
            Self::Other(law) => law.drawn::<S, R>(rng),
        }
    }

    fn share_within(&self, support: [f64; 2]) -> f64 {
        match self {
            Self::First(law) => law.share_within(support),
            Self::Other(law) => law.share_within(support),
        }
    }
}

/// The area under a term, from its `height` where its law has a known density. NaN if that has lost its digits.
fn area_from(height: Interval, ln_pdf: f64) -> f64 {
    let is_sharp =
        height.is_regular() && height.lo > f64::MIN_POSITIVE && height.width() < AREA_ERROR * height.lo;
    if is_sharp { height.middle() * exp(-ln_pdf) } else { f64::NAN }
}

impl<L: Law> Placed<L> {
    /// The area under a `term` that has this law.
    #[inline]
    pub fn area(&self, term: impl Fn(Interval) -> Interval) -> f64 {
        let [x, ln_pdf] = self.anchor();
        area_from(term(Interval::new(x.next_down(), x.next_up())), ln_pdf)
    }
}

impl<L: Peaked> Placed<L> {
    /// The same, from the height of the term at the shift.
    #[inline(always)]
    pub fn area_under(&self, height: f64) -> f64 {
        height * self.scale * L::AREA
    }
}

impl<L: Count> Counted<L> {
    /// The sum of a `term` that has this law.
    #[inline]
    pub fn area(&self, term: impl Fn(Interval) -> Interval) -> f64 {
        let Some(Anchor { z, ln_pdf }) = self.law.anchor() else { return f64::NAN };
        area_from(term(Interval::point(self.shift + self.direction * z)), ln_pdf)
    }
}

/// The mass of a part, unless a number is negative or out of range.
#[inline(always)]
pub fn mass(weight: f64, area: f64) -> Option<f64> {
    ((0.0..=LARGEST).contains(&weight) & super::law::is_between(area, [1.0 / LARGEST, LARGEST]))
        .then_some(weight * area)
}

/// What generated code gives the parts to, in order.
pub trait Gatherer<P> {
    /// Takes one.
    fn take(&mut self, mass: f64, part: P);
}

/// Picks a part in one pass. The one that it holds, with the mass M so far, lasts up to the mass M / u.
pub struct Reservoir<'a, P, R: ?Sized> {
    rng: &'a mut R,
    held: Option<P>,
    total: f64,
    lasts: f64,
}

impl<P, R: Rng + ?Sized> Gatherer<P> for Reservoir<'_, P, R> {
    #[inline(always)]
    fn take(&mut self, mass: f64, part: P) {
        self.total += mass;
        if self.total > self.lasts {
            (self.held, self.lasts) = (Some(part), self.total / unit(self.rng.next_u64()));
        }
    }
}

/// One draw. `gather` makes a pass over the parts and gives the support, if they all serve.
#[inline(always)]
pub fn once<S: Shapes, P: Part, R: Rng + ?Sized>(
    rng: &mut R,
    gather: impl Fn(&mut Reservoir<P, R>) -> Option<[f64; 2]>,
) -> Option<(Result<f64, Fault>, [f64; 2])> {
    for _ in 0..MOST_PASSES {
        let mut reservoir = Reservoir { rng: &mut *rng, held: None, total: 0.0, lasts: 0.0 };
        let support = gather(&mut reservoir).filter(|_| reservoir.total > 1.0 / LARGEST)?;
        match reservoir.held?.drawn::<S, R>(rng) {
            Ok(x) if !(x > support[0] && x < support[1]) => {}
            drawn => return Some((drawn, support)),
        }
    }
    None
}

#[cfg(feature = "alloc")]
pub use listed::Listed;

#[cfg(feature = "alloc")]
mod listed {
    use super::{Gatherer, LARGEST, Part};
    use alloc::vec::Vec;

    /// All the parts, and their masses.
    pub struct Listed<P> {
        pub(crate) masses: Vec<f64>,
        pub(crate) parts: Vec<P>,
    }

    impl<P: Part> Listed<P> {
        /// Those that `gather` gives, with their total and the support, if they all serve.
        pub(crate) fn new(gather: impl Fn(&mut Self) -> Option<[f64; 2]>) -> Option<(Self, f64, [f64; 2])> {
            let mut listed = Self { masses: Vec::new(), parts: Vec::new() };
            let support = gather(&mut listed)?;
            let total: f64 = listed.masses.iter().sum();
            (total > 1.0 / LARGEST).then_some((listed, total, support))
        }
    }

    impl<P> Gatherer<P> for Listed<P> {
        #[inline]
        fn take(&mut self, mass: f64, part: P) {
            self.masses.push(mass);
            self.parts.push(part);
        }
    }
}
