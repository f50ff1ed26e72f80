//! Sums and products over data. Whatever does not vary in a loop is moved out of it.

use super::{Binary, Fold, Graph, Id, Node};
use std::collections::HashMap;

impl Graph {
    pub fn fold(&mut self, fold: Fold, depth: u32, count: Id, body: Id) -> Id {
        match fold {
            Fold::Sum => Summation { depth, count, done: HashMap::new() }.of(self, body),
            Fold::Product if self.loops(body) >> depth & 1 == 0 => self.pow(body, count),
            Fold::Product => self.intern(Node::Loop { fold, depth, count, body }),
        }
    }
}

struct Summation {
    depth: u32,
    count: Id,
    done: HashMap<Id, Id>,
}

impl Summation {
    fn varies(&self, graph: &Graph, id: Id) -> bool {
        graph.loops(id) >> self.depth & 1 == 1
    }

    fn of(&mut self, graph: &mut Graph, body: Id) -> Id {
        if let Some(&sum) = self.done.get(&body) {
            return sum;
        }
        let sum = match graph[body] {
            _ if graph.is(body, 0.0) => body,
            // An empty sum is zero even if its term is infinite.
            _ if !self.varies(graph, body) && graph.value(body).is_none_or(f64::is_finite) => {
                graph.mul(self.count, body)
            }
            // x − yᵢ is summed as it stands, since n·x − Σy would cancel.
            Node::Binary(Binary::Add, a, b) if !graph.is_shift(body) => {
                let (a, b) = (self.of(graph, a), self.of(graph, b));
                graph.add(a, b)
            }
            Node::Binary(Binary::Mul, ..) => self.of_product(graph, body),
            _ => self.plain(graph, body),
        };
        self.done.insert(body, sum);
        sum
    }

    fn plain(&self, graph: &mut Graph, body: Id) -> Id {
        graph.intern(Node::Loop { fold: Fold::Sum, depth: self.depth, count: self.count, body })
    }

    fn of_product(&mut self, graph: &mut Graph, body: Id) -> Id {
        let factors = graph.flatten(Binary::Mul, body, 16).unwrap_or_else(|| vec![body]);
        let (inner, outer): (Vec<Id>, Vec<Id>) =
            factors.into_iter().partition(|&factor| self.varies(graph, factor));
        let (free, bound): (Vec<Id>, Vec<Id>) = inner.iter().partition(|&&factor| !graph.on_x(factor));
        let sum = match (inner.as_slice(), bound.as_slice()) {
            (&[only], _) if only != body => self.of(graph, only),
            // yᵢ·(a + x·dᵢ) needs no pass over the data once it is multiplied out.
            (_, &[line]) if !free.is_empty() && graph.is_linear(line) && !graph.is_shift(line) => {
                match graph[line] {
                    Node::Binary(Binary::Add, a, b) => {
                        let weight = graph.balanced(Binary::Mul, &free);
                        let (a, b) = (graph.mul(weight, a), graph.mul(weight, b));
                        let (a, b) = (self.of(graph, a), self.of(graph, b));
                        graph.add(a, b)
                    }
                    _ => self.plain(graph, body),
                }
            }
            _ => {
                let product = graph.balanced(Binary::Mul, &inner);
                self.plain(graph, product)
            }
        };
        let whole = matches!(graph[sum], Node::Loop { body: summed, .. } if summed == body);
        let factor = graph.balanced(Binary::Mul, if whole { &[] } else { &outer });
        graph.mul(factor, sum)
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
