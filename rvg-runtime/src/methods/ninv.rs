//! `ninv`: Newton's method on the CDF, kept inside a bracket that a table gives.

use super::inversion::{Inversion, inversion_method};
use crate::draw::inversion::integral::Integral;
use crate::draw::inversion::{nearer_tail, outside};
use crate::draw::storage::record::{Field, Record, Rows, record};
use crate::draw::storage::summary::Route;
use crate::error::Property;
use crate::model::Model;
use crate::setup::integrate::fitter::{Accuracy, solve_beyond};
#[cfg(feature = "alloc")]
use crate::setup::integrate::quadrature::Quadrature;

/// The method `ninv`. Far tails are integrated as they are asked for, so even a baked one has set-up code.
#[derive(Clone, Copy, Debug)]
pub struct Ninv;

/// The table serves probabilities down to this. Below it, the tail is integrated anew for each quantile.
const DEEPEST: f64 = 1e-17;
/// The error of the CDF: a few roundings, which is as well as a panel can do.
const ABSOLUTE: f64 = 1e-15;
/// Its error in a tail, as a part of the mass beyond, which is a sum of such panels.
const RELATIVE: f64 = 4e-15;

record! {
    /// What the table starts with. The panels of the CDF follow.
    pub struct Head {
        /// The logarithm of the area under e^h.
        pub log_area: f64,
    }
}

inversion_method!(Ninv, "ninv", |target, proofs| {
    let table = Quadrature::new(
        target,
        Accuracy { absolute: ABSOLUTE, relative: RELATIVE, floor: ABSOLUTE * DEEPEST },
    )?;
    proofs.record(Property::Integrable, table.evidence);
    let words = [&Head { log_area: table.log_area }.to_words()[..], &table.words].concat();
    Ok(Plan::inverting(words, Route::RootFinding, RELATIVE + table.excess + table.view().heaviest_float()))
});

fn integral(words: &[f64]) -> Integral<'_> {
    Integral(Rows::new(&words[Head::WORDS..]))
}

impl Inversion for Ninv {
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        let spec = model.spec();
        if let Some(x) = outside(spec, u) {
            return x;
        }
        let (side, mass) = nearer_tail(u);
        let x = if mass >= DEEPEST || spec.is_opaque() {
            integral(words).solve(side, mass)
        } else {
            solve_beyond(model, Head::read(words).log_area, side, integral(words).solve(side, DEEPEST), mass)
        };
        spec.confine(x)
    }

    fn cdf<M: Model>(words: &[f64], _: &M, x: f64) -> f64 {
        integral(words).cdf(x)
    }
}
