//! Comparisons, and the conditions that are made of them.

use crate::errors::fail;
use crate::lower::foreign::opaque::with_its_lets;
use crate::lower::names::is_variant;
use crate::lower::value::{Condition, Number, Scope, Value};
use crate::lower::{Lowering, bare, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, Parameter, mentions};
use quote::ToTokens;
use rvg_runtime::{Operation, ShortArray};
use syn::{BinOp, Expr, ExprBinary};

const MOST_COMPARISONS: usize = 200;

impl<'a> Lowering<'a> {
    pub fn condition(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Condition> {
        let value = self.value(expr, scope)?;
        self.condition_from(value, expr)
    }

    pub fn condition_from(&mut self, value: Value<'a>, source: &dyn ToTokens) -> syn::Result<Condition> {
        match value {
            Value::Condition(condition) => Ok(condition),
            Value::Poison => Ok(Condition::always(&mut self.out.verbatim(), true)),
            Value::Foreign(foreign) | Value::Unread(foreign, _) => {
                Ok(Condition::Negative(self.foreign_test(foreign)))
            }
            _ => fail(source, "expected a condition, such as `x < 1.0`"),
        }
    }

    /// `a < b`, of two counts or indices.
    pub fn fewer(&mut self, a: SourceId, b: SourceId) -> Condition {
        Condition::Negative(self.out.verbatim().operate(Operation::Sub, a, b))
    }

    /// A test that is below zero where `a < b`, if neither is NaN.
    fn below(&mut self, a: &Number, b: &Number) -> SourceId {
        let difference = self.operate(Operation::Sub, a, b);
        let test = self.as_in_rust(&difference);
        // Integers that step with x can be equal over a stretch, where an enclosure would never clear zero.
        let steps = difference.certain().is_some() && self.out.graph.on_x(test);
        if steps { self.out.verbatim().offset(test, 0.5) } else { test }
    }

    /// `a < b`, or with `or_equal` `a <= b`. Both are false of NaN.
    pub fn less(&mut self, a: &Number, b: &Number, or_equal: bool) -> Condition {
        let test = if or_equal { self.below(b, a) } else { self.below(a, b) };
        let condition = if or_equal { Condition::Negative(test).not() } else { Condition::Negative(test) };
        // A test that is free of x is evaluated as written, where NaN is not below zero.
        if !or_equal && !self.out.graph.on_x(test) {
            return condition;
        }
        let mut verbatim = self.out.verbatim();
        let [a, b] = [a, b]
            .mapped(|number| if number.certain().is_some() { None } else { verbatim.is_nan(number.real) });
        condition.unless_flawed(self.out.verbatim().either_flaw(a, b))
    }

    pub fn equal(&mut self, a: &Number, b: &Number) -> Condition {
        self.less(b, a, true).and(self.less(a, b, true))
    }

    pub fn comparison(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> Condition {
        // Only the compiler knows whether values of the user's types are numbers.
        let is_own = |parameter: &Parameter| {
            parameter.kind == Kind::Other && mentions(binary.to_token_stream(), &parameter.name)
        };
        let may_be_other = !scope.is_plain
            && self.definition.parameters().iter().any(is_own)
            && with_its_lets(binary, scope).is_some();
        let refusal = || unsupported::refusal(binary, "a comparison of your own types", "compare numbers");
        if may_be_other
            || [&binary.left, &binary.right]
                .into_iter()
                .any(|side| matches!(bare(side), Expr::Path(path) if is_variant(&path.path)))
        {
            self.errors.push(refusal());
        }
        let (mut are_own, mut has_own_type) = (true, false);
        let [a, b] = [&binary.left, &binary.right].mapped(|side| {
            let value = self.value(side, scope);
            are_own &= matches!(&value, Ok(Value::Foreign(_)));
            has_own_type |= matches!(&value, Ok(Value::Foreign(own)) if own.is_constant && self.uses_own_type(&own.code) || !own.form.keeps_type());
            let number = value.and_then(|value| self.number_from(value, side));
            self.errors.take(number).unwrap_or_else(|| Number::real(self.out.verbatim().constant(1.0)))
        });
        if are_own && has_own_type && matches!(binary.op, BinOp::Eq(_) | BinOp::Ne(_)) {
            self.errors.push(refusal());
        }
        match binary.op {
            BinOp::Lt(_) | BinOp::Le(_) => self.less(&a, &b, matches!(binary.op, BinOp::Le(_))),
            BinOp::Gt(_) | BinOp::Ge(_) => self.less(&b, &a, matches!(binary.op, BinOp::Ge(_))),
            op => {
                let equal = self.equal(&a, &b);
                if matches!(op, BinOp::Eq(_)) { equal } else { equal.not() }
            }
        }
    }

    /// `range.contains(&x)`.
    pub fn is_within(&mut self, range: &'a syn::ExprRange, x: &Number, scope: &Scope<'a>) -> Condition {
        let mut inside = Condition::always(&mut self.out.verbatim(), true);
        if let Some(start) = &range.start {
            let start = self.operand(start, scope);
            inside = self.less(&start, x, true);
        }
        if let Some(end) = &range.end {
            let end = self.operand(end, scope);
            inside = inside.and(self.less(x, &end, matches!(range.limits, syn::RangeLimits::Closed(_))));
        }
        inside
    }

    /// Lowers something that is only evaluated where `condition` holds.
    pub fn given<T>(&mut self, condition: &Condition, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(condition.clone());
        let result = lower(self);
        self.path.pop();
        result
    }

    pub fn logical(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> syn::Result<Condition> {
        // a || b is !(!a && !b).
        let turn = |condition: Condition| {
            if matches!(binary.op, BinOp::Or(_)) { condition.not() } else { condition }
        };
        let left = turn(self.condition(&binary.left, scope)?);
        if left.known(&self.out.graph) == Some(false) {
            return Ok(turn(left));
        }
        let scope = self.frozen(scope);
        let right = turn(self.given(&left, |lowering| lowering.condition(&binary.right, &scope))?);
        if left.size() + right.size() > MOST_COMPARISONS {
            return fail(
                binary.op,
                format!("this condition is too large: the limit is {MOST_COMPARISONS} comparisons"),
            );
        }
        Ok(turn(left.and(right)))
    }

    /// `value` where the conditions of `path[from..to]` hold, and 0 elsewhere. Those on x are taken to hold
    /// unless `with_x`.
    pub fn guarded(&mut self, value: SourceId, conditions: std::ops::Range<usize>, with_x: bool) -> SourceId {
        let graph = &mut self.out.verbatim();
        self.path[conditions]
            .iter()
            .rev()
            .fold(value, |value, condition| condition.guard(graph, value, with_x))
    }
}
