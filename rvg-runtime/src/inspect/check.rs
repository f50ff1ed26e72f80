//! Tests a sampler's draws against its density.

use super::histogram::Histogram;
use super::reference::Reference;
use crate::draw::atoms::Atoms;
use crate::draw::integers::sums::Sums;
use crate::error::{Error, Fault};
use crate::methods::Method;
use crate::model::Model;
use crate::number::{Primitive, floats::unit};
use crate::sampler::{Sampler, Tables};
use crate::setup::proof::written::AsWritten;
use core::fmt::{self, Display};
use rand_core::Rng;
use std::vec::Vec;

/// The outcome of testing draws against the density. Printing it shows a histogram.
#[derive(Clone, Debug)]
pub struct Check {
    name: &'static str,
    outcome: Result<Tests, Error>,
}

#[derive(Clone, Debug)]
struct Tests {
    draws: usize,
    /// Each test's statistic and p-value.
    smirnov: (f64, f64),
    chi_square: (f64, f64),
    histogram: Histogram,
}

impl Check {
    /// Tests numbers that are uniform if the draws are right, and shows a histogram.
    pub(crate) fn of_uniforms(name: &'static str, outcome: Result<(Vec<f64>, Histogram), Error>) -> Self {
        Self { name, outcome: outcome.map(|(uniforms, histogram)| Tests::new(uniforms, histogram)) }
    }

    /// The chance that a right sampler does at least this badly, which is uniform for a right sampler. It is 0
    /// if a draw failed.
    ///
    /// Half of the draws go to a Kolmogorov–Smirnov test and half to a chi-square test. That makes the two
    /// independent, so Šidák's correction of the smaller p-value is exact.
    pub fn p_value(&self) -> f64 {
        self.outcome.as_ref().map_or(0.0, |tests| {
            let least = tests.smirnov.1.min(tests.chi_square.1);
            least * (2.0 - least)
        })
    }
}

impl Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tests { draws, smirnov, chi_square, histogram } = match &self.outcome {
            Ok(tests) => tests,
            Err(error) => return write!(f, "the check failed: {error}"),
        };
        let verdict = if self.p_value() < 1e-3 { "do NOT fit" } else { "fit" };
        writeln!(
            f,
            "{}: {draws} draws {verdict} the {}, p = {:.3}",
            self.name,
            histogram.subject(),
            self.p_value()
        )?;
        writeln!(f, "  Kolmogorov–Smirnov D = {:.5}, p = {:.3}", smirnov.0, smirnov.1)?;
        writeln!(f, "  chi-square = {:.1}, p = {:.3}", chi_square.0, chi_square.1)?;
        histogram.fmt(f)
    }
}

impl Tests {
    /// Tests numbers that are uniform if the draws are right.
    fn new(mut uniforms: Vec<f64>, histogram: Histogram) -> Self {
        let draws = uniforms.len();
        let (front, back) = uniforms.split_at_mut(draws / 2);
        Self { draws, smirnov: smirnov(front), chi_square: chi_square(back), histogram }
    }
}

impl<K: Method, M: Model, T: Tables> Sampler<K, M, T> {
    /// `Name::check`, of the draws that `draw` makes.
    pub fn check<R: Rng + ?Sized>(
        &self,
        atoms: Atoms,
        rng: &mut R,
        n: usize,
        draw: impl Fn(&mut R) -> Result<K::Variate, Error>,
    ) -> Check {
        let draws: Result<Vec<f64>, Error> = (0..n).map(|_| draw(rng).map(K::Variate::real)).collect();
        let test = |draws: Vec<f64>| {
            let word = &mut || rng.next_u64();
            let tests = if const { K::Variate::IS_INTEGER } {
                self.with_sums(|sums, mass| against_masses(sums, mass, atoms, &draws, word))
            } else {
                against_density(&self.model, atoms, &draws, word)
            };
            tests.map_err(|fault| self.about.blame(fault))
        };
        Check { name: self.about.name, outcome: draws.and_then(test) }
    }
}

/// Each draw is spread over its step of the CDF, which makes it uniform.
fn against_masses(
    sums: Sums,
    mass: &dyn Fn(f64) -> f64,
    atoms: Atoms,
    draws: &[f64],
    word: &mut dyn FnMut() -> u64,
) -> Tests {
    // The step is the mass as written, so the totals are tested too.
    let step = |k: f64| atoms.mass(k, mass(k));
    let spread = |&k: &f64| (atoms.cdf(k, sums.cdf(k)) - unit(word()) * step(k)).clamp(0.0, 1.0);
    Tests::new(draws.iter().map(spread).collect(), Histogram::of_integers(draws, sums, atoms, 24))
}

/// The CDF makes each draw uniform.
fn against_density(
    target: &dyn AsWritten,
    atoms: Atoms,
    draws: &[f64],
    word: &mut dyn FnMut() -> u64,
) -> Result<Tests, Fault> {
    let (Reference { cdf, .. }, spec) = (Reference::new(target)?, target.numbers());
    let [first, last] = spec.interior();
    let mut transform = |&x: &f64| {
        let [_, step] = atoms.around(x);
        if step > 0.0 {
            let rest = if x < first || x > last { f64::from(x > last) } else { cdf(x) };
            return atoms.cdf(x, rest) - unit(word()) * step;
        } else if x > first && x < last && x.is_normal() && x.abs() < 1e9 * (x - first).min(last - x) {
            return atoms.cdf(x, cdf(x));
        }
        // Next to an end one float can hold much mass, which is spread over the reals that round to it.
        let below = if x == first { 0.0 } else { 0.5 * (cdf(x) + cdf(x.next_down())) };
        let above = if x == last { 1.0 } else { 0.5 * (cdf(x) + cdf(x.next_up())) };
        atoms.cdf(x, below + unit(word()) * (above - below))
    };
    let histogram = Histogram::new(draws, &cdf, atoms, spec.range(), 21);
    Ok(Tests::new(draws.iter().map(&mut transform).collect(), histogram))
}

fn smirnov(uniforms: &mut [f64]) -> (f64, f64) {
    uniforms.sort_unstable_by(f64::total_cmp);
    let n = uniforms.len() as f64;
    let gap = |(i, u): (usize, &f64)| (u - i as f64 / n).max((i + 1) as f64 / n - u);
    let distance = uniforms.iter().enumerate().map(gap).fold(0.0, f64::max);
    // Kolmogorov's limit law, with Stephens's correction for the size of the sample.
    let z = distance * (n.sqrt() + 0.12 + 0.11 / n.sqrt());
    let term = |k: i32| 2.0 * (-1f64).powi(k - 1) * (-2.0 * f64::from(k * k) * z * z).exp();
    (distance, if z > 0.2 { (1..=40).map(term).sum::<f64>().clamp(0.0, 1.0) } else { 1.0 })
}

/// Equal bins, with the outer ones cut ever finer so that the tails are tested too.
fn chi_square(uniforms: &[f64]) -> (f64, f64) {
    const LEAST_EXPECTED: f64 = 20.0;
    let n = uniforms.len() as f64;
    // An odd number of bins gives even degrees of freedom, for which the p-value is a finite sum.
    let bins = ((n / LEAST_EXPECTED) as usize).clamp(2, 62) | 1;
    let mut edges: Vec<f64> = (0..=bins).map(|i| i as f64 / bins as f64).collect();
    while 0.25 * edges[1] * n >= LEAST_EXPECTED {
        let edge = 0.25 * edges[1];
        edges.insert(edges.len() - 1, 1.0 - edge);
        edges.insert(1, edge);
    }
    let mut counts = std::vec![0.0; edges.len() - 1];
    uniforms.iter().for_each(|u| counts[edges[1..edges.len() - 1].partition_point(|edge| edge <= u)] += 1.0);
    let misfit =
        |(count, bin): (&f64, &[f64])| (count - n * (bin[1] - bin[0])).powi(2) / (n * (bin[1] - bin[0]));
    let statistic = counts.iter().zip(edges.windows(2)).map(misfit).sum::<f64>().max(0.0);
    let (mut term, mut p) = ((-0.5 * statistic).exp(), 0.0);
    for k in 1..=counts.len() / 2 {
        p += term;
        term *= 0.5 * statistic / k as f64;
    }
    (statistic, p.min(1.0))
}
