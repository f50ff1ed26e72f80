//! One entry for each law: the terms that it has, and how their weights make its parameters.

mod integers;
mod inverses;
mod matching;
mod placing;
mod reals;
mod straight;

use super::amounts::Amounts;
use super::law::Law;
use super::reading::{Reader, Reading, Written, readings};
use matching::Matcher;

type Entry = fn(&mut Matcher) -> Option<Law>;

/// In the order in which they are tried. Of two that fit, the first is the quicker.
const ON_THE_REALS: &[Entry] = &[
    reals::normal,
    reals::cut_exponential,
    reals::power_law,
    reals::gamma,
    reals::student,
    reals::beta_prime,
    reals::beta,
    reals::inverse_gaussian,
    reals::skew_normal,
    reals::normal_inverse_gaussian,
    reals::noncentral,
    reals::von_mises,
];

/// These lose to straight pieces.
const INVERSES: &[Entry] =
    &[inverses::of_a_power, inverses::of_a_binomial, inverses::of_cauchy, inverses::of_a_wave];

const ON_THE_INTEGERS: &[Entry] = &[
    integers::geometric,
    integers::zipf,
    integers::poisson,
    integers::binomial,
    integers::negative_binomial,
    integers::hypergeometric,
    integers::skellam,
];

/// The first law that fits. `amounts` is left with its conditions.
pub fn find(amounts: &mut Amounts, written: &Written) -> Option<Law> {
    let readings = readings(amounts, written);
    let first_of = |amounts: &mut Amounts, entries: &[Entry]| {
        entries.iter().find_map(|&entry| shortest(amounts, &readings, entry))
    };
    if amounts.graph.is_discrete {
        return first_of(amounts, ON_THE_INTEGERS);
    }
    first_of(amounts, ON_THE_REALS)
        .or_else(|| straight::find(amounts, written))
        .or_else(|| first_of(amounts, INVERSES))
}

/// What an entry makes of the reading in which its numbers take the fewest operations.
fn shortest(amounts: &mut Amounts, readings: &[Reading], entry: Entry) -> Option<Law> {
    let fit = |reading: &Reading| {
        amounts.conditions.clone_from(&reading.conditions);
        let mut matcher =
            Matcher { reader: Reader::new(amounts, reading.variable), terms: reading.terms.clone() };
        let law = entry(&mut matcher).filter(|_| matcher.terms.is_empty())?;
        let law = Law { premises: reading.conditions.clone(), ..law };
        law.algorithm.own_tests().into_iter().try_for_each(|own| amounts.assume(own.test, own.number))?;
        Some((amounts.graph.below(&law.algorithm.numbers()).len(), law, amounts.conditions.clone()))
    };
    let (_, law, conditions) = readings.iter().filter_map(fit).min_by_key(|(size, ..)| *size)?;
    amounts.conditions = conditions;
    Some(law)
}
