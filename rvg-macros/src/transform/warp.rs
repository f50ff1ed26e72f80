//! Changes the variable from x to a t in which the ends of the support are far away, and poles and heavy tails are
//! straight lines. The node `X` stands for t in what comes out.

use super::sigmoids::sigmoids_as_exponentials;
use super::straighten::tidied;
use crate::algebra::{
    Build, collected, derivative, identical, replaced, substitute, sum_of, term_of, terms_of,
};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Jumps, Node, Unary};
use crate::stabilise::cancelled;
use rvg_runtime::{Fused, ShortArray, Variable};
use std::collections::HashMap;

/// An expression that h takes a logarithm or a root of, or divides by.
struct Singular {
    /// The node of h that is singular where `argument` is zero.
    node: Id,
    argument: Id,
}

/// h, with its support.
pub struct Warping<'a> {
    pub graph: &'a mut Graph,
    pub h: Id,
    pub support: [Id; 2],
}

impl Warping<'_> {
    /// The variable that straightens the singular points of h at the ends of its support.
    pub fn variable(&mut self, signs: &mut Signs) -> Variable {
        let (singular, x) = (self.singular(), self.graph.x());
        let at_ends = [0, 1].mapped(|side| singular.iter().any(|found| self.vanishes(found.argument, side)));
        let at_zero = singular.iter().any(|found| term_of(self.graph, found.argument).basis == x);
        match at_ends {
            [true, true] => Variable::Logit,
            [true, false] if !self.graph.is(self.support[0], 0.0) => Variable::LogAbove,
            [true, false] => Variable::Log,
            [false, true] => Variable::LogBelow,
            _ if at_zero && signs.is_nonnegative(self.graph, x) => Variable::Log,
            _ => Variable::Plain,
        }
    }

    fn singular(&mut self) -> Vec<Singular> {
        let graph = &mut *self.graph;
        let mut found = Vec::new();
        for node in graph.varying(&[self.h]) {
            let argument = match graph[node] {
                Node::Unary(op, a) => match op.facts().edge() {
                    Some(edge) => graph.shift(a, -edge),
                    None => continue,
                },
                Node::Binary(Binary::Fused(Fused::LnRising | Fused::Stirling | Fused::Compound, _), a, _) => {
                    a
                }
                Node::Binary(Binary::Pow, a, power) if graph.whole(power).is_none_or(|n| n < 0.0) => a,
                _ => continue,
            };
            found.push(Singular { node, argument });
        }
        found
    }

    /// Whether algebra shows that an expression is zero at a finite end.
    fn vanishes(&mut self, id: Id, side: usize) -> bool {
        let (end, zero) = (self.support[side], self.graph.constant(0.0));
        self.graph.value(end).is_none_or(f64::is_finite) && {
            let value = substitute(self.graph, id, end);
            identical(self.graph, value, zero)
        }
    }

    /// The log-density of t. Its constant is that of h + ln|dx/dt|, less ln(upper − lower) for the logit.
    pub fn log_density(&mut self, variable: Variable) -> Id {
        let (t, [lower, upper]) = (self.graph.x(), self.support);
        let (growth, back) = (self.graph.unary(Unary::Exp, t), self.graph.neg(t));
        let sigmoids = [t, back].mapped(|t| self.graph.unary(Unary::Sigmoid, t));
        let width = self.graph.sub(upper, lower);
        let [above, below] = sigmoids.mapped(|sigmoid| self.graph.mul(width, sigmoid));
        let (x, distances, stretch) = match variable {
            Variable::Plain => return self.h,
            Variable::Log => (growth, [None, None], growth),
            Variable::LogAbove => (self.graph.add(lower, t), [Some(t), None], growth),
            Variable::LogBelow => (self.graph.sub(upper, t), [None, Some(t)], growth),
            Variable::Logit => (
                self.graph.add(lower, above),
                [Some(above), Some(below)],
                self.graph.mul(sigmoids[0], sigmoids[1]),
            ),
        };
        let mut replacements = HashMap::from([(t, x)]);
        for Singular { node, argument } in self.singular() {
            let Some(exact) = self.by_distances(argument, distances) else { continue };
            if matches!(self.graph[node], Node::Unary(Unary::Ln1p, _)) {
                replacements.insert(node, self.graph.unary(Unary::Ln, exact));
            } else {
                replacements.insert(argument, exact);
            }
        }
        let graph = &mut *self.graph;
        let (h, log_stretch) = (replaced(graph, self.h, replacements), graph.unary(Unary::Ln, stretch));
        // So far the variable is the distance from the end, in which more terms may be seen to cancel.
        let h = if matches!(variable, Variable::LogAbove | Variable::LogBelow) {
            let mut signs = Signs::default();
            signs.assume(graph, t, true);
            let h = cancelled(graph, &mut signs, h);
            substitute(graph, h, growth)
        } else {
            h
        };
        let g = graph.add(h, log_stretch);
        let g = tidied(graph, g);
        let mut terms = terms_of(graph, g);
        for term in &mut terms {
            term.basis = sigmoids_as_exponentials(graph, term.basis).unwrap_or(term.basis);
        }
        let g = sum_of(graph, &terms);
        collected(graph, g)
    }

    /// A line or a parabola as a multiple of the distances from the ends at which it is zero, so that it keeps its
    /// digits there.
    fn by_distances(&mut self, id: Id, distances: [Option<Id>; 2]) -> Option<Id> {
        let factors = [0, 1].mapped(|side| distances[side].filter(|_| self.vanishes(id, side)));
        let (mut product, mut slope) = (self.graph.constant(1.0), id);
        for (distance, sign) in factors.into_iter().zip([1.0, -1.0]) {
            let Some(distance) = distance else { continue };
            let order = if slope == id { 1.0 } else { 2.0 };
            let factor = self.graph.scale(sign / order, distance);
            (product, slope) =
                (self.graph.mul(product, factor), derivative(self.graph, slope, Jumps::Marked));
        }
        (!self.graph.on_x(slope)).then(|| self.graph.mul(slope, product))
    }
}
