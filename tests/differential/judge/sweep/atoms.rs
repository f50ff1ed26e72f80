//! Tells the draws of atoms from those of the rest, and compares their shares with their probabilities.

use super::super::statistics::misfit_within;
use super::survey::{Mass, Survey, Twin};
use rvg::rand::{Rng, RngExt};

/// A sum that is this little over 1 may be rounding.
const ROUNDING: f64 = 1e-9;

/// What is known of a definition from its atoms alone, unless they are sound.
pub fn flaw(twin: &Twin) -> Option<Survey> {
    let total: f64 = twin.atoms.iter().map(|atom| atom.1).sum();
    let is_sound = |&(value, probability): &(f64, f64)| value.is_finite() && probability >= 0.0;
    if !twin.atoms.iter().all(is_sound) || total > 1.0 + ROUNDING {
        return Some(Survey::Invalid("the atoms are no distribution".into()));
    }
    (total > 1.0).then_some(Survey::Undecided("the atoms sum to nearly 1"))
}

/// The draws of the rest, or what is wrong with those of the atoms. An integer that both can give goes to each by its chance.
pub fn rest(twin: &Twin, mass: Option<&Mass>, draws: &[f64], rng: &mut dyn Rng) -> Result<Vec<f64>, String> {
    let is_atom = |x: f64| twin.atoms.iter().any(|atom| atom.0 == x);
    let Some(mass) = mass.filter(|_| !twin.atoms.is_empty()) else {
        return Ok(draws.iter().copied().filter(|&x| !is_atom(x)).collect());
    };
    let mut edges = Vec::<(f64, f64)>::new();
    for (i, atom) in twin.atoms.iter().enumerate() {
        edges.push((i as f64, edges.last().map_or(0.0, |edge| edge.1) + atom.1));
    }
    let share_of_rest = 1.0 - edges[edges.len() - 1].1;
    // The number of an atom, or the one after the last for the rest.
    let mut source = |x: f64| {
        let of_rest = match twin.is_discrete && twin.contains(x) {
            true => share_of_rest * (twin.at(x) - mass.log_area).exp(),
            false => 0.0,
        };
        let chances = twin.atoms.iter().map(|atom| if atom.0 == x { atom.1 } else { 0.0 });
        let mut left = rng.random::<f64>() * (of_rest + chances.clone().sum::<f64>());
        let picked = chances.clone().position(|chance| {
            left -= chance;
            left < 0.0
        });
        picked.unwrap_or(edges.len()) as f64
    };
    let sources: Vec<f64> = draws.iter().map(|&x| source(x)).collect();
    match misfit_within(mass.accuracy, &edges, &sources) {
        Some(misfit) => Err(format!("by the numbers of their atoms, {misfit}")),
        None => Ok(draws
            .iter()
            .zip(sources)
            .filter(|draw| draw.1 == edges.len() as f64)
            .map(|draw| *draw.0)
            .collect()),
    }
}
