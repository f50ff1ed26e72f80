//! `ninv`: Newton's method on the CDF, kept inside a bracket that a table gives.

use crate::analysis::fitter::solve_beyond;
use crate::analysis::integral::Integral;
use crate::inversion::{inversion_method, nearer_tail, outside};
use crate::method::Inversion;
use crate::target::Model;

/// The method `ninv`. Its words are the logarithm of the area, and the panels of the CDF.
#[derive(Clone, Copy, Debug)]
pub struct Ninv;

/// The table serves probabilities down to this. Below it, the tail is integrated anew for each quantile.
const DEEPEST: f64 = 1e-17;

inversion_method!(Ninv, "ninv", |target, proofs| {
    use crate::analysis::{fitter::Accuracy, quadrature::Quadrature};
    use crate::method::{Plan, Route};
    let table =
        Quadrature::new(target, Accuracy { absolute: 1e-15, relative: 4e-15, floor: 1e-15 * DEEPEST })?;
    proofs.record(crate::proof::Property::Integrable, table.proved);
    let words = [&[table.log_area], table.rows.as_flattened()].concat();
    Ok(Plan::inverting(words, Route::RootFinding, 4e-15 + table.excess + table.view().heaviest_float()))
});

fn integral(words: &[f64]) -> Integral<'_> {
    Integral(words[1..].as_chunks().0)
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
            solve_beyond(model, words[0], side, integral(words).solve(side, DEEPEST), mass)
        };
        spec.confine(x)
    }

    fn cdf<M: Model>(words: &[f64], _: &M, x: f64) -> f64 {
        integral(words).cdf(x)
    }
}
