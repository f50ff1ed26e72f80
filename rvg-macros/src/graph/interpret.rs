//! Evaluates the graph inside the macro, as the generated code would.

use super::through::Resolved;
use super::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order, Real};

/// The values of the nodes that are free of x, for one choice of the parameters.
pub struct Constants(Vec<f64>);

impl Constants {
    /// Data and the user's own code are not known here, and count as NaN.
    pub fn new(graph: &Graph, parameters: &[f64]) -> Self {
        let mut values: Vec<f64> = Vec::with_capacity(graph.len());
        for id in 0..graph.len() {
            values.push(match graph[id] {
                _ if graph.on_x(id) => f64::NAN,
                Node::Constant(bits) => f64::from_bits(bits),
                Node::Parameter(i) => parameters.get(i).copied().unwrap_or(f64::NAN),
                Node::Unary(op, a) => op.apply_to_number(values[a]),
                Node::Binary(op, a, b) => op.apply_to_numbers(values[a], values[b]),
                Node::Lost(result, a, b) => rvg_runtime::plain::lost(values[result], values[a], values[b]),
                Node::Select(test, a, b) => Real::select(values[test], values[a], values[b]),
                Node::Through(function, u, ref constants) => {
                    values[u].apply(&graph.resolved(function, constants, &|id| values[id]))
                }
                Node::Fact(fact, ref operands) => graph.fact_value(fact, operands, &|id| values[id]),
                _ => f64::NAN,
            });
        }
        Self(values)
    }

    pub fn get(&self, id: Id) -> f64 {
        self.0[id]
    }
}

/// Operands are the places of earlier steps.
enum Step {
    Constant(f64),
    X,
    Negate(usize),
    Scale(usize, f64),
    Power(usize, f64),
    Fused(Fused, Order, usize, f64),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Select(usize, usize, usize),
    Ranged(f64, usize),
    Through(Box<Resolved>, usize),
}

/// Some expressions as a list of steps.
pub struct Program {
    steps: Vec<Step>,
    nodes: Vec<Id>,
    results: Vec<usize>,
}

impl Program {
    pub fn new(graph: &Graph, constants: &Constants, roots: &[Id]) -> Self {
        let nodes = graph.below_while(roots, |id| graph.on_x(id));
        let place = |id: Id| nodes.partition_point(|&other| other < id);
        let step = |&id: &Id| match (&graph[id], graph.parts(id)) {
            _ if !graph.on_x(id) => Step::Constant(constants.get(id)),
            (Node::X, _) => Step::X,
            (&Node::Lift(a), _) => Step::Constant(constants.get(a)),
            (&Node::Ranged(value, lifted), _) => Step::Ranged(constants.get(value), place(lifted)),
            (_, (Some(factor), Some(rest))) if graph.is(factor, -1.0) => Step::Negate(place(rest)),
            (_, (Some(factor), Some(rest))) => Step::Scale(place(rest), constants.get(factor)),
            (&Node::Binary(Binary::Pow, a, b), _) => Step::Power(place(a), constants.get(b)),
            (&Node::Binary(Binary::Fused(kernel, order), a, b), _) => {
                Step::Fused(kernel, order, place(a), constants.get(b))
            }
            (&Node::Binary(op, a, b), _) => Step::Binary(op, place(a), place(b)),
            (&Node::Unary(op, a), _) => Step::Unary(op, place(a)),
            (&Node::Select(a, b, c), _) => Step::Select(place(a), place(b), place(c)),
            (Node::Through(function, u, own), _) => {
                Step::Through(Box::new(graph.resolved(*function, own, &|id| constants.get(id))), place(*u))
            }
            _ => Step::Constant(f64::NAN),
        };
        Self {
            steps: nodes.iter().map(step).collect(),
            results: roots.iter().map(|&id| place(id)).collect(),
            nodes,
        }
    }

    // Macros run unoptimised, where a plain loop over a slice is much faster than iterators are.
    fn values<T: Real>(&self, x: T) -> Vec<T> {
        let mut storage = vec![x; self.steps.len()];
        let (values, steps, mut i) = (storage.as_mut_slice(), self.steps.as_slice(), 0);
        while i < steps.len() {
            values[i] = match steps[i] {
                Step::Constant(value) => T::of(value),
                Step::X => x,
                Step::Negate(a) => -values[a],
                Step::Scale(a, factor) => values[a].scale(factor),
                Step::Power(a, exponent) => values[a].pow(exponent),
                Step::Fused(kernel, order, a, c) => values[a].fused(kernel, order, c),
                Step::Unary(op, a) => op.apply(values[a]),
                Step::Binary(op, a, b) => op.apply(values[a], values[b]),
                Step::Select(a, b, c) => values[a].select(values[b], values[c]),
                Step::Ranged(value, lifted) => T::ranged(value, || values[lifted]),
                Step::Through(ref function, u) => values[u].apply(&**function),
            };
            i += 1;
        }
        storage
    }

    /// The expressions at `x`, by their place among the roots.
    pub fn run<T: Real>(&self, x: T) -> impl Fn(usize) -> T {
        let values = self.values(x);
        move |root| values[self.results[root]]
    }

    /// The nodes that are NaN at `x`, innermost first.
    pub fn undefined_at(&self, x: f64) -> impl Iterator<Item = Id> {
        self.values(x).into_iter().zip(&self.nodes).filter(|(value, _)| value.is_nan()).map(|(_, &id)| id)
    }
}
