//! An expression as a sum of terms, each a function of x times a weight.

use super::{Binary, Graph, Id, Node};
use rvg_runtime::ShortArray;

/// A product of more factors than this is taken as one factor.
const MOST_FACTORS: usize = 16;
/// A sum of more terms than this is taken as one term. Shared parts could make them exponentially many.
const MOST_TERMS: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub struct Term {
    /// A function of x, or the constant 1.
    pub kernel: Id,
    /// Free of x.
    pub weight: Id,
}

/// Adds a term to those that are there, joining it with its like.
pub fn merge(graph: &mut Graph, terms: &mut Vec<Term>, term: Term) {
    match terms.iter_mut().find(|like| like.kernel == term.kernel) {
        Some(like) => like.weight = graph.add(like.weight, term.weight),
        None => terms.push(term),
    }
}

impl Graph {
    pub fn factors(&self, id: Id) -> Vec<Id> {
        self.flatten(Binary::Mul, id, MOST_FACTORS).unwrap_or_else(|| vec![id])
    }

    /// A product as one term.
    pub fn term(&mut self, id: Id) -> Term {
        let (bound, free): (Vec<Id>, Vec<Id>) = self.factors(id).into_iter().partition(|&id| self.on_x(id));
        let [kernel, weight] = [bound, free].mapped(|factors| self.balanced(Binary::Mul, &factors));
        Term { kernel, weight }
    }

    /// The terms of an expression, with like ones joined. A line such as x − m is one term.
    pub fn terms(&mut self, id: Id) -> Vec<Term> {
        self.terms_opening(id, false)
    }

    /// The same with lines taken apart too, which loses digits far from zero.
    pub fn all_terms(&mut self, id: Id) -> Vec<Term> {
        self.terms_opening(id, true)
    }

    fn terms_opening(&mut self, root: Id, lines: bool) -> Vec<Term> {
        let (mut terms, mut pending) = (Vec::new(), vec![(root, self.constant(1.0))]);
        for _ in 0..2 * MOST_TERMS {
            let Some((id, outer)) = pending.pop() else {
                terms.retain(|term: &Term| !self.is(term.weight, 0.0));
                return terms;
            };
            let Term { kernel, weight } = self.term(id);
            let weight = self.mul(outer, weight);
            match self[kernel] {
                Node::Binary(Binary::Add, a, b) if lines || !self.is_linear(kernel) => {
                    pending.extend([(b, weight), (a, weight)])
                }
                _ => merge(self, &mut terms, Term { kernel, weight }),
            }
        }
        vec![self.term(root)]
    }

    pub fn sum_of(&mut self, terms: &[Term]) -> Id {
        let products: Vec<Id> = terms.iter().map(|term| self.mul(term.weight, term.kernel)).collect();
        self.balanced(Binary::Add, &products)
    }

    /// The expression with its like terms joined, in the bodies of its loops too.
    pub fn collected(&mut self, root: Id) -> Id {
        let mut terms = self.terms(root);
        for term in &mut terms {
            if let Node::Loop { fold, depth, count, body } = self[term.kernel] {
                let body = self.collected(body);
                term.kernel = self.fold(fold, depth, count, body);
            }
        }
        self.sum_of(&terms)
    }

    /// The slope and the constant of a line.
    pub fn line(&mut self, id: Id) -> Option<[Id; 2]> {
        self.is_linear(id).then_some(())?;
        let (terms, zero) = (self.all_terms(id), self.constant(0.0));
        let weight = |kernel: fn(&Node) -> bool| {
            terms.iter().find(|term| kernel(&self[term.kernel])).map(|term| term.weight)
        };
        Some([
            weight(|node| *node == Node::X)?,
            weight(|node| matches!(node, Node::Constant(_))).unwrap_or(zero),
        ])
    }

    /// `a − b`, with what they share taken out first, so that (p − x)/s − (q − x)/s is (p − q)/s.
    pub fn difference(&mut self, a: Id, b: Id) -> Id {
        let (left, right) = (self.term(a), self.term(b));
        if left.weight == right.weight && !self.is(left.weight, 1.0) && self.on_x(a) && self.on_x(b) {
            let inner = self.difference(left.kernel, right.kernel);
            return self.mul(left.weight, inner);
        }
        let plain = self.sub(a, b);
        let terms = self.all_terms(plain);
        let shorter = terms.len() < self.all_terms(a).len() + self.all_terms(b).len();
        if shorter && terms.len() <= 1 { self.sum_of(&terms) } else { plain }
    }
}
