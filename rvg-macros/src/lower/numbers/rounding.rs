//! Notes where the integers of a `pmf` may be too large for floats to compute with. Set-up refuses mass there.

use crate::ir::{Binary, Fold, Id, Node, Unary, form};
use crate::lower::Lowering;
use crate::lower::output::{Harm, Rounding};
use crate::lower::value::Integer;
use crate::source::SourceId;

/// Every integer below this size is a float, and no other is rounded to one of those.
pub const EXACT_BELOW: f64 = (1u64 << 53) as f64;
/// A power with x in its exponent is a few roundings from the truth, so it loses its last digit this much sooner.
const POWER_ERROR: f64 = 256.0;

impl Lowering<'_> {
    /// Notes that the last digits of `integer` have a bearing on the masses.
    pub fn needs_digits(&mut self, integer: &Integer, harm: Harm) {
        if self.variable.is_none() || !self.out.graph.on_x(integer.value) {
            return;
        }
        let below = self.out.graph.varying(&[integer.value.id()]);
        let has_power = below.iter().any(|&id| matches!(self.out.graph[id], Node::Unary(Unary::Exp, _)));
        if harm == Harm::Total {
            let is_part = |rounding: &&Rounding| matches!(rounding.harm, Harm::Quotient(Some(id)) if below.contains(&id));
            let parts = self.out.roundings.iter().filter(is_part);
            let parts: Vec<_> = parts.map(|part| Rounding { excess: part.excess, harm }).collect();
            self.out.roundings.extend(parts);
            if has_power && self.has_shifted && self.definition.parameters.is_some() {
                let cause = "the last digits of a shift cannot be analysed";
                self.errors.at(&self.definition.name, cause);
            }
        }
        if !integer.is_wide() {
            return;
        }
        let mut verbatim = self.out.verbatim();
        // The rounding of x itself is seen by its enclosure, so of a gentle line only the constant counts.
        let (value, weight) = match verbatim.constant_slope(integer.value) {
            Some(slope) if slope.abs() <= 2.0 => (verbatim.at_zero(integer.value), 2.0),
            _ => (integer.value, if has_power { POWER_ERROR } else { 1.0 }),
        };
        let [limit, zero, one] = verbatim.constants([-EXACT_BELOW / weight, 0.0, 1.0]);
        let room = verbatim.form(&form!(Abs(u) + v), &[value, limit]);
        let mut excess = verbatim.select(room, zero, one);
        if let Some(test) = integer.unless {
            excess = verbatim.select(test, zero, excess);
        }
        excess = self.unescaped(excess, true);
        excess = self.guarded(excess, 0..self.path.len(), true);
        let mut verbatim = self.out.verbatim();
        for (depth, &(count, _)) in self.loops.iter().enumerate().rev() {
            if verbatim.loops(excess) >> depth & 1 == 1 {
                excess =
                    verbatim.node(Node::Loop { fold: Fold::Sum, depth: depth as u32, count, body: excess });
            }
        }
        // What is left of a loop is a variable that it carries, and such a loop is not kept.
        if excess != zero && verbatim.loops(excess) == 0 {
            self.out.roundings.push(Rounding { excess, harm });
        }
    }

    /// The node by which a quotient is rounded.
    pub fn step_of(&self, quotient: SourceId) -> Option<Id> {
        let graph = &self.out.graph;
        let parts =
            graph.below_while(&[quotient.id()], |id| matches!(graph[id], Node::Binary(Binary::Mul, ..)));
        parts.into_iter().rfind(|&id| matches!(graph[id], Node::Unary(Unary::Floor, _)))
    }
}
