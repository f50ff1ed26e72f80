//! Whether the two branches of an `if` meet where it switches, as those of Huber's loss do.

use super::algebra::identical;
use super::{Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

impl Graph {
    /// Whether algebra shows that `below` and `otherwise` are equal wherever `test` is zero.
    pub fn joins(&mut self, test: Id, below: Id, otherwise: Id) -> bool {
        matches!(self[test], Node::Unary(Unary::Seam, _))
            || self.switches(test).is_some_and(|switches| {
                switches.into_iter().all(|values| {
                    let [a, b] = [below, otherwise].mapped(|branch| self.replaced(branch, values.clone()));
                    let finite = |id: Id| self.value(id).is_none_or(f64::is_finite);
                    finite(a) && finite(b) && identical(self, a, b)
                })
            })
    }

    /// For each place where `test` is zero, the values that some nodes have there.
    fn switches(&mut self, test: Id) -> Option<Vec<HashMap<Id, Id>>> {
        let mut terms = self.all_terms(test);
        let varying = terms.swap_remove(terms.iter().position(|term| self.on_x(term.kernel))?);
        let rest = Some(self.sum_of(&terms)).filter(|&rest| !self.on_x(rest))?;
        let level = self.div(rest, varying.weight);
        let level = self.neg(level);
        let Node::Unary(Unary::Abs, inner) = self[varying.kernel] else {
            return Some(vec![HashMap::from([(varying.kernel, level)])]);
        };
        let sides = [1.0, -1.0].mapped(|side| {
            let (value, sign) = (self.scale(side, level), self.unary(Unary::Sign, inner));
            let mut values =
                HashMap::from([(varying.kernel, level), (inner, value), (sign, self.constant(side))]);
            if let Some([slope, constant]) = self.line(inner) {
                let rise = self.sub(value, constant);
                values.insert(self.x(), self.div(rise, slope));
            }
            values
        });
        Some(sides.into())
    }
}
