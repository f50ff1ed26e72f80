//! Takes the tails and the singular ends out of a proof. Bisection spends thousands of intervals there, where one
//! evaluation of an asymptote will often do.

use crate::setup::search::bisection::{Outcome, Verdict, inside, search};

/// Three tests of one property. Each says only what it can show.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    /// Between two points.
    pub over: &'a dyn Fn(f64, f64) -> bool,
    /// The same with more care, for two that are near.
    pub closely: &'a dyn Fn(f64, f64) -> bool,
    /// From a point all the way to an end, which may be infinite.
    pub along: &'a dyn Fn(f64, f64) -> bool,
}

/// How many stretches are tried at each end.
const TRIES: usize = 10;
/// How many intervals [`Means::prove`] may take.
const BUDGET: usize = 400;

impl Means<'_> {
    /// The part of `support` that is left to prove.
    pub fn trimmed(self, support: [f64; 2]) -> [f64; 2] {
        let Self { over, along, .. } = self;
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
            range[side] = places
                .find(|&from| from.is_finite() && from != end && along(from, end))
                .unwrap_or(range[side]);
        }
        if range[0] <= range[1] { range } else { [range[1], range[0]] }
    }

    /// Whether care shows it between two points that are near enough for that to help.
    pub fn holds_closely(self, left: f64, right: f64) -> bool {
        right - left <= left.abs().min(right.abs()).max(1.0) && (self.closely)(left, right)
    }

    /// Whether a short search proves it of all of `support`.
    pub fn prove(self, support: [f64; 2]) -> bool {
        let [left, right] = self.trimmed(support);
        let holds = |left, right| (self.over)(left, right) || self.holds_closely(left, right);
        let judge = &mut |left, right, _| if holds(left, right) { Verdict::Holds } else { Verdict::Open };
        left == right || search([left, right], BUDGET, judge) == Outcome::Proved
    }
}
