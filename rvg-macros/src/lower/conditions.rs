//! Comparisons and `if`.

use super::Lowering;
use super::exact::Exact;
use super::value::{Condition, Integer, Number, Scope, Value};
use crate::errors::fail;
use crate::graph::Id;
use rvg_runtime::{Interval, Operation};
use syn::{BinOp, Expr, ExprBinary, ExprIf};

const MOST_COMPARISONS: usize = 200;

impl<'a> Lowering<'a> {
    pub(super) fn condition(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Condition> {
        match self.value(expr, scope)? {
            Value::Condition(condition) => Ok(condition),
            Value::Poison => Ok(Condition::always(&mut self.out.graph, true)),
            Value::Foreign(foreign) => Ok(Condition::Negative(self.foreign_test(foreign))),
            _ => fail(expr, "expected a condition, such as `x < 1.0`"),
        }
    }

    /// `a < b`, of two counts or indices.
    pub(super) fn fewer(&mut self, a: Id, b: Id) -> Condition {
        Condition::Negative(self.out.graph.sub(a, b))
    }

    /// A test that is below zero where `a < b`, if neither is NaN.
    fn below(&mut self, a: &Number, b: &Number) -> Id {
        let difference = self.operate(Operation::Sub, a, b);
        let test = self.as_in_rust(&difference);
        // Integers that step with x can be equal over a stretch, where an enclosure would never clear zero.
        let steps = difference.certain().is_some() && self.out.graph.on_x(test);
        if steps { self.out.graph.shift(test, 0.5) } else { test }
    }

    /// `a < b`, or with `or_equal` `a <= b`. Both are false of NaN.
    pub(super) fn less(&mut self, a: &Number, b: &Number, or_equal: bool) -> Condition {
        let test = if or_equal { self.below(b, a) } else { self.below(a, b) };
        let condition = if or_equal { Condition::Negative(test).not() } else { Condition::Negative(test) };
        // A test that is free of x is evaluated as typed, where NaN is not below zero.
        if !or_equal && !self.out.graph.on_x(test) {
            return condition;
        }
        let mut typed = self.out.graph.typed();
        let [a, b] =
            [a, b].map(|number| if number.certain().is_some() { None } else { typed.is_nan(number.real) });
        condition.unless_flawed(self.out.graph.either_flaw(a, b))
    }

    pub(super) fn comparison(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> Condition {
        let (a, b) = (self.operand(&binary.left, scope), self.operand(&binary.right, scope));
        match binary.op {
            BinOp::Lt(_) | BinOp::Le(_) => self.less(&a, &b, matches!(binary.op, BinOp::Le(_))),
            BinOp::Gt(_) | BinOp::Ge(_) => self.less(&b, &a, matches!(binary.op, BinOp::Ge(_))),
            op => {
                let equal = self.less(&b, &a, true).and(self.less(&a, &b, true));
                if matches!(op, BinOp::Eq(_)) { equal } else { equal.not() }
            }
        }
    }

    /// `range.contains(&x)`.
    pub(super) fn contains(
        &mut self,
        range: &'a syn::ExprRange,
        x: &'a Expr,
        scope: &Scope<'a>,
    ) -> Condition {
        let (x, mut inside) = (self.operand(x, scope), Condition::always(&mut self.out.graph, true));
        if let Some(start) = &range.start {
            let start = self.operand(start, scope);
            inside = self.less(&start, &x, true);
        }
        if let Some(end) = &range.end {
            let end = self.operand(end, scope);
            inside = inside.and(self.less(&x, &end, matches!(range.limits, syn::RangeLimits::Closed(_))));
        }
        inside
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
            Value::Foreign(foreign) => Ok(Value::Number(self.foreign_number(foreign))),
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
            (yes, no) => {
                let (yes, no) = (self.number_from(yes, &source.then_branch)?, self.number_from(no, source)?);
                let graph = &mut self.out.graph;
                let integer = yes.integer.zip(no.integer).map(|(m, n)| Integer {
                    value: condition.choose(graph, m.value, n.value),
                    unless: graph.either_flaw(m.unless, n.unless),
                    bounds: Interval::new(m.bounds.lo.min(n.bounds.lo), m.bounds.hi.max(n.bounds.hi)),
                    exact: m.digits(graph).zip(n.digits(graph)).and_then(|(yes, no)| {
                        let [holds, fails] = [-1.0, 1.0].map(|sign| graph.constant(sign));
                        let test = condition.choose(graph, holds, fails);
                        Exact::select(graph, test, yes, no)
                    }),
                });
                Ok(Value::Number(Number { real: condition.choose(graph, yes.real, no.real), integer }))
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
