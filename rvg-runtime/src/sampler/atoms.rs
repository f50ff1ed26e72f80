//! Inversion of a distribution that has atoms.

use super::tables::Tables;
use super::wrapper::Sampler;
use crate::draw::atoms::{Atoms, Drawable, Place};
use crate::error::{Error, Fault, Part};
use crate::methods::{Counts, Inversion, Variate};
use crate::model::Model;
use crate::number::Output;
use crate::number::floats::unit;
use crate::number::integer::Integer;
use rand_core::Rng;

impl<K: Inversion, M: Model, T: Tables> Sampler<K, M, T> {
    /// `Name::quantile`.
    #[inline]
    pub fn quantile_among(&self, atoms: Atoms, u: f64) -> f64 {
        match (0.0..=1.0).contains(&u).then(|| atoms.place(u)) {
            Some(Place::Atom(x)) => x,
            Some(Place::Rest { u, between: [least, most] }) => self.quantile(u).clamp(least, most),
            None => f64::NAN,
        }
    }

    /// `Name::try_sample`.
    #[inline]
    pub fn invert_among<F: Output + Drawable, R: Rng + ?Sized>(
        &self,
        atoms: Atoms,
        rng: &mut R,
    ) -> Result<F, Error> {
        match atoms.place(unit(rng.next_u64())) {
            Place::Atom(x) => Ok(F::of(x)),
            Place::Rest { u, between: [least, most] } => match self.quantile(u).clamp(least, most) {
                x if x.is_nan() => {
                    Err(self.about.blame(Fault::Undefined { part: Part::Quantile, x: u, valid: None }))
                }
                x => Ok(F::nearest(x.beside_gaps(&self.model), self.tables.kept().singles)),
            },
        }
    }
}

impl<I: Integer + Drawable, M: Model, T: Tables> Sampler<Counts<I, true>, M, T> {
    /// `Name::quantile`. It agrees with `cdf` to the last bit, since that is worth a whole step.
    pub fn quantile_among(&self, atoms: Atoms, u: f64) -> I {
        match (0.0..=1.0).contains(&u).then(|| atoms.place(u)) {
            Some(Place::Rest { between, .. }) if u > 0.0 && u < 1.0 => {
                self.at(Place::Rest { u: atoms.least_level(between[1], u), between })
            }
            Some(place) => self.at(place),
            None => self.quantile(u),
        }
    }

    #[inline]
    fn at(&self, place: Place) -> I {
        match place {
            Place::Atom(k) => I::of(k),
            Place::Rest { u, between: [least, most] } => match self.quantile(u) {
                k if k.real() < least => I::of(least),
                k if k.real() > most => I::of(most),
                k => k,
            },
        }
    }

    /// `Name::try_sample`.
    #[inline]
    pub fn invert_among<R: Rng + ?Sized>(&self, atoms: Atoms, rng: &mut R) -> Result<I, Error> {
        Ok(self.at(atoms.place(unit(rng.next_u64()))))
    }
}

/// `Name::sample`, from the result of `try_sample`.
#[inline(always)]
pub fn or_panic<F>(drawn: Result<F, Error>) -> F {
    drawn.unwrap_or_else(|error| panic!("{error}"))
}
