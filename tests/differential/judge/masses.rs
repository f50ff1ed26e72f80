//! Judges a distribution on the integers, whose plain closure can be evaluated at every one that counts.

use super::auditor::Typed;
use super::statistics::misfit;
use super::{
    ACCEPTED_INVALID, COMPARED, COMPARED_ONCE, DRAWS_ONCE, REFUSED_ONCE, REFUSED_VALID, RIGHTLY_REFUSED,
    WRONG_DRAWS,
};
use super::{Finding, Function, Judge, Once, Visit, audited};
use rvg::Error;
use rvg::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

pub const WRONG_PMF: &str = "wrong pmf";

/// The least probability of a bin.
const BIN: f64 = 0.02;

pub struct Case<'a> {
    pub log_mass: Function<'a>,
    /// The first and the last integer of those that hold all but a negligible part of the mass.
    pub window: (f64, f64),
    /// Visits `pmf` and the draws.
    pub build: &'a dyn Fn(Visit) -> Result<(), Error>,
    pub once: Option<Once<'a>>,
}

impl Judge {
    pub fn judge_masses(&self, case: &Case) -> Vec<Finding> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(!self.seed);
        let integers = (case.window.0 as i64..=case.window.1 as i64).map(|k| k as f64);
        let total: f64 = integers.clone().map(|k| (case.log_mass)(k).exp()).sum();
        if !(total > 0.0 && total < f64::INFINITY) {
            let is_accepted =
                (case.build)(&mut |_, _, _| {}).is_ok() || case.once.is_some_and(|once| once(rng).is_ok());
            return vec![(
                if is_accepted { ACCEPTED_INVALID } else { RIGHTLY_REFUSED },
                format!("the sum is {total}"),
            )];
        }
        let rows: Vec<(f64, f64)> = integers.map(|k| (k, (case.log_mass)(k).exp() / total)).collect();
        let mut findings = Vec::new();
        let built = (case.build)(&mut |finished, pmf, fill| {
            let h = |k: f64| if k > case.window.1 { f64::NEG_INFINITY } else { (case.log_mass)(k) };
            findings.extend(audited(
                &finished,
                Typed { h: &h, points: &points(&rows), accuracy: 1e-9, rounding: 1e-9 },
            ));
            findings.extend(pmf.and_then(|pmf| wrong_pmf(&rows, pmf)).map(|evidence| (WRONG_PMF, evidence)));
            let mut draws = vec![0.0; self.draws];
            fill(rng, &mut draws);
            findings.extend(wrong_draws(&rows, &draws).map(|evidence| (WRONG_DRAWS, evidence)));
            findings.push((COMPARED, String::new()));
        });
        if let Err(error) = built {
            return vec![(REFUSED_VALID, error.to_string())];
        }
        match case.once.map(|once| (0..DRAWS_ONCE).map(|_| once(rng)).collect::<Result<Vec<_>, _>>()) {
            Some(Ok(draws)) => {
                findings.extend(
                    wrong_draws(&rows, &draws).map(|evidence| ("wrong draws from sample_once", evidence)),
                );
                findings.push((COMPARED_ONCE, String::new()));
            }
            Some(Err(error)) => findings.push((REFUSED_ONCE, error.to_string())),
            None => {}
        }
        findings
    }
}

/// Each integer and the one after the last, with the probability below it.
fn points(rows: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut points = vec![(rows[0].0, 0.0)];
    rows.iter().for_each(|(k, probability)| points.push((k + 1.0, points[points.len() - 1].1 + probability)));
    points
}

fn wrong_pmf(rows: &[(f64, f64)], pmf: Function) -> Option<String> {
    let &(k, expected) =
        rows.iter().find(|&&(k, expected)| !((pmf(k) - expected).abs() <= 1e-9 * expected))?;
    Some(format!("at {k} it is {:?}, and the closure gives {expected:?}", pmf(k)))
}

fn wrong_draws(rows: &[(f64, f64)], draws: &[f64]) -> Option<String> {
    let has_mass =
        |k: f64| k >= rows[0].0 && rows.get((k - rows[0].0) as usize).is_some_and(|row| row.1 > 0.0);
    if let Some(k) = draws.iter().find(|&&k| !has_mass(k)) {
        return Some(format!("{k} was drawn, and has no mass"));
    }
    let (mut edges, mut below) = (Vec::<(f64, f64)>::new(), 0.0);
    for &(k, probability) in rows {
        below += probability;
        if below >= edges.last().map_or(0.0, |edge| edge.1) + BIN && below < 1.0 - 1e-3 {
            edges.push((k + 0.5, below));
        }
    }
    misfit(&edges, draws)
}
