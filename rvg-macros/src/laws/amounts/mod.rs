//! Algebra on numbers that are free of x, which cancels what it can and notes what it assumes.
//!
//! An amount is a node in a canonical form. So (k − 1) + 1 is k and (λ⁻ᵏ)^(−1/k) is λ: a law's parameters cost few
//! operations, lose no digits, and read as the user would write them. Sums keep the order they were typed in.

mod conditions;
mod products;
mod sums;
mod written;

pub use conditions::is_explosive;

use crate::eval::Signs;
use crate::ir::{Graph, Id};

/// As the runtime's tests, which all refuse a number that is huge or NaN.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Test {
    /// Above zero, and not tiny.
    Positive,
    NotNegative,
    Finite,
    Whole,
    /// It has neither overflowed nor underflowed.
    InRange,
}

#[derive(Clone, PartialEq)]
pub struct Condition {
    pub test: Test,
    pub number: Id,
    /// The depth and the count of each loop around it, if it is on their rows. Rows of two loops can be one node.
    pub loops: Vec<(u32, Id)>,
}

impl Condition {
    /// One that is on no rows.
    pub fn new(test: Test, number: Id) -> Self {
        Self { test, number, loops: Vec::new() }
    }
}

pub struct Amounts<'a> {
    pub graph: &'a mut Graph,
    pub signs: &'a mut Signs,
    /// What has been assumed so far.
    pub conditions: Vec<Condition>,
    /// The loops around what is being read: the depth and the count of each.
    pub open_loops: Vec<(u32, Id)>,
    /// How many more nodes may be read. Written out, a graph can be exponentially larger than it is.
    budget: usize,
}

impl<'a> Amounts<'a> {
    pub fn new(graph: &'a mut Graph, signs: &'a mut Signs) -> Self {
        const BUDGET: usize = 20_000;
        Self { graph, signs, conditions: Vec::new(), open_loops: Vec::new(), budget: BUDGET }
    }

    pub fn number(&mut self, value: f64) -> Id {
        self.graph.constant(value)
    }

    /// Counts a step, and fails if there have been too many.
    pub fn step(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    /// The result of `work`. If there is none, nothing that it assumed is kept.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (kept, open) = (self.conditions.len(), self.open_loops.len());
        let result = work(self);
        if result.is_none() {
            self.conditions.truncate(kept);
            self.open_loops.truncate(open);
        }
        result
    }
}
