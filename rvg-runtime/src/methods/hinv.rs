//! `hinv`: Hermite interpolation of the inverse CDF (Hörmann and Leydold 2003).

use super::inversion::{DEFAULT_U_ERROR, Inversion, inversion_method};
use crate::draw::inversion::lookup::Lookup;
use crate::model::Model;
#[cfg(feature = "alloc")]
use crate::setup::tables::lookup;

/// The method `hinv`, of order 3 or 5.
#[derive(Clone, Copy, Debug)]
pub struct Hinv;

inversion_method!(Hinv, "hinv", |target, proofs| {
    match target.spec().layout.options.order {
        3 => lookup::plan(target, proofs, DEFAULT_U_ERROR, lookup::hermite::cubic),
        _ => lookup::plan(target, proofs, DEFAULT_U_ERROR, lookup::hermite::quintic),
    }
});

/// Runs `$body` with `$lookup` as the table of the model's order.
macro_rules! by_order {
    ($words:ident, $model:ident, |$lookup:ident| $body:expr) => {
        if $model.spec().layout.options.order == 3 {
            let $lookup = Lookup::<4>::new($words);
            $body
        } else {
            let $lookup = Lookup::<6>::new($words);
            $body
        }
    };
}

impl Inversion for Hinv {
    #[inline]
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        by_order!(words, model, |lookup| lookup.quantile(model.spec(), u))
    }

    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        by_order!(words, model, |lookup| lookup.quantiles(model.spec(), values));
    }

    fn cdf<M: Model>(words: &[f64], model: &M, x: f64) -> f64 {
        by_order!(words, model, |lookup| lookup.integral().cdf(x))
    }
}
