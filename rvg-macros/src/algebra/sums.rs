//! Sums and products over data. Whatever does not vary in a loop is moved out of it.
//!
//! Terms that could cancel row by row stay in one loop: Σ(end − start) is never Σend − Σstart.

use super::Build;
use super::terms::{Term, merge};
use crate::ir::{Binary, Fact, Fold, Function, Graph, Id, Node};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

/// A sum or a product over rows, in its simplest form.
pub fn over_rows(graph: &mut Graph, fold: Fold, depth: u32, count: Id, body: Id) -> Id {
    match fold {
        Fold::Sum | Fold::Total => Summation { depth, count, done: HashMap::new() }.of(graph, body),
        Fold::Product if graph.loops(body) >> depth & 1 == 0 => graph.pow(body, count),
        Fold::Product => graph.intern(Node::Loop { fold, depth, count, body }),
    }
}

/// The sum of small whole numbers, which is exact as it stands.
pub fn tally(graph: &mut Graph, depth: u32, count: Id, body: Id) -> Id {
    if graph.loops(body) >> depth & 1 == 0 {
        return graph.mul(count, body);
    }
    graph.intern(Node::Loop { fold: Fold::Sum, depth, count, body })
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
        for Term { basis, weight } in terms {
            let total = self.of_product(graph, weight);
            let term = graph.mul(total, basis);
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
        let [basis, weight] = [steady, free].mapped(|factors| graph.balanced(Binary::Mul, &factors));
        let mut parts = match varying[..] {
            [] => Separated { terms: vec![Term { basis, weight }], rest: graph.constant(0.0) },
            [sum] => self.separate_sum(graph, sum, Term { basis, weight }),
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
            (term.basis, term.weight) =
                (graph.mul(factor.basis, term.basis), graph.mul(factor.weight, term.weight));
        }
        let rest = graph.add(rest, other.rest);
        Separated { terms, rest: graph.balanced(Binary::Mul, &[factor.weight, factor.basis, rest]) }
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

/// The sum of a fact over the tables that `root` reads at x.
pub fn total_of_tables(graph: &mut Graph, root: Id, fact: rvg_runtime::Fact) -> Id {
    let mut count = graph.constant(0.0);
    for id in graph.varying(&[root]) {
        if let Node::Apply(Function::Table { table, .. }, _, constants) = graph[id].clone() {
            let own = graph.build(Node::Fact(Fact::Table(table, fact), constants));
            count = graph.add(count, own);
        }
    }
    count
}
