//! The interpreter, which evaluates expressions over any `Real` as the generated code would.

use super::numbers::Constants;
use super::resolved::{Lists, Resolved, grid_of, resolved};
use crate::ir::{Binary, Function, Graph, Id, Node, Plain, Unary};
use rvg_runtime::{Fused, Order, Real};

/// Operands are the places of earlier steps.
enum Step {
    Constant(f64),
    Var(usize),
    Negate(usize),
    Scale(usize, f64),
    Power(usize, f64),
    Fused(Fused, Order, usize, f64),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Select(usize, usize, usize),
    Ranged(f64, usize),
    Apply(Box<Resolved>, usize),
    Grid(Box<Lists>, usize, usize),
    /// It needs a number that is not known.
    Open(Node<usize>),
}

/// Some expressions as a list of steps.
pub struct Program {
    steps: Vec<Step>,
    nodes: Vec<Id>,
    results: Vec<usize>,
}

impl Program {
    /// For one choice of the parameters.
    pub fn new(graph: &Graph, constants: &Constants, roots: &[Id]) -> Self {
        Self::knowing(graph, &|id| (!graph.on_x(id)).then(|| constants.get(id)), roots)
    }

    /// Nothing is computed of a node whose value is `known`.
    pub(super) fn knowing(graph: &Graph, known: &dyn Fn(Id) -> Option<f64>, roots: &[Id]) -> Self {
        let nodes = graph.below_while(roots, |id| known(id).is_none());
        let place = |id: Id| nodes.partition_point(|&other| other < id);
        let step = |id: Id| {
            Some(match graph[id] {
                _ if known(id).is_some() => Step::Constant(known(id)?),
                Node::Constant(bits) => Step::Constant(f64::from_bits(bits)),
                Node::Var(n) => Step::Var(n.into()),
                Node::Lift(a) => Step::Constant(known(a)?),
                Node::Ranged(value, lifted) => Step::Ranged(known(value)?, place(lifted)),
                Node::Binary(Binary::Mul, a, b) if known(a) == Some(-1.0) => Step::Negate(place(b)),
                Node::Binary(Binary::Mul, a, b) if known(a).is_some() => Step::Scale(place(b), known(a)?),
                Node::Binary(Binary::Mul, a, b) if known(b).is_some() => Step::Scale(place(a), known(b)?),
                Node::Binary(Binary::Pow, a, b) => Step::Power(place(a), known(b)?),
                Node::Binary(Binary::Fused(function, order), a, b) => {
                    Step::Fused(function, order, place(a), known(b)?)
                }
                Node::Binary(op, a, b) if !matches!(op, Binary::Plain(op) if op != Plain::Either) => {
                    Step::Binary(op, place(a), place(b))
                }
                Node::Unary(op, a) if !op.is_plain() => Step::Unary(op, place(a)),
                Node::Select(a, b, c) => Step::Select(place(a), place(b), place(c)),
                Node::Apply(function, u, ref own) if own.iter().all(|&id| known(id).is_some()) => {
                    let function = resolved(graph, function, own, &|id| known(id).unwrap_or(f64::NAN));
                    Step::Apply(Box::new(function), place(u))
                }
                Node::Apply(Function::Grid(grid), u, ref own)
                    if own[1..].iter().all(|&id| known(id).is_some()) =>
                {
                    let lists = grid_of(graph, grid, &own[1..], &|id| known(id).unwrap_or(f64::NAN));
                    Step::Grid(Box::new(lists), place(u), place(own[0]))
                }
                _ => return None,
            })
        };
        let open = |id: Id| Step::Open(graph[id].map_children(&mut |child| place(child)));
        Self {
            steps: nodes.iter().map(|&id| step(id).unwrap_or_else(|| open(id))).collect(),
            results: roots.iter().map(|&id| place(id)).collect(),
            nodes,
        }
    }

    /// The value of each step at a point. `open` gives that of one that needs more, from the earlier values.
    // Macros run unoptimised, where a plain loop over a slice is much faster than iterators are.
    pub(super) fn values<T: Real>(&self, point: &[T], open: &dyn Fn(&Node<usize>, &[T]) -> T) -> Vec<T> {
        let mut storage = vec![point[0]; self.steps.len()];
        let (values, steps, mut i) = (storage.as_mut_slice(), self.steps.as_slice(), 0);
        while i < steps.len() {
            values[i] = match steps[i] {
                Step::Constant(value) => T::of(value),
                Step::Var(n) => point[n],
                Step::Negate(a) => -values[a],
                Step::Scale(a, factor) => values[a].scale(factor),
                Step::Power(a, exponent) => values[a].pow(exponent),
                Step::Fused(function, order, a, c) => values[a].fused(function, order, c),
                Step::Unary(op, a) => op.apply(values[a]),
                Step::Binary(op, a, b) => op.apply(values[a], values[b]),
                Step::Select(a, b, c) => values[a].select(values[b], values[c]),
                Step::Ranged(value, lifted) => T::ranged(value, || values[lifted]),
                Step::Apply(ref function, u) => values[u].apply(&**function),
                Step::Grid(ref lists, u, v) => lists.read(values[u], values[v]),
                Step::Open(ref node) => open(node, values),
            };
            i += 1;
        }
        storage
    }

    /// The expressions at a point, by their place among the roots.
    pub fn run<'a, T: Real>(&'a self, point: &[T]) -> impl Fn(usize) -> T + use<'a, T> {
        let values = self.values(point, &|_, _| T::of(f64::NAN));
        move |root| values[self.results[root]]
    }

    /// The nodes that are NaN at `x`, innermost first.
    pub fn undefined_at(&self, x: f64) -> impl Iterator<Item = Id> {
        self.undefined_at_point(&[x])
    }

    pub fn undefined_at_point<'a>(&'a self, point: &[f64]) -> impl Iterator<Item = Id> + use<'a> {
        let values = self.values(point, &|_, _| f64::NAN);
        values.into_iter().zip(&self.nodes).filter(|(value, _)| value.is_nan()).map(|(_, &id)| id)
    }
}
