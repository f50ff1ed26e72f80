//! Branch and bound: decides whether something holds on every part of a range. It needs no heap.

use crate::model::Evidence;
use crate::number::floats::{split, ulp};
use crate::number::math::powf;
use crate::number::{ShortArray, round_to_digits};
use arrayvec::ArrayVec;

/// What a judge can say of one interval.
#[derive(Clone, Copy)]
pub enum Verdict {
    Holds,
    /// It fails at this point.
    Fails(f64),
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Proved,
    Refuted(f64),
    Undecided,
}

impl Outcome {
    /// The evidence that the search leaves, or its witness.
    pub fn evidence(self) -> Result<Evidence, f64> {
        match self {
            Self::Proved => Ok(Evidence::Proved),
            Self::Undecided => Ok(Evidence::Checked),
            Self::Refuted(x) => Err(x),
        }
    }
}

/// Takes an interval and the point where it would be split, or `None` if it is a leaf, only a few floats wide. A leaf
/// that is left open leaves the search undecided.
pub type Judge<'a> = dyn FnMut(f64, f64, Option<f64>) -> Verdict + 'a;

/// The budget of a search that is part of set-up.
pub const THOROUGH: usize = 16_000;
/// Numbers nearer to zero than this count as one point.
pub const TINY: f64 = 1e-290;
/// The intervals that are open at once, which fit in a kibibyte of stack.
const FRONTIER: usize = 64;
/// Enough for one interval to be bisected down to a few floats.
const TURN: usize = 200;

/// Asks `judge` about at most `budget` intervals. The search goes by breadth first and then shares the
/// budget out, so that one stubborn region cannot hide a counterexample in another.
pub fn search(range: [f64; 2], budget: usize, judge: &mut Judge) -> Outcome {
    let mut search = Search { judge, budget, decided: true };
    match search.by_breadth(range) {
        Err(x) => Outcome::Refuted(x),
        Ok(()) if search.decided => Outcome::Proved,
        Ok(()) => Outcome::Undecided,
    }
}

/// Runs a search for a size under the least that it is given. The sign of what has underflowed may take all of a budget,
/// so a search that is undecided is run again without that, to look for a witness further on.
pub fn search_past_underflow(mut search: impl FnMut(f64) -> Outcome) -> Outcome {
    match search(0.0) {
        Outcome::Undecided => {
            Some(search(-TINY)).filter(|again| *again != Outcome::Proved).unwrap_or(Outcome::Undecided)
        }
        outcome => outcome,
    }
}

struct Search<'a, 'b> {
    judge: &'a mut Judge<'b>,
    budget: usize,
    decided: bool,
}

impl Search<'_, '_> {
    /// The halves of an interval that is still open, or the witness against it.
    fn visit(&mut self, [left, right]: [f64; 2]) -> Result<Option<[[f64; 2]; 2]>, f64> {
        if self.budget == 0 {
            self.decided = false;
            return Ok(None);
        }
        self.budget -= 1;
        let middle = split(left, right).filter(|&x| right - left > (16.0 * ulp(x)).max(TINY));
        match (self.judge)(left, right, middle) {
            Verdict::Holds => Ok(None),
            Verdict::Fails(x) => Err(x),
            Verdict::Open => {
                self.decided &= middle.is_some();
                Ok(middle.map(|x| [[left, x], [x, right]]))
            }
        }
    }

    fn by_breadth(&mut self, range: [f64; 2]) -> Result<(), f64> {
        let mut level = ArrayVec::<[f64; 2], FRONTIER>::new();
        level.push(range);
        while (1..=FRONTIER / 2).contains(&level.len()) {
            for interval in level.take() {
                level.extend(self.visit(interval)?.into_iter().flatten());
            }
        }
        // The open intervals take turns, each going on from where its last turn ended.
        while !level.is_empty() && self.budget > 0 {
            for interval in level.take() {
                let stalled = self.by_depth(interval, self.budget.saturating_sub(TURN))?;
                level.extend(stalled.map(|left| [left, interval[1]]));
            }
        }
        self.decided &= level.is_empty();
        Ok(())
    }

    /// Works from left to right until the budget is down to `reserve`, and gives the place where it stalled.
    fn by_depth(&mut self, interval: [f64; 2], reserve: usize) -> Result<Option<f64>, f64> {
        if self.budget == reserve {
            return Ok(Some(interval[0]));
        }
        let Some([left, right]) = self.visit(interval)? else { return Ok(None) };
        match self.by_depth(left, reserve)? {
            None => self.by_depth(right, reserve),
            stalled => Ok(stalled),
        }
    }
}

/// The number with the fewest digits near `x` that is still a witness.
pub fn shortest(x: f64, is_witness: impl Fn(f64) -> bool) -> f64 {
    // A witness on the edge of the bad region is only shortened by moving into it.
    let near = |digits: usize| {
        [0.0, -0.5, 0.5].mapped(|shift| round_to_digits(x * (1.0 + shift * powf(0.1, digits as f64)), digits))
    };
    let found = (1..=16).flat_map(near).find(|&short| is_witness(short));
    found.unwrap_or_else(|| if x.abs() < 1e3 * TINY { 0.0 } else { round_to_digits(x, 12) })
}

/// The points just clear of a leaf, in its order. Rounding that blinds an enclosure within it does not reach them.
pub fn beside([from, to]: [f64; 2]) -> [f64; 2] {
    let margin = (64.0 * ulp(from)).max(TINY).copysign(to - from);
    [from - margin, to + margin]
}

/// A range without the few floats at each end, where rounding decides what an expression gives.
pub fn inside(range: [f64; 2]) -> [f64; 2] {
    let [first, last] = range.mapped(|end| (8.0 * ulp(end)).max(f64::MIN_POSITIVE));
    if range[0] + first < range[1] - last { [range[0] + first, range[1] - last] } else { range }
}
