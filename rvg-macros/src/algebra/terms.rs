//! An expression as a sum of terms, each a function of x times a weight.

use super::Build;
use crate::ir::{Binary, Graph, Id, Node};
use rvg_runtime::ShortArray;

/// A sum of more terms than this is taken as one term. Shared parts could make them exponentially many.
const MOST_TERMS: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub struct Term {
    /// The basis function: a function of x, or the constant 1.
    pub basis: Id,
    /// Free of x.
    pub weight: Id,
}

/// Adds a term to those that are there, joining it with its like.
pub fn merge(graph: &mut Graph, terms: &mut Vec<Term>, term: Term) {
    match terms.iter_mut().find(|like| like.basis == term.basis) {
        Some(like) => like.weight = graph.add(like.weight, term.weight),
        None => terms.push(term),
    }
}

/// A product as one term.
pub fn term_of(graph: &mut Graph, id: Id) -> Term {
    let (bound, free): (Vec<Id>, Vec<Id>) = graph.factors(id).into_iter().partition(|&id| graph.on_x(id));
    let [basis, weight] = [bound, free].mapped(|factors| graph.balanced(Binary::Mul, &factors));
    Term { basis, weight }
}

/// The terms of an expression, with like ones joined. A line such as x − m is one term.
pub fn terms_of(graph: &mut Graph, id: Id) -> Vec<Term> {
    terms_opening(graph, id, false)
}

/// The same with lines taken apart too, which loses digits far from zero.
pub fn all_terms_of(graph: &mut Graph, id: Id) -> Vec<Term> {
    terms_opening(graph, id, true)
}

fn terms_opening(graph: &mut Graph, root: Id, lines: bool) -> Vec<Term> {
    let (mut terms, mut pending) = (Vec::new(), vec![(root, graph.constant(1.0))]);
    for _ in 0..2 * MOST_TERMS {
        let Some((id, outer)) = pending.pop() else {
            terms.retain(|term: &Term| !graph.is(term.weight, 0.0));
            return terms;
        };
        let Term { basis, weight } = term_of(graph, id);
        let weight = graph.mul(outer, weight);
        match graph[basis] {
            Node::Binary(Binary::Add, a, b) if lines || !graph.is_linear(basis) => {
                pending.extend([(b, weight), (a, weight)])
            }
            _ => merge(graph, &mut terms, Term { basis, weight }),
        }
    }
    vec![term_of(graph, root)]
}

pub fn sum_of(graph: &mut Graph, terms: &[Term]) -> Id {
    let products: Vec<Id> = terms.iter().map(|term| graph.mul(term.weight, term.basis)).collect();
    graph.balanced(Binary::Add, &products)
}

/// The expression with its like terms joined, in the bodies of its loops too.
pub fn collected(graph: &mut Graph, root: Id) -> Id {
    let mut terms = terms_of(graph, root);
    for term in &mut terms {
        if let Node::Loop { fold, depth, count, body } = graph[term.basis] {
            let body = collected(graph, body);
            term.basis = graph.fold(fold, depth, count, body);
        }
    }
    sum_of(graph, &terms)
}

/// The slope and the constant of a line.
pub fn line_of(graph: &mut Graph, id: Id) -> Option<[Id; 2]> {
    graph.is_linear(id).then_some(())?;
    let (terms, zero) = (all_terms_of(graph, id), graph.constant(0.0));
    let weight = |basis: fn(&Node) -> bool| {
        terms.iter().find(|term| basis(&graph[term.basis])).map(|term| term.weight)
    };
    Some([weight(|node| *node == Node::X)?, weight(|node| matches!(node, Node::Constant(_))).unwrap_or(zero)])
}

/// `a − b`, with what they share taken out first, so that (p − x)/s − (q − x)/s is (p − q)/s.
pub fn difference(graph: &mut Graph, a: Id, b: Id) -> Id {
    let (left, right) = (term_of(graph, a), term_of(graph, b));
    if left.weight == right.weight && !graph.is(left.weight, 1.0) && graph.on_x(a) && graph.on_x(b) {
        let inner = difference(graph, left.basis, right.basis);
        return graph.mul(left.weight, inner);
    }
    let plain = graph.sub(a, b);
    let terms = all_terms_of(graph, plain);
    let shorter = terms.len() < all_terms_of(graph, a).len() + all_terms_of(graph, b).len();
    if shorter && terms.len() <= 1 { sum_of(graph, &terms) } else { plain }
}

/// The slope of a line, and where it is zero.
pub fn root_of(graph: &mut Graph, id: Id) -> Option<(Id, Id)> {
    let term = term_of(graph, id);
    let [slope, level] = line_of(graph, term.basis)?;
    let ratio = graph.div(level, slope);
    Some((graph.mul(term.weight, slope), graph.neg(ratio)))
}

/// The terms that are on x, and the sum of the others.
pub fn apart(graph: &mut Graph, terms: Vec<Term>) -> (Vec<Term>, Id) {
    let (varying, fixed): (Vec<Term>, Vec<Term>) = terms.into_iter().partition(|term| graph.on_x(term.basis));
    (varying, sum_of(graph, &fixed))
}
