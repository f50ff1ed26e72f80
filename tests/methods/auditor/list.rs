//! An alias table is right if it gives each integer its mass, and lists all that have any.

use super::{Pick, Typed, Verdict};
use rvg::__private::Alias;

pub fn audit(typed: Typed, words: &[f64], pick: Pick) -> Verdict {
    let (chances, first) = (Alias(words).chances(), pick(0) - Alias(words).pick(0) as f64);
    let end = first + chances.len() as f64;
    let levels: Vec<f64> = (0..chances.len()).map(|i| (typed.h)(first + i as f64)).collect();
    let top = levels.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let total: f64 = levels.iter().map(|h| (h - top).exp()).sum();
    for (i, (h, chance)) in levels.iter().zip(chances).enumerate() {
        let due = (h - top).exp() / total;
        if !((chance - due).abs() <= 2.0 * typed.rounding * due + 1e-14)
            || (*h == f64::NEG_INFINITY && chance > 0.0)
        {
            return Err(format!("{} has the chance {chance:e}, and not {due:e}", first + i as f64));
        }
    }
    let unlisted =
        |&&(x, below): &&(f64, f64)| (x <= first && below > 1e-11) || (x >= end && below < 1.0 - 1e-11);
    match typed.points.iter().find(unlisted) {
        Some((x, below)) => {
            Err(format!("{below:e} of the mass is below {x}, and the list is {first}..{end}"))
        }
        None => Ok(()),
    }
}
