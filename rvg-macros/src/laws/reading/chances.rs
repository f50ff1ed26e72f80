//! Chances and means that may be zero, as in pᵏ. Since 0·∞ is 0, all of the mass is then at an end of the support.

use super::{Kind, Reader, Series, Term};
use crate::algebra::{Build, multiplied_out, rebound};
use crate::ir::{Id, Node, Unary};
use crate::laws::amounts::Test;
use std::collections::HashMap;

impl Reader<'_, '_> {
    /// ln u, where it multiplies a count that is zero at an end of the support.
    pub(super) fn logarithm_of_a_chance(&mut self, count: &[Term], log: Id) -> Option<Series> {
        let Node::Unary(op @ (Unary::Ln | Unary::Ln1p), u) = self.amounts.graph[log] else { return None };
        (self.variable.kind == Kind::Whole && self.amounts.graph.is_fixed(u)).then_some(())?;
        let [level, slope] = self.line(count)?;
        self.vanishes_at_an_end([level, slope]).then_some(())?;
        let [chance, log] = self.amounts.attempt(|amounts| {
            let u = amounts.read(u)?;
            let u = if op == Unary::Ln { u } else { amounts.shift(u, 1.0) };
            amounts.assume(Test::NotNegative, u)?;
            Some([u, amounts.ln(u)])
        })?;
        self.chances.push([chance, log]);
        Some(self.constant(log))
    }

    /// Whether a line is zero at an end of the support, and above zero elsewhere.
    fn vanishes_at_an_end(&mut self, [level, slope]: [Id; 2]) -> bool {
        let Some(slope) = self.amounts.graph.value(slope).filter(|slope| slope.is_normal()) else {
            return false;
        };
        let at_end = self.amounts.scale(-slope, self.variable.ends[usize::from(slope < 0.0)]);
        self.amounts.same(level, at_end)
    }

    /// Assumes that a chance is above zero after all, unless the whole log-density has its logarithm as it was met.
    pub(super) fn confirm_chances(&mut self, terms: &[Term]) -> Option<()> {
        for [chance, log] in std::mem::take(&mut self.chances) {
            let line = [None, Some(1.0)].map(|power| {
                let is_wanted = |term: &&Term| {
                    if term.basis.is_empty() {
                        power.is_none()
                    } else {
                        power.is_some() && self.power_of_t(&term.basis) == power
                    }
                };
                let (weight, graph) =
                    (terms.iter().find(is_wanted).map(|term| term.weight), &mut *self.amounts.graph);
                let [with, without] = [1.0, 0.0].map(|value| {
                    let (value, zero) = (graph.constant(value), graph.constant(0.0));
                    weight.map_or(zero, |weight| rebound(graph, weight, HashMap::from([(log, value)])))
                });
                let multiple = graph.sub(with, without);
                multiplied_out(graph, multiple).unwrap_or(multiple)
            });
            if !self.vanishes_at_an_end(line) {
                self.amounts.assume(Test::Positive, chance)?;
            }
        }
        Some(())
    }
}
