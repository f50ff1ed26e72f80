//! Writes the logistic likelihood y·η − n·softplus(η) as −y·softplus(−η) − (n − y)·softplus(η).
//!
//! Where the data are separated it levels off, and a heavy-tailed prior then has mass at sizes of η at which the first
//! form is all rounding.

use super::logarithm::Logarithms;
use super::sign::Signs;
use super::terms::Term;
use super::{Binary, Fold, Graph, Id, Node, Unary};

impl Graph {
    /// A typed log-density, simplified with its logistic terms in that form. Nothing if it has none.
    pub fn with_both_odds(&mut self, typed: Id, signs: &mut Signs) -> Option<Id> {
        let mut changed = false;
        let mut paired = |graph: &mut Self, signs: &mut Signs, sum: Id| {
            let stable = Logarithms::stabilise(graph, signs, sum, false);
            graph.paired(stable).inspect(|_| changed = true).unwrap_or(sum)
        };
        let simple = self.rewrite(typed, |graph, node| match *node {
            Node::Loop { fold: Fold::Sum, depth, count, body } => {
                let body = paired(graph, signs, body);
                Some(graph.fold(Fold::Sum, depth, count, body))
            }
            _ => Some(graph.simplest(node, signs)),
        });
        let whole = paired(self, signs, simple);
        changed.then_some(whole)
    }

    fn paired(&mut self, sum: Id) -> Option<Id> {
        let (lines, mut rest): (Vec<Term>, Vec<Term>) =
            self.terms(sum).into_iter().partition(|term| self.is_linear(term.kernel));
        let ([line], (softplus, odds)) = (
            &lines[..],
            rest.iter().find_map(|term| match self[term.kernel] {
                Node::Unary(Unary::Softplus, odds) => Some((term.kernel, odds)),
                _ => None,
            })?,
        ) else {
            return None;
        };
        let own = self.term(odds);
        let (successes, left_over) = if own.kernel == line.kernel {
            (self.without_factors(line.weight, own.weight)?, self.constant(0.0))
        } else {
            let [slope, constant] = self.line(odds).filter(|_| self[line.kernel] == Node::X)?;
            let successes = self.without_factors(line.weight, slope)?;
            (successes, self.mul(successes, constant))
        };
        let against = self.neg(odds);
        let mirrored = Term { kernel: self.unary(Unary::Softplus, against), weight: self.neg(successes) };
        for term in [Term { kernel: softplus, weight: successes }, mirrored] {
            super::terms::merge(self, &mut rest, term);
        }
        let total = self.sum_of(&rest);
        Some(self.sub(total, left_over))
    }

    /// `product / divisor`, if that needs no division but by a constant.
    fn without_factors(&mut self, product: Id, divisor: Id) -> Option<Id> {
        let (mut factors, mut scale) = (self.factors(product), 1.0);
        for factor in self.factors(divisor) {
            match self.value(factor) {
                Some(value) => scale /= value,
                None => _ = factors.remove(factors.iter().position(|&own| own == factor)?),
            }
        }
        let rest = self.balanced(Binary::Mul, &factors);
        Some(self.scale(scale, rest))
    }
}
