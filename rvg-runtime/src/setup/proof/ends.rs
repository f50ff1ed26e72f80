//! Takes the tails and the singular ends out of a proof. Bisection spends thousands of intervals there, where one
//! evaluation of an asymptote will often do.

use crate::setup::search::bisection::{Outcome, Verdict, inside, search};

/// Says whether a property holds from a point all the way to an end, which may be infinite.
pub type Along<'a> = &'a dyn Fn(f64, f64) -> bool;
/// Says whether it holds between two points.
pub type Over<'a> = &'a dyn Fn(f64, f64) -> bool;

/// How many stretches are tried at each end.
const TRIES: usize = 10;
/// How many intervals [`holds`] may take.
const BUDGET: usize = 400;

/// The part of `support` that is left to prove.
pub fn trimmed(support: [f64; 2], over: Over, along: Along) -> [f64; 2] {
    let mut range = inside([support[0].max(f64::MIN), support[1].min(f64::MAX)]);
    if over(range[0], range[1]) {
        return [range[0]; 2];
    }
    let middle = match support.map(f64::is_finite) {
        [true, true] => support[0].midpoint(support[1]),
        [true, false] => (2.0 * support[0]).max(1.0),
        [false, true] => (2.0 * support[1]).min(-1.0),
        [false, false] => 0.0,
    };
    for (side, end) in support.into_iter().enumerate() {
        let (inner, outwards) = (range[side], end.signum());
        if over(middle.min(inner), middle.max(inner)) {
            range[side] = middle;
            continue;
        }
        let closer = |&from: &f64| match from.abs() {
            _ if end.is_finite() => Some(end + 0.25 * (from - end)),
            size => Some(from * (size / 16.0).max(2.0)),
        };
        let first = if end.is_finite() { middle } else { outwards * middle.abs().max(1.0) };
        let mut places = core::iter::successors(Some(first), closer).take(TRIES);
        range[side] =
            places.find(|&from| from.is_finite() && from != end && along(from, end)).unwrap_or(range[side]);
    }
    if range[0] <= range[1] { range } else { [range[1], range[0]] }
}

/// Whether a short search proves a property of all of `support`.
pub fn holds(support: [f64; 2], over: Over, along: Along) -> bool {
    let [left, right] = trimmed(support, over, along);
    let judge = &mut |left, right, _| if over(left, right) { Verdict::Holds } else { Verdict::Open };
    left == right || search([left, right], BUDGET, judge) == Outcome::Proved
}
