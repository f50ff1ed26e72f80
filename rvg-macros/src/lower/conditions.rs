//! Comparisons and `if`.

use super::Lowering;
use super::value::{Condition, Scope, Value};
use crate::errors::fail;
use crate::graph::Id;
use syn::{BinOp, Expr, ExprBinary, ExprIf};

const MOST_COMPARISONS: usize = 200;

impl<'a> Lowering<'a> {
    pub(super) fn condition(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Condition> {
        match self.value(expr, scope)? {
            Value::Condition(condition) => Ok(condition),
            Value::Poison => Ok(Condition::always(&mut self.out.graph, true)),
            Value::Foreign(foreign) => {
                let indicator = self.foreign_number(foreign, true)?;
                Ok(Condition::Negative(self.out.graph.neg(indicator)))
            }
            _ => fail(expr, "expected a condition, such as `x < 1.0`"),
        }
    }

    pub(super) fn less(&mut self, a: Id, b: Id) -> Condition {
        Condition::Negative(self.out.graph.sub(a, b))
    }

    pub(super) fn comparison(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> Condition {
        let (left, right) = (self.operand(&binary.left, scope), self.operand(&binary.right, scope));
        let literal = |(real, _): (Id, _)| self.out.graph.value(real).is_some();
        let as_integers = left.1.zip(right.1).filter(|_| !(literal(left) && literal(right)));
        let (a, b) = as_integers.unwrap_or((left.0, right.0));
        match binary.op {
            BinOp::Lt(_) => self.less(a, b),
            BinOp::Gt(_) => self.less(b, a),
            BinOp::Le(_) => self.less(b, a).not(),
            BinOp::Ge(_) => self.less(a, b).not(),
            op => {
                let equal = self.less(a, b).not().and(self.less(b, a).not());
                if matches!(op, BinOp::Eq(_)) { equal } else { equal.not() }
            }
        }
    }

    /// Lowers something that is only evaluated where `condition` holds.
    fn given<T>(&mut self, condition: &Condition, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(condition.clone());
        let result = lower(self);
        self.path.pop();
        result
    }

    pub(super) fn logical(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> syn::Result<Condition> {
        // a || b is !(!a && !b).
        let turn = |condition: Condition| {
            if matches!(binary.op, BinOp::Or(_)) { condition.not() } else { condition }
        };
        let left = turn(self.condition(&binary.left, scope)?);
        let right = turn(self.given(&left, |lowering| lowering.condition(&binary.right, scope))?);
        if left.size() + right.size() > MOST_COMPARISONS {
            return fail(
                binary.op,
                format!("this condition is too large: the limit is {MOST_COMPARISONS} comparisons"),
            );
        }
        Ok(turn(left.and(right)))
    }

    pub(super) fn branch(&mut self, branch: &'a ExprIf, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let condition = self.condition(&branch.cond, scope)?;
        let yes = self.given(&condition, |lowering| {
            lowering.block(&branch.then_branch, scope).and_then(|value| lowering.settle(value))
        })?;
        let Some((_, otherwise)) = &branch.else_branch else {
            return fail(branch, "an `if` needs an `else`; a density is `0.0` where it has no mass");
        };
        let no = self.given(&condition.clone().not(), |lowering| {
            lowering.value(otherwise, scope).and_then(|value| lowering.settle(value))
        })?;
        self.choose(&condition, yes, no, branch)
    }

    /// Turns the user's code in a branch into numbers while the branch's condition still guards it.
    fn settle(&mut self, value: Value<'a>) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        match value {
            Value::Foreign(foreign) => self.foreign_number(foreign, false).map(Value::real),
            Value::Tuple(items) => items
                .iter()
                .map(|item| self.settle(item.clone()))
                .collect::<syn::Result<_>>()
                .map(Value::Tuple),
            value => Ok(value),
        }
    }

    fn choose(
        &mut self,
        condition: &Condition,
        yes: Value<'a>,
        no: Value<'a>,
        source: &ExprIf,
    ) -> syn::Result<Value<'a>> {
        self.spend(&source.if_token)?;
        match (yes, no) {
            (Value::Tuple(yes), Value::Tuple(no)) if yes.len() == no.len() => {
                let pairs = yes.iter().cloned().zip(no.iter().cloned());
                pairs
                    .map(|(yes, no)| self.choose(condition, yes, no, source))
                    .collect::<syn::Result<_>>()
                    .map(Value::Tuple)
            }
            (Value::Number { real: a, integer: Some(m) }, Value::Number { real: b, integer: Some(n) }) => {
                let graph = &mut self.out.graph;
                let integer = Some(condition.choose(graph, m, n)).filter(|&id| !graph.on_x(id));
                Ok(Value::Number { real: condition.choose(graph, a, b), integer })
            }
            (yes, no) => {
                let (yes, no) = (self.number_from(yes, &source.then_branch)?, self.number_from(no, source)?);
                Ok(Value::real(condition.choose(&mut self.out.graph, yes, no)))
            }
        }
    }

    /// `value` where the conditions of `path[from..to]` hold, and 0 elsewhere. Those on x are taken to hold
    /// unless `with_x`.
    pub(super) fn guarded(&mut self, mut value: Id, conditions: std::ops::Range<usize>, with_x: bool) -> Id {
        let graph = &mut self.out.graph;
        let zero = graph.constant(0.0);
        for condition in self.path[conditions].iter().rev() {
            let indicator = condition.indicator(graph);
            if with_x || !graph.on_x(indicator) {
                value = condition.choose(graph, value, zero);
            }
        }
        value
    }
}
