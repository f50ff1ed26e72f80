//! Sums of amounts, and tests of equality.

use super::Amounts;
use crate::algebra::{Build, identical, multiplied_out};
use crate::ir::{Binary, Fold, Graph, Id, Node};

/// A longer sum is one term.
const MOST_LEAVES: usize = 32;

/// A term of a sum: a number, times the rest if there is any.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub factor: f64,
    pub rest: Option<Id>,
}

/// The terms of a sum, through any numbers that multiply its parts.
pub fn leaves(graph: &Graph, root: Id) -> Vec<Leaf> {
    let (mut found, mut pending) = (Vec::new(), vec![(root, 1.0)]);
    while let Some((id, outer)) = pending.pop() {
        let (factor, rest) = graph.coefficient(id);
        match rest.map(|rest| &graph[rest]) {
            Some(&Node::Binary(Binary::Add, a, b)) => {
                pending.extend([(b, outer * factor), (a, outer * factor)])
            }
            _ => found.push(Leaf { factor: outer * factor, rest }),
        }
        if found.len() + pending.len() > MOST_LEAVES {
            return vec![Leaf { factor: 1.0, rest: Some(root) }];
        }
    }
    found
}

/// a / b, if they are two sums and that is a number, as for c − d and d − c.
pub fn proportion(graph: &Graph, a: Id, b: Id) -> Option<f64> {
    (a != b && graph.is_sum(a) && graph.is_sum(b)).then_some(())?;
    let (above, below) = (leaves(graph, a), leaves(graph, b));
    let ratio_of =
        |leaf: &Leaf| below.iter().find(|like| like.rest == leaf.rest).map(|like| leaf.factor / like.factor);
    let is_single = |leaf: &Leaf| above.iter().filter(|like| like.rest == leaf.rest).count() == 1;
    ratio_of(&above[0]).filter(|&ratio| {
        ratio.is_normal()
            && above.len() == below.len()
            && above.iter().all(|leaf| is_single(leaf) && ratio_of(leaf) == Some(ratio))
    })
}

/// A sum without some of its terms. The others stay where they are, since a − b may be exact where a + c is not.
fn without(graph: &mut Graph, id: Id, dropped: &[Option<Id>]) -> Id {
    let (factor, rest) = graph.coefficient(id);
    match rest.map(|rest| graph[rest].clone()) {
        _ if dropped.contains(&rest) => graph.constant(0.0),
        Some(Node::Binary(Binary::Add, a, b)) => {
            let (a, b) = (without(graph, a, dropped), without(graph, b, dropped));
            let sum = joined(graph, a, b);
            graph.scale(factor, sum)
        }
        _ => id,
    }
}

/// a + b, with a number that both have taken out.
fn joined(graph: &mut Graph, a: Id, b: Id) -> Id {
    match (graph.coefficient(a), graph.coefficient(b)) {
        ((p, Some(u)), (q, Some(v))) if p == q => {
            let sum = graph.add(u, v);
            graph.scale(p, sum)
        }
        ((p, _), (q, _)) if p < 0.0 && q < 0.0 => {
            let (a, b) = (graph.neg(a), graph.neg(b));
            let sum = graph.add(a, b);
            graph.neg(sum)
        }
        ((p, _), (q, _)) if p < 0.0 && q > 0.0 => graph.add(b, a),
        _ => graph.add(a, b),
    }
}

impl Amounts<'_> {
    pub fn add(&mut self, a: Id, b: Id) -> Id {
        let graph = &mut *self.graph;
        let ([left, right], mut like) = ([leaves(graph, a), leaves(graph, b)], Vec::new());
        if left.len() + right.len() > MOST_LEAVES {
            return graph.add(a, b);
        }
        for leaf in &left {
            if leaf.factor != 0.0
                && right.iter().any(|other| other.rest == leaf.rest)
                && !like.contains(&leaf.rest)
            {
                like.push(leaf.rest);
            }
        }
        let (a, b) = (without(graph, a, &like), without(graph, b, &like));
        let mut sum = joined(graph, a, b);
        for rest in like {
            let factors = left.iter().chain(&right).filter(|leaf| leaf.rest == rest).map(|leaf| leaf.factor);
            let (total, size) = factors.fold((0.0, 0.0), |(total, size), f| (total + f, size + f.abs()));
            // What is left of a cancellation is the rounding of the constants.
            if !(total.abs() <= f64::EPSILON * size && size.is_finite()) {
                let rest = rest.unwrap_or_else(|| graph.constant(1.0));
                let term = graph.scale(total, rest);
                sum = joined(graph, sum, term);
            }
        }
        sum
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.scale(-1.0, b);
        self.add(a, negated)
    }

    /// a + c.
    pub fn shift(&mut self, a: Id, c: f64) -> Id {
        let c = self.number(c);
        self.add(a, c)
    }

    /// The sum of a term over the rows of a loop, with its steady factors outside.
    pub fn total(&mut self, depth: u32, count: Id, term: Id) -> Id {
        let varies = |graph: &Graph, id: Id| graph.loops(id) >> depth & 1 == 1;
        let (varying, steady) = self.split(term, &varies);
        let sum = match self.graph.is(varying, 1.0) {
            true => count,
            false => self.graph.intern(Node::Loop { fold: Fold::Sum, depth, count, body: varying }),
        };
        self.mul(steady, sum)
    }

    /// Whether two amounts are equal as formulas.
    pub fn same(&mut self, a: Id, b: Id) -> bool {
        if a == b {
            return true;
        }
        let difference = self.sub(a, b);
        match self.graph.value(difference) {
            Some(value) => value == 0.0,
            None => identical(self.graph, a, b),
        }
    }

    pub fn is(&mut self, a: Id, value: f64) -> bool {
        let value = self.number(value);
        self.same(a, value)
    }

    /// The amount multiplied out, if that cancels enough to make it shorter.
    pub fn shortest(&mut self, id: Id) -> Id {
        let size = |graph: &Graph, id: Id| graph.below(&[id]).len();
        let opened = (size(self.graph, id) > 3).then(|| multiplied_out(self.graph, id)).flatten();
        let opened = opened.map(|opened| self.canonical(opened));
        opened.filter(|&opened| 2 * size(self.graph, opened) <= size(self.graph, id) + 1).unwrap_or(id)
    }

    /// The canonical form of sums and products of amounts.
    fn canonical(&mut self, id: Id) -> Id {
        match self.graph[id].clone() {
            Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) if self.step().is_some() => {
                let (a, b) = (self.canonical(a), self.canonical(b));
                if op == Binary::Add { self.add(a, b) } else { self.mul(a, b) }
            }
            _ => self.scale(1.0, id),
        }
    }
}
