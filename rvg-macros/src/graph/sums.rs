//! Sums and products over data. Whatever does not vary in a loop is moved out of it.
//!
//! Terms that could cancel row by row stay in one loop: Σ(end − start) is never Σend − Σstart.

use super::terms::{Term, merge};
use super::{Binary, Fold, Graph, Id, Node};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

impl Graph {
    pub fn fold(&mut self, fold: Fold, depth: u32, count: Id, body: Id) -> Id {
        match fold {
            Fold::Sum | Fold::Total => Summation { depth, count, done: HashMap::new() }.of(self, body),
            Fold::Product if self.loops(body) >> depth & 1 == 0 => self.pow(body, count),
            Fold::Product => self.intern(Node::Loop { fold, depth, count, body }),
        }
    }

    /// The sum of small whole numbers, which is exact as it stands.
    pub fn tally(&mut self, depth: u32, count: Id, body: Id) -> Id {
        if self.loops(body) >> depth & 1 == 0 {
            return self.mul(count, body);
        }
        self.intern(Node::Loop { fold: Fold::Sum, depth, count, body })
    }
}

/// The body of a loop as terms that need no pass over the data at each x, and the rest.
#[derive(Clone)]
struct Separated {
    terms: Vec<Term>,
    rest: Id,
}

struct Summation {
    depth: u32,
    count: Id,
    done: HashMap<Id, Separated>,
}

impl Summation {
    fn varies(&self, graph: &Graph, id: Id) -> bool {
        graph.loops(id) >> self.depth & 1 == 1
    }

    fn of(&mut self, graph: &mut Graph, body: Id) -> Id {
        let Separated { terms, rest } = self.separate(graph, body);
        let mut sum = graph.constant(0.0);
        for Term { kernel, weight } in terms {
            let total = self.of_product(graph, weight);
            let term = graph.mul(total, kernel);
            sum = graph.add(sum, term);
        }
        let rest = self.of_product(graph, rest);
        graph.add(sum, rest)
    }

    fn separate(&mut self, graph: &mut Graph, id: Id) -> Separated {
        if let Some(known) = self.done.get(&id) {
            return known.clone();
        }
        let (bound, free): (Vec<Id>, Vec<Id>) = graph.factors(id).into_iter().partition(|&id| graph.on_x(id));
        let (varying, steady): (Vec<Id>, Vec<Id>) = bound.iter().partition(|&&id| self.varies(graph, id));
        let [kernel, weight] = [steady, free].mapped(|factors| graph.balanced(Binary::Mul, &factors));
        let mut parts = match varying[..] {
            [] => Separated { terms: vec![Term { kernel, weight }], rest: graph.constant(0.0) },
            [sum] => self.separate_sum(graph, sum, Term { kernel, weight }),
            _ => Separated { terms: Vec::new(), rest: id },
        };
        if parts.terms.is_empty() {
            parts.rest = id;
        }
        self.done.insert(id, parts.clone());
        parts
    }

    /// Multiplies out `factor` × `sum`, as in yᵢ·(a + x·dᵢ).
    fn separate_sum(&mut self, graph: &mut Graph, sum: Id, factor: Term) -> Separated {
        // x − yᵢ is summed as it stands, since n·x − Σy would cancel.
        let (Node::Binary(Binary::Add, a, b), false) = (graph[sum].clone(), graph.is_shift(sum)) else {
            return Separated { terms: Vec::new(), rest: sum };
        };
        let (Separated { mut terms, rest }, other) = (self.separate(graph, a), self.separate(graph, b));
        other.terms.into_iter().for_each(|term| merge(graph, &mut terms, term));
        for term in &mut terms {
            (term.kernel, term.weight) =
                (graph.mul(factor.kernel, term.kernel), graph.mul(factor.weight, term.weight));
        }
        let rest = graph.add(rest, other.rest);
        Separated { terms, rest: graph.balanced(Binary::Mul, &[factor.weight, factor.kernel, rest]) }
    }

    /// The sum of `body`, with only its steady factors taken out.
    fn of_product(&self, graph: &mut Graph, body: Id) -> Id {
        // An empty sum is zero even if its term is infinite.
        if !self.varies(graph, body) && graph.value(body).is_none_or(f64::is_finite) {
            let body = self.finite_if_empty(graph, body);
            return graph.mul(self.count, body);
        }
        let (inner, outer): (Vec<Id>, Vec<Id>) =
            graph.factors(body).into_iter().partition(|&factor| self.varies(graph, factor) || factor == body);
        let [body, factor] = [inner, outer].mapped(|factors| graph.balanced(Binary::Mul, &factors));
        let fold = if graph.on_x(body) { Fold::Sum } else { Fold::Total };
        let sum = graph.intern(Node::Loop { fold, depth: self.depth, count: self.count, body });
        let factor = self.finite_if_empty(graph, factor);
        graph.mul(factor, sum)
    }

    /// A factor that is taken out of a sum, where it may divide by the count of its terms.
    fn finite_if_empty(&self, graph: &mut Graph, factor: Id) -> Id {
        let has_count = |id: &Id| !graph.on_x(*id) && graph.below(&[*id]).contains(&self.count);
        let (counted, others): (Vec<Id>, Vec<Id>) = graph.factors(factor).into_iter().partition(has_count);
        if counted.is_empty() || graph.value(self.count).is_some() {
            return factor;
        }
        let (test, one) = (graph.scale(-1.0, self.count), graph.constant(1.0));
        let (counted, others) = (graph.balanced(Binary::Mul, &counted), graph.balanced(Binary::Mul, &others));
        let counted = graph.select(test, counted, one);
        graph.mul(counted, others)
    }
}

impl Graph {
    /// Whether a node is plainly a·x + b.
    pub fn is_linear(&self, id: Id) -> bool {
        let mut node = id;
        for _ in 0..16 {
            match self[node] {
                Node::X => return true,
                Node::Binary(Binary::Add | Binary::Mul, a, b) if self.on_x(a) != self.on_x(b) => {
                    node = if self.on_x(a) { a } else { b };
                }
                _ => break,
            }
        }
        false
    }

    /// Whether a node is ±x + b, which is exact where it cancels.
    pub fn is_shift(&self, id: Id) -> bool {
        let Node::Binary(Binary::Add, a, b) = self[id] else { return false };
        let is_x = |id: Id| matches!(self.coefficient(id), (1.0 | -1.0, Some(rest)) if self[rest] == Node::X);
        (is_x(a) && !self.on_x(b)) || (is_x(b) && !self.on_x(a))
    }
}
