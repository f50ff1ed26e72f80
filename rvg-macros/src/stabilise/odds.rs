//! Writes the logistic likelihood y·η − n·softplus(η) as −y·softplus(−η) − (n − y)·softplus(η).
//!
//! Where the data are separated it levels off, and a heavy-tailed prior then has mass at sizes of η at which the first
//! form is all rounding.

use super::logarithm::Logarithms;
use crate::algebra::{Build, Term, line_of, merge, rewrite, simplest, sum_of, term_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use crate::source::SourceId;

/// A log-density as written, simplified with its logistic terms in that form. Nothing if it has none.
pub fn with_both_odds(graph: &mut Graph, source: SourceId, signs: &mut Signs) -> Option<Id> {
    let mut changed = false;
    let mut paired = |graph: &mut Graph, signs: &mut Signs, sum: Id| {
        let stable = Logarithms::stabilise(graph, signs, sum, false);
        paired(graph, stable).inspect(|_| changed = true).unwrap_or(sum)
    };
    let simple = rewrite(graph, source.id(), |graph, node| match *node {
        Node::Loop { fold: Fold::Sum, depth, count, body } => {
            let body = paired(graph, signs, body);
            Some(graph.fold(Fold::Sum, depth, count, body))
        }
        _ => Some(simplest(graph, node, signs)),
    });
    let whole = paired(graph, signs, simple);
    changed.then_some(whole)
}

fn paired(graph: &mut Graph, sum: Id) -> Option<Id> {
    let (lines, mut rest): (Vec<Term>, Vec<Term>) =
        terms_of(graph, sum).into_iter().partition(|term| graph.is_linear(term.basis));
    let ([line], (softplus, odds)) = (
        &lines[..],
        rest.iter().find_map(|term| match graph[term.basis] {
            Node::Unary(Unary::Softplus, odds) => Some((term.basis, odds)),
            _ => None,
        })?,
    ) else {
        return None;
    };
    let own = term_of(graph, odds);
    let (successes, left_over) = if own.basis == line.basis {
        (without_factors(graph, line.weight, own.weight)?, graph.constant(0.0))
    } else {
        let [slope, constant] = line_of(graph, odds).filter(|_| graph[line.basis] == Node::X)?;
        let successes = without_factors(graph, line.weight, slope)?;
        (successes, graph.mul(successes, constant))
    };
    let against = graph.neg(odds);
    let mirrored = Term { basis: graph.unary(Unary::Softplus, against), weight: graph.neg(successes) };
    for term in [Term { basis: softplus, weight: successes }, mirrored] {
        merge(graph, &mut rest, term);
    }
    let total = sum_of(graph, &rest);
    Some(graph.sub(total, left_over))
}

/// `product / divisor`, if that needs no division but by a constant.
fn without_factors(graph: &mut Graph, product: Id, divisor: Id) -> Option<Id> {
    let (mut factors, mut scale) = (graph.factors(product), 1.0);
    for factor in graph.factors(divisor) {
        match graph.value(factor) {
            Some(value) => scale /= value,
            None => _ = factors.remove(factors.iter().position(|&own| own == factor)?),
        }
    }
    let rest = graph.balanced(Binary::Mul, &factors);
    Some(graph.scale(scale, rest))
}
