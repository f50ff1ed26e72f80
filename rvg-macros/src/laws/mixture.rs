//! Takes a sum apart into laws with weights.
//!
//! The number of a row becomes a parameter beyond the user's own, so that a row is read as any formula is.

use super::amounts::{Condition, Test, is_explosive};
use super::reading::narrowed;
use super::{Law, Written, recognise};
use crate::algebra::{simplified, substitute};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use crate::source::SourceId;
use std::collections::HashMap;

/// Each term that is written out is a piece of code.
const MOST_TERMS: usize = 64;
/// The laws on the integers whose runtime types have an anchor.
const WEIGHED_COUNTS: [&str; 4] = ["Poisson", "NegativeBinomial", "Binomial", "Geometric"];

pub struct Mixture {
    /// The parameter that stands for the number of a row.
    pub row: Id,
    pub parts: Vec<Part>,
}

/// One law, or one for each of some rows.
pub struct Part {
    pub rows: Option<Id>,
    pub weight: Id,
    pub law: Law,
    pub height: Height,
}

/// How the term under a weight is measured.
#[derive(Clone, Copy)]
pub enum Height {
    /// By its value at the shift of a baked shape.
    AtShift(Id),
    /// By itself, as written.
    Formula(Id),
}

struct Term {
    rows: Option<Id>,
    weight: Id,
    shape: Id,
}

/// The body of the loop at a depth, exactly as it is, with `row` for its variable.
fn at_row(graph: &mut Graph, body: Id, depth: u32, row: Id) -> Id {
    let (mut rebuilt, varies) = (HashMap::new(), |graph: &Graph, id: Id| graph.loops(id) >> depth & 1 == 1);
    for id in graph.below_while(&[body], |id| varies(graph, id)) {
        let new = match graph[id] {
            _ if !varies(graph, id) => id,
            Node::Index(_) => row,
            _ => graph.intern(graph[id].map_children(&mut |child| rebuilt[&child])),
        };
        rebuilt.insert(id, new);
    }
    rebuilt[&body]
}

/// A product or a quotient as what is free of x, times what is not. Nothing stands for 1.
fn separated(graph: &mut Graph, id: Id) -> [Option<Id>; 2] {
    match graph[id] {
        _ if !graph.on_x(id) => [Some(id), None],
        Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
            let (a, b, one) = (separated(graph, a), separated(graph, b), graph.constant(1.0));
            [0, 1].map(|kind| match (a[kind], b[kind]) {
                (None, Some(b)) if op == Binary::Mul => Some(b),
                (a, Some(b)) => Some(graph.intern(Node::Binary(op, a.unwrap_or(one), b))),
                (a, None) => a,
            })
        }
        _ => [None, Some(id)],
    }
}

/// Adds the terms of `weight`·`shape`.
fn expand(
    graph: &mut Graph,
    Term { rows, weight, shape }: Term,
    row: Id,
    terms: &mut Vec<Term>,
) -> Option<()> {
    if graph.is(shape, 0.0) {
        return Some(());
    }
    let (one, [factor, shape]) = (graph.constant(1.0), separated(graph, shape));
    let weight = match factor {
        Some(factor) if weight != one => graph.intern(Node::Binary(Binary::Mul, weight, factor)),
        factor => factor.unwrap_or(weight),
    };
    let shape = shape.unwrap_or(one);
    match graph[shape] {
        Node::Binary(Binary::Add, ..) => {
            let shapes = graph.flatten(Binary::Add, shape, MOST_TERMS)?;
            shapes.into_iter().try_for_each(|shape| expand(graph, Term { rows, weight, shape }, row, terms))
        }
        Node::Loop { fold: Fold::Sum, depth, count, body } if rows.is_none() && !graph.on_x(count) => {
            let shape = at_row(graph, body, depth, row);
            expand(graph, Term { rows: Some(count), weight, shape }, row, terms)
        }
        // The branch that is not taken has no weight.
        Node::Select(test, a, b) if !graph.on_x(test) => {
            [(a, [1.0, 0.0]), (b, [0.0, 1.0])].into_iter().try_for_each(|(shape, taken)| {
                let [below, otherwise] = taken.map(|factor| graph.constant(factor));
                let taken = graph.select(test, below, otherwise);
                let weight = graph.intern(Node::Binary(Binary::Mul, weight, taken));
                expand(graph, Term { rows, weight, shape }, row, terms)
            })
        }
        _ => (terms.len() < MOST_TERMS).then(|| terms.push(Term { rows, weight, shape })),
    }
}

/// The factors of a product, and its divisors.
fn factors(graph: &Graph, id: Id) -> Vec<Id> {
    let is_product = |id: Id| matches!(graph[id], Node::Binary(Binary::Mul | Binary::Div, ..));
    graph.below_while(&[id], is_product).into_iter().filter(|&id| !is_product(id)).collect()
}

/// The height of a baked shape at its shift, if algebra leaves a product, in which nothing cancels.
fn at_shift(graph: &mut Graph, law: &Law, shape: Id) -> Option<Id> {
    let shifted = substitute(graph, shape, law.shift_of_shape()?);
    let height = simplified(graph, shifted, &mut Signs::default());
    let is_step = |id: Id| match graph[id] {
        Node::Binary(Binary::Pow, _, exponent) => {
            graph.value(exponent).is_some_and(|power| power.abs() <= 4.0)
        }
        ref node => matches!(node, Node::Binary(Binary::Mul | Binary::Div, ..)),
    };
    let is_leaf = |id: Id| {
        matches!(graph[id], Node::Constant(_) | Node::Parameter(_) | Node::Element(..) | Node::Call(..))
    };
    graph.below_while(&[height], is_step).into_iter().all(|id| is_step(id) || is_leaf(id)).then_some(height)
}

/// What is known of the parameters, and of x on a support.
pub type Assumptions<'a> = &'a dyn Fn(&mut Graph, [Id; 2]) -> Signs;

/// A term as a baked shape on the whole line, which is the quickest; or else as a law on the support, or on a wider one.
fn part(graph: &mut Graph, assume: Assumptions, term: Term, [lower, upper]: [Id; 2]) -> Option<Part> {
    let Term { rows, weight, shape } = term;
    let known = factors(graph, weight);
    (known.iter().filter_map(|&id| graph.value(id)).product::<f64>() >= 0.0).then_some(())?;
    let [below, above] = [f64::NEG_INFINITY, f64::INFINITY].map(|end| graph.constant(end));
    let zero = graph.constant(if graph.is_discrete { -0.5 } else { 0.0 });
    let (own, line) = ([lower, upper], [below, above]);
    let mut supports = vec![(own, false)];
    if !graph.is_discrete && own != line {
        supports = vec![(line, true), (own, false), (line, false)];
    }
    supports.extend((upper != above && lower != below).then_some(([lower, above], false)));
    let is_above_zero = lower != zero && graph.value(lower).is_none_or(|lower| lower > 0.0);
    supports.extend(is_above_zero.then_some(([zero, above], false)));
    supports.into_iter().find_map(|(support, must_be_baked)| {
        let written =
            narrowed(graph, &Written { formula: SourceId::adopt(shape), is_logarithm: false, support });
        let mut signs = assume(graph, written.support);
        let mut law = recognise(graph, &mut signs, &written)?;
        (!graph.is_discrete || WEIGHED_COUNTS.contains(&law.inner()?.name)).then_some(())?;
        (!must_be_baked || law.shift_of_shape().is_some()).then_some(())?;
        if support[0] == zero && lower != zero {
            law.conditions.push(Condition::new(Test::NotNegative, lower));
        }
        // A weight that has left the floats would hide its term.
        let is_factor =
            |id: Id| matches!(graph[id], Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, ..));
        let explosive =
            graph.below_while(&[weight], is_factor).into_iter().filter(|&id| is_explosive(graph, id));
        law.conditions.extend(explosive.map(|id| Condition::new(Test::InRange, id)));
        let shape = written.formula.id();
        let height = at_shift(graph, &law, shape).map_or(Height::Formula(shape), Height::AtShift);
        Some(Part { rows, weight, law, height })
    })
}

/// The laws that a formula is the sum of, if it is one. `row` is a parameter that it does not have.
pub fn mixture(graph: &mut Graph, assume: Assumptions, written: &Written, row: Id) -> Option<Mixture> {
    let shape = match graph[written.formula] {
        _ if !written.is_logarithm => written.formula.id(),
        Node::Unary(Unary::Ln, sum) => sum,
        _ => return None,
    };
    let (weight, mut terms) = (graph.constant(1.0), Vec::new());
    (!graph.is_opaque(shape) && graph.on_x(shape)).then_some(())?;
    expand(graph, Term { rows: None, weight, shape }, row, &mut terms)?;
    (terms.len() > 1 || terms.first()?.rows.is_some()).then_some(())?;
    let parts = terms.into_iter().map(|term| part(graph, assume, term, written.support));
    Some(Mixture { row, parts: parts.collect::<Option<_>>()? })
}
