//! Axes along and across a slanting ridge: each variable is a coordinate plus multiples of the variables before it.
//!
//! The multiples are only a guess, from the quadratic forms and the lines that mix variables. The runtime tries these axes
//! beside the plain ones, and the bounds along them hold whatever the multiples are.

use super::forms::{
    Form, Forms, Matrix, basis, coefficients, combined, each_form, eliminated, join, matrix, mixes,
};
use crate::algebra::{Build, replaced};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use rvg_runtime::joint::SHEAR;
use std::collections::{HashMap, HashSet};

/// What is added to the diagonal, so that a form of lower rank divides by no zero.
const FIRMER: f64 = 1.0 + 64.0 * f64::EPSILON;
/// For each multiple, the variable that it is added to and the one that it multiplies.
const PAIRS: [(usize, usize); SHEAR] = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)];

/// The multiples, unless they would all be zero.
pub fn multiples(graph: &mut Graph, h: Id, count: usize) -> Option<Vec<Id>> {
    let (forms, total) = (Forms::under(graph, h, count), vec![vec![graph.constant(0.0); count]; count]);
    let mut guess = Guess { graph, forms, total, loops: Vec::new(), seen: HashSet::new() };
    guess.visit(h, false);
    let mut total = guess.total;
    mixes(graph, &total, count).then_some(())?;
    for (i, row) in total.iter_mut().enumerate() {
        let firm = graph.scale(FIRMER, row[i]);
        row[i] = graph.shift(firm, f64::MIN_POSITIVE);
    }
    let ratios = eliminated(graph, total);
    let mut multiples = Vec::new();
    for &(i, j) in &PAIRS[..count * (count - 1) / 2] {
        multiples.push(graph.neg(ratios[count - 1 - i][count - 1 - j]));
    }
    Some(multiples)
}

struct Guess<'a> {
    graph: &'a mut Graph,
    forms: Forms,
    /// The sum of the matrices that were found, with the last variable first.
    total: Matrix,
    /// The depth and the count of each loop that the visit is in.
    loops: Vec<(u32, Id)>,
    seen: HashSet<(Id, bool)>,
}

impl Guess<'_> {
    /// A line makes a ridge only if it `is_bent` by some function on the way to h.
    fn visit(&mut self, id: Id, is_bent: bool) {
        if !self.graph.on_x(id) || !self.seen.insert((id, is_bent)) {
            return;
        } else if let Some(form) = self.forms.at(self.graph, id) {
            let sum = join(self.graph, &form.inside);
            let square = self.graph.powc(sum, 2.0);
            if is_bent || !form.is_line {
                self.add(if form.is_line { square } else { sum });
            }
            return form.outside.iter().for_each(|&term| self.visit(term, is_bent));
        }
        let node = self.graph[id].clone();
        let bends = match node {
            Node::Loop { depth, count, body, .. } => {
                self.loops.push((depth, count));
                self.visit(body, is_bent);
                return self.loops.truncate(self.loops.len() - 1);
            }
            Node::Binary(Binary::Mul, a, b) => self.graph.on_x(a) && self.graph.on_x(b),
            _ => !self.graph.is_sum(id),
        };
        node.children().into_iter().for_each(|child| self.visit(child, is_bent || bends));
    }

    fn add(&mut self, form: Id) {
        let (graph, n) = (&mut *self.graph, self.total.len());
        let own = matrix(graph, form, &[3, 2, 1, 0][4 - n..]);
        if !mixes(graph, &own, n) || self.loops.iter().any(|&(_, count)| graph.on_x(count)) {
            return;
        }
        let trace = (1..n).fold(own[0][0], |sum, i| graph.add(sum, own[i][i]));
        let sign = graph.unary(Unary::Sign, trace);
        for place in 0..n * n {
            let (i, j) = (place / n, place % n);
            let mut entry = graph.mul(sign, own[i][j]);
            for &(depth, count) in self.loops.iter().rev() {
                entry = graph.fold(Fold::Sum, depth, count, entry);
            }
            self.total[i][j] = graph.add(self.total[i][j], entry);
        }
    }
}

/// What stands for a multiple during the algebra, so that none is folded into a rounded constant.
fn stand_in(graph: &mut Graph, multiples: &[Id], place: usize) -> Id {
    let multiple = multiples[place];
    if graph.is(multiple, 0.0) { multiple } else { graph.intern(Node::Parameter(usize::MAX - 1 - place)) }
}

/// h of the coordinates along those axes, with stand-ins for the multiples.
pub fn sheared(graph: &mut Graph, h: Id, multiples: &[Id], count: usize) -> Id {
    let (coordinates, mut rebuilt) = (basis(graph, &[0, 1, 2, 3]), HashMap::new());
    let mut variables = coordinates.clone();
    for (place, &(i, j)) in PAIRS[..multiples.len()].iter().enumerate() {
        let multiple = stand_in(graph, multiples, place);
        let shift = graph.mul(multiple, variables[j]);
        variables[i] = graph.add(variables[i], shift);
        rebuilt.insert(coordinates[i], variables[i]);
    }
    let h = replaced(graph, h, rebuilt);
    gathered(graph, h, count)
}

/// The expression with one term for each coordinate in each of its lines, so that what should cancel does.
pub fn gathered(graph: &mut Graph, root: Id, count: usize) -> Id {
    each_form(graph, root, count, &|graph, Form { is_line, variables, inside, .. }| {
        is_line.then(|| {
            let line = join(graph, inside);
            let (weights, basis) = (coefficients(graph, line, variables), basis(graph, variables));
            combined(graph, &weights, &basis)
        })
    })
}

/// Puts the multiples in as `Real`s. The coefficients that they are in cancel, and so must be enclosed too.
pub fn with_multiples(graph: &mut Graph, root: Id, multiples: &[Id]) -> Id {
    let mut rebuilt = HashMap::new();
    for place in 0..multiples.len() {
        let own = stand_in(graph, multiples, place);
        rebuilt.extend((own != multiples[place]).then(|| (own, graph.intern(Node::Lift(multiples[place])))));
    }
    for id in graph.below(&[root]) {
        let node = graph[id].map_children(&mut |child| rebuilt.get(&child).copied().unwrap_or(child));
        if node != graph[id] {
            rebuilt.insert(id, graph.build(node));
        }
    }
    rebuilt.get(&root).copied().unwrap_or(root)
}
