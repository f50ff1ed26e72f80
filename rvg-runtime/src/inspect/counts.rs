//! `check` and `plot` for a distribution on the integers.

use super::check::Check;
use super::histogram::Histogram;
use crate::draw::integers::sums::Sums;
use crate::error::Arguments;
use crate::model::Model;
use crate::number::floats::unit;
use crate::number::integer::Integer;
use crate::sampler::{Counts, Tables};
use rand_core::Rng;
use std::vec::Vec;

fn binned(sums: Sums, draws: &[f64], most_bins: usize) -> Histogram {
    Histogram::of_integers(draws, &|k| sums.cdf(k), &|u| sums.quantile(u), most_bins)
}

impl<const INVERTS: bool, M: Model, T: Tables> Counts<INVERTS, M, T> {
    /// `Name::check`. Each draw is spread over its step of the CDF, which makes it uniform.
    pub fn check<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Check {
        let blame = |fault| Arguments(self.about.name).blame(fault);
        let draws: Result<Vec<f64>, _> = (0..n).map(|_| self.try_sample(rng).map(I::real)).collect();
        let outcome = draws.and_then(|draws| {
            let test = |sums: Sums, mass: &dyn Fn(f64) -> f64| {
                // The step is the mass as written, so the totals are tested too.
                let spread = |&k: &f64| (sums.cdf(k) - unit(rng.next_u64()) * mass(k)).clamp(0.0, 1.0);
                (draws.iter().map(spread).collect(), binned(sums, &draws, 24))
            };
            self.with_sums(test).map_err(blame)
        });
        Check::of_uniforms(self.about.name, outcome)
    }

    /// `Name::plot`.
    #[cfg(feature = "plot")]
    pub fn plot<I: Integer, R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> std::string::String {
        let draws: Vec<f64> = (0..n).map_while(|_| self.try_sample(rng).ok().map(I::real)).collect();
        let title = std::format!("{} by {}", self.about.name, self.report().method());
        let figure = |histogram| std::vec![super::plot::masses(title, &histogram, draws.len())];
        super::plot::picture(self.about, self.with_sums(|sums, _| binned(sums, &draws, 60)).map(figure))
    }
}
