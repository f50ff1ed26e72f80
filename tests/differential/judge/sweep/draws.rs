//! Compares draws with the mass that a survey has found.

use super::super::{reference::bins, statistics::misfit_within};
use super::quadrature::PERIOD;
use super::survey::{Mass, Twin};

/// What can be asked of draws even where their distribution is unknown.
pub fn outside(twin: &Twin, draws: &[f64]) -> Option<String> {
    // A large integer is rounded on its way here.
    let is_end = |x: f64| twin.is_discrete && x == twin.support[1] && x + 1.0 == x;
    draws
        .iter()
        .find(|&&x| !twin.contains(x) && !is_end(x))
        .map(|x| format!("{x:?} is not inside the support"))
}

pub fn wrong(twin: &Twin, mass: &Mass, draws: &[f64]) -> Option<String> {
    let is_empty = |x: f64| twin.at(x) == f64::NEG_INFINITY;
    // An inversion may stray into a gap with the chance of its u-error, so one such draw proves nothing.
    if let [x, _, ..] = draws.iter().take(1000).filter(|&&x| is_empty(x)).collect::<Vec<_>>()[..] {
        return Some(format!("{x:?} and more draws are where there is no mass"));
    } else if !twin.is_discrete {
        return misfit_within(mass.accuracy, &bins(&mass.points), draws);
    }
    let between: Vec<f64> = draws.iter().map(|k| k + 0.5).collect();
    misfit_within(mass.accuracy, &bins(&mass.points), &between).or_else(|| wrong_pattern(twin, mass, draws))
}

/// Bins are blind to a pattern among neighbours, so this tests the place of each draw within its period.
fn wrong_pattern(twin: &Twin, mass: &Mass, draws: &[f64]) -> Option<String> {
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let place = |(i, &k): (usize, &f64)| {
        let (first, own) = (k - k.rem_euclid(PERIOD as f64), twin.at(k));
        let mass = |j: f64| if twin.contains(j) { (twin.at(j) - own).exp() } else { 0.0 };
        let masses: [f64; PERIOD] = std::array::from_fn(|j| mass(first + j as f64));
        let below: f64 = masses[..(k - first) as usize].iter().sum();
        (below + (i as f64 * golden).fract()) / masses.iter().sum::<f64>()
    };
    let places: Vec<f64> = draws.iter().take(2000).enumerate().map(place).collect();
    let edges: Vec<_> = (1..24).map(|i| f64::from(i) / 24.0).map(|u| (u, u)).collect();
    misfit_within(mass.accuracy, &edges, &places)
        .map(|misfit| format!("by their places among {PERIOD} neighbours, {misfit}"))
}
