//! Shows that a formula is its law or no distribution, so that `sample_once` needs no general route.
//!
//! A law's own tests are those of its weights, and it has no finite mass where they fail. That settles the matter if the
//! terms were read with no assumption that a distribution could break, and the law's numbers are right however large or
//! small the parameters are.

use super::Model;
use super::formulas::assumptions;
use crate::eval::Enclosure;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use crate::laws::{Condition, Law, Test};
use crate::syntax::{Definition, Key};
use rvg_runtime::Interval;

impl Model {
    pub(super) fn law_decides(&mut self, definition: &Definition) -> bool {
        let written = self.given.either(Key::LogDensity, Key::Density);
        let (Some(law), Some((formula, is_plain))) = (&self.law, written) else { return false };
        let (graph, count) = (&mut self.lowered.graph, definition.parameters().len());
        let is_exact = law.algorithm.numbers().into_iter().all(|number| is_tame(graph, number));
        // Where such a condition fails, the law's own test does too: a size with no sum in it is zero or infinite when
        // its parameter is. A mean may be zero, and a scale may not.
        let spoils_a_size = |condition: &Condition| {
            let mean = law.inner().and_then(|inner| inner.number("mean"));
            let size = law.algorithm.number("scale").or(mean.filter(|_| condition.test == Test::NotNegative));
            let size = size.filter(|&size| !graph.below(&[size]).into_iter().any(|id| graph.is_sum(id)));
            let values = size.and_then(|size| if_negative(graph, condition, size, count));
            values.is_some_and(|size| size.is_empty() || size.hi < 0.0)
        };
        if !(is_exact && has_whole_algorithm(graph, law) && law.conditions.iter().all(spoils_a_size)) {
            return false;
        }
        // The law's own tests imply each premise, so at zero or infinity it has degenerated. Only a sign is in doubt.
        let mut signs = assumptions(definition, graph, &self.given, self.given.support);
        law.premises.iter().filter(|premise| is_sign(premise)).all(|premise| {
            let values = if_negative(graph, premise, formula.id(), count);
            values.is_some_and(|values| values.is_empty() || (is_plain && values.hi <= 0.0))
                || signs.range(graph, premise.number).has(1.0, false)
        })
    }
}

/// Whether the runtime has `draw_or_refuse` for it.
fn has_whole_algorithm(graph: &Graph, law: &Law) -> bool {
    let are_constant = |numbers: Vec<Id>| numbers.into_iter().all(|id| graph.value(id).is_some());
    law.inner().is_some_and(|inner| match inner.name {
        "Normal" | "Exponential" | "Laplace" | "Cauchy" | "Gamma" => true,
        "BetaBetween" => {
            are_constant(["lower", "upper"].iter().filter_map(|end| inner.number(end)).collect())
        }
        "Poisson" => law.algorithm.number("shift").is_some_and(|shift| graph.is(shift, 0.0)),
        _ => false,
    })
}

/// Whether a number follows from one parameter by steps that overflow or underflow only at the ends of the floats.
fn is_tame(graph: &Graph, id: Id) -> bool {
    let is_near_one = |id: Id| graph.value(id).is_some_and(|value| (1e-3..1e3).contains(&value.abs()));
    match graph[id] {
        Node::Constant(_) | Node::Parameter(_) => true,
        Node::Unary(Unary::Abs, a) => is_tame(graph, a),
        Node::Binary(Binary::Pow, a, b) => {
            graph.value(b).is_some_and(|n| n.abs() <= 1.0) && is_tame(graph, a)
        }
        Node::Binary(Binary::Add | Binary::Mul | Binary::Div, a, b) => {
            (is_near_one(a) && is_tame(graph, b)) || (is_near_one(b) && is_tame(graph, a))
        }
        _ => false,
    }
}

fn is_sign(condition: &Condition) -> bool {
    matches!(condition.test, Test::Positive | Test::NotNegative)
}

/// Encloses `root` over all x and all values of the `parameters` that break a condition, if it is the sign of one of them.
fn if_negative(graph: &Graph, condition: &Condition, root: Id, parameters: usize) -> Option<Interval> {
    let Node::Parameter(place) = graph[condition.number] else { return None };
    let mut values = vec![Interval::ENTIRE; parameters];
    values[place] = Interval::new(f64::NEG_INFINITY, 0f64.next_down());
    is_sign(condition).then(|| Enclosure::new(graph, root).over(Interval::ENTIRE, &values))
}
