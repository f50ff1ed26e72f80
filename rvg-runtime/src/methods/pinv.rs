//! `pinv`: piecewise polynomial inversion from the density alone (Derflinger, Hörmann and Leydold 2010).

use super::inversion::{DEFAULT_U_ERROR, Inversion, inversion_method};
use crate::draw::inversion::lookup::Lookup;
use crate::model::Model;
#[cfg(feature = "alloc")]
use crate::setup::tables::lookup;

/// The method `pinv`, with polynomials of degree 7.
#[derive(Clone, Copy, Debug)]
pub struct Pinv;

inversion_method!(Pinv, "pinv", |target, proofs| lookup::plan(
    target,
    proofs,
    DEFAULT_U_ERROR,
    lookup::newton::septic
));

impl Inversion for Pinv {
    #[inline]
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        Lookup::<8>::new(words).quantile(model.spec(), u)
    }

    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        Lookup::<8>::new(words).quantiles(model.spec(), values);
    }

    fn cdf<M: Model>(words: &[f64], _: &M, x: f64) -> f64 {
        Lookup::<8>::new(words).integral().cdf(x)
    }
}
