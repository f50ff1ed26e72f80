//! Finds the G of which an expression is the difference G(x + 1) − G(x).

use super::Build;
use super::polynomial::identical;
use super::rewrite::substitute;
use super::terms::{Term, apart, sum_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node};

/// How many pairs of nodes may be compared, which bounds the work on a formula that is no such difference.
const MOST_COMPARED: usize = 1000;
/// And how many terms or factors each may have.
const MOST_PARTS: usize = 32;

/// That G, if each term has a partner that is its negative one step on. `signs` hold for the x that matter.
pub fn telescoped(graph: &mut Graph, signs: &mut Signs, difference: Id) -> Option<Id> {
    Pairing { graph, signs, budget: MOST_COMPARED }.total(difference)
}

struct Pairing<'a> {
    graph: &'a mut Graph,
    signs: &'a mut Signs,
    budget: usize,
}

impl Pairing<'_> {
    fn total(&mut self, difference: Id) -> Option<Id> {
        let terms = terms_of(self.graph, difference);
        let ((mut terms, constant), mut total) = (apart(self.graph, terms), Vec::new());
        let zero = self.graph.constant(0.0);
        (!terms.is_empty() && self.are_alike(constant, zero)).then_some(())?;
        while let Some(term) = terms.pop() {
            let partner = terms.iter().enumerate().find_map(|(place, &other)| {
                let earlier =
                    [[term, other], [other, term]].into_iter().find(|&pair| self.are_partners(pair))?;
                Some((place, earlier[0]))
            });
            total.push(match (partner, self.graph[term.basis].clone()) {
                (Some((place, earlier)), _) => {
                    terms.remove(place);
                    Term { weight: self.graph.neg(earlier.weight), ..earlier }
                }
                (None, Node::Loop { fold: fold @ Fold::Sum, depth, count, body }) => {
                    let body = self.total(body)?;
                    Term { basis: self.graph.fold(fold, depth, count, body), ..term }
                }
                (None, _) => return None,
            });
        }
        Some(sum_of(self.graph, &total))
    }

    fn are_partners(&mut self, [earlier, later]: [Term; 2]) -> bool {
        let (x, opposite) = (self.graph.x(), self.graph.neg(earlier.weight));
        self.are_alike(opposite, later.weight) && {
            let next = self.graph.shift(x, 1.0);
            let moved = substitute(self.graph, earlier.basis, next);
            self.are_alike(moved, later.basis)
        }
    }

    /// Whether two expressions are equal, though the lines in them may be spelt differently.
    fn are_alike(&mut self, a: Id, b: Id) -> bool {
        if a == b || self.budget == 0 {
            return a == b;
        }
        self.budget -= 1;
        if let Some((a, b)) = self.graph.value(a).zip(self.graph.value(b)) {
            return a == b;
        }
        let (a, b) = (self.unclamped(a), self.unclamped(b));
        let (first, second) = (self.graph[a].clone(), self.graph[b].clone());
        let operation = |node: &Node| node.map_children(&mut |_| ());
        let by_parts =
            self.graph.on_x(a) && !self.graph.is_linear(a) && operation(&first) == operation(&second);
        let mut pairs = first.children().into_iter().zip(second.children());
        let is_alike = by_parts
            && match first {
                Node::Binary(op @ (Binary::Add | Binary::Mul), ..) => self.are_alike_in_any_order(op, [a, b]),
                _ => pairs.all(|(a, b)| self.are_alike(a, b)),
            };
        is_alike || identical(self.graph, a, b)
    }

    /// The same of two sums or two products, whose parts are in the order in which they were made.
    fn are_alike_in_any_order(&mut self, op: Binary, both: [Id; 2]) -> bool {
        let [Some(parts), Some(mut others)] = both.map(|id| self.graph.flatten(op, id, MOST_PARTS)) else {
            return false;
        };
        parts.len() == others.len()
            && parts.into_iter().all(|part| {
                others
                    .iter()
                    .position(|&other| self.are_alike(part, other))
                    .map(|place| others.remove(place))
                    .is_some()
            })
    }

    /// A `max` is its larger operand, where that is known. Only the first of the two CDFs may need one.
    fn unclamped(&mut self, id: Id) -> Id {
        let Node::Binary(Binary::Max, a, b) = self.graph[id] else { return id };
        let mut is_larger = |[a, b]: [Id; 2]| {
            let gap = self.graph.sub(a, b);
            self.signs.is_nonnegative(self.graph, gap)
        };
        [[a, b], [b, a]].into_iter().find(|&pair| is_larger(pair)).map_or(id, |pair| pair[0])
    }
}
