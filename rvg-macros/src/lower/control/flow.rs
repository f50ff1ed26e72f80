//! Branches, `return`, `break` and `continue`. Every way through is lowered, and what they give is then joined.

use crate::errors::fail;
use crate::lower::exact::Exact;
use crate::lower::names::is_variant;
use crate::lower::value::{Condition, Integer, Items, Number, Scope, Value};
use crate::lower::{Lowering, unsupported};
use crate::source::SourceId;
use quote::ToTokens;
use rvg_runtime::{Interval, ShortArray};
use std::rc::Rc;
use syn::{ExprIf, Lifetime};

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Return,
    Break,
    Continue,
}

/// A function, a loop or a round of one, which an `Exit` leaves.
pub struct Target {
    pub exit: Exit,
    label: Option<crate::syntax::Name>,
    /// How many conditions and variables there were when it began.
    conditions: usize,
    cells: usize,
}

/// What one way through gives, and what it leaves in the variables.
struct Outcome<'a> {
    value: Value<'a>,
    cells: Vec<Rc<Value<'a>>>,
}

/// An exit whose target has not ended yet. Of those whose conditions hold, the first is taken.
pub struct Escape<'a> {
    target: usize,
    condition: Condition,
    outcome: Outcome<'a>,
}

impl<'a> Lowering<'a> {
    pub fn branch(&mut self, branch: &'a ExprIf, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (mut inner, cells) = (scope.clone(), self.cells.len());
        let condition = match crate::lower::bare(&branch.cond) {
            syn::Expr::Let(test) => {
                let value = self.value(&test.expr, scope)?;
                self.test(&test.pat, value, &mut inner)?
            }
            condition => self.condition(condition, scope)?,
        };
        let yes = |lowering: &mut Self| match lowering.block(&branch.then_branch, &inner)? {
            Value::Number(_) if branch.else_branch.is_none() => {
                lowering.mistake(branch, "an `if` needs an `else`; a density is `0.0` where it has no mass")
            }
            value => Ok(value),
        };
        let no = |lowering: &mut Self| match &branch.else_branch {
            Some((_, otherwise)) => lowering.value(otherwise, scope),
            None => Ok(Value::Unit),
        };
        let result = self.either(&condition, yes, no, branch);
        self.cells.truncate(cells);
        result
    }

    /// Lowers `yes` where the condition holds, and `no` elsewhere.
    pub fn either(
        &mut self,
        condition: &Condition,
        yes: impl FnOnce(&mut Self) -> syn::Result<Value<'a>>,
        no: impl FnOnce(&mut Self) -> syn::Result<Value<'a>>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        match condition.known(&self.out.graph) {
            Some(true) => return yes(self),
            Some(false) => return no(self),
            None => {}
        }
        let before = self.cells.clone();
        let value = self.given(condition, |lowering| yes(lowering).and_then(|value| lowering.settle(value)));
        let cells = std::mem::replace(&mut self.cells, before);
        let first = Outcome { value: value?, cells };
        let second = self.given(&condition.clone().not(), |lowering| {
            no(lowering).and_then(|value| lowering.settle(value))
        })?;
        self.merge(condition, first, second, source)
    }

    /// Lowers something that an `exit` leaves.
    pub fn catching(
        &mut self,
        exit: Exit,
        label: Option<&Lifetime>,
        source: &dyn ToTokens,
        body: impl FnOnce(&mut Self) -> syn::Result<Value<'a>>,
    ) -> syn::Result<Value<'a>> {
        let (target, earlier, cells) = (self.targets.len(), self.escapes.len(), self.cells.len());
        self.targets.push(Target {
            exit,
            label: label.map(|label| self.root.name(&label.ident)),
            conditions: self.path.len(),
            cells,
        });
        let mut value = body(self);
        if self.escapes[earlier..].iter().any(|escape| escape.target == target) {
            value = value.and_then(|value| self.settle(value));
        }
        self.targets.pop();
        self.cells.truncate(cells);
        let (own, others): (Vec<_>, Vec<_>) =
            self.escapes.split_off(earlier).into_iter().partition(|escape| escape.target == target);
        self.escapes.extend(others);
        // The earlier exits still guard the user's code in what a later one gives.
        let (mut value, remaining) = (value?, self.escapes.len());
        self.escapes.extend(own);
        while self.escapes.len() > remaining
            && let Some(escape) = self.escapes.pop()
        {
            let merged = self.merge(&escape.condition, escape.outcome, value, source);
            value = merged.inspect_err(|_| self.escapes.truncate(remaining))?;
        }
        Ok(value)
    }

    /// `return`, `break` or `continue`, with its value if it has one.
    pub fn exit(
        &mut self,
        exit: Exit,
        label: Option<&Lifetime>,
        value: Option<&'a syn::Expr>,
        source: &dyn ToTokens,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        match value.map_or(Ok(Value::Unit), |value| self.value(value, scope))? {
            Value::Never => Ok(Value::Never),
            value => self.escape(exit, label, value, source),
        }
    }

    /// Leaves the innermost target of this kind, or the one with this label.
    pub fn escape(
        &mut self,
        exit: Exit,
        label: Option<&Lifetime>,
        value: Value<'a>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let label = label.map(|label| self.root.name(&label.ident));
        let fits = |target: &Target| target.exit == exit && (label.is_none() || label == target.label);
        let found = self.targets.iter().rposition(|target| fits(target) || target.exit == Exit::Return);
        let Some(target) = found.filter(|&target| fits(&self.targets[target])) else {
            return unsupported::refuse(source, "this exit", "it needs a closure or a loop around it");
        };
        let value = self.settle(value)?;
        let Target { conditions, cells, .. } = self.targets[target];
        // Exits to inner targets are gone by the time that this one is joined.
        let passed = self
            .escapes
            .iter()
            .filter(|escape| escape.target > target)
            .map(|escape| escape.condition.clone().not());
        let condition = passed.chain(self.path[conditions..].iter().cloned()).reduce(Condition::and);
        let condition = condition.unwrap_or_else(|| Condition::always(&mut self.out.verbatim(), true));
        self.steps += condition.size();
        self.escapes.push(Escape {
            target,
            condition,
            outcome: Outcome { value, cells: self.cells[..cells].to_vec() },
        });
        Ok(Value::Never)
    }

    /// `value` where no exit has been taken, and 0 elsewhere. Those on x are not taken unless `with_x`.
    pub fn unescaped(&mut self, value: SourceId, with_x: bool) -> SourceId {
        let graph = &mut self.out.verbatim();
        self.escapes
            .iter()
            .rev()
            .fold(value, |value, escape| escape.condition.clone().not().guard(graph, value, with_x))
    }

    /// Joins `first`, where the condition holds, with the present variables and `second`.
    fn merge(
        &mut self,
        condition: &Condition,
        first: Outcome<'a>,
        second: Value<'a>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        match (first.value, second) {
            (Value::Never, second) => Ok(second),
            (value, Value::Never) => {
                self.cells = first.cells;
                Ok(value)
            }
            (value, second) => {
                for (cell, yes) in first.cells.into_iter().enumerate() {
                    let no = self.cells[cell].clone();
                    if !Rc::ptr_eq(&yes, &no) {
                        self.cells[cell] =
                            Rc::new(self.choose(condition, (*yes).clone(), (*no).clone(), source)?);
                    }
                }
                self.choose(condition, value, second, source)
            }
        }
    }

    /// Turns the user's code in a branch into numbers while the branch's condition still guards it.
    pub fn settle(&mut self, value: Value<'a>) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        match value {
            Value::Foreign(own) if syn::parse2(own.name.clone()).is_ok_and(|path| is_variant(&path)) => {
                unsupported::refuse(&own.name, "a choice between variants", "choose between numbers")
            }
            Value::Foreign(foreign) | Value::Unread(foreign, _) => {
                Ok(Value::Number(self.foreign_number(foreign)))
            }
            Value::Tuple(items) => items
                .iter()
                .map(|item| self.settle(item.clone()))
                .collect::<syn::Result<_>>()
                .map(Value::Tuple),
            value => Ok(value),
        }
    }

    /// `if condition { yes } else { no }`.
    pub fn choose(
        &mut self,
        condition: &Condition,
        yes: Value<'a>,
        no: Value<'a>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        let pairwise = |lowering: &mut Self, yes: &[Value<'a>], no: &[Value<'a>]| -> syn::Result<Vec<_>> {
            yes.iter()
                .zip(no)
                .map(|(yes, no)| lowering.choose(condition, yes.clone(), no.clone(), source))
                .collect()
        };
        match (yes, no) {
            (Value::Unit, Value::Unit) => Ok(Value::Unit),
            (Value::Unset, _) | (_, Value::Unset) => Ok(Value::Unset),
            (Value::Poison, _) | (_, Value::Poison) => Ok(Value::Poison),
            (Value::Tuple(yes), Value::Tuple(no)) if yes.len() == no.len() => {
                pairwise(self, &yes, &no).map(|items| Value::Tuple(items.into()))
            }
            (Value::Sequence(yes), Value::Sequence(no)) => match (&yes.items, &no.items) {
                (Items::List(yes), Items::List(no)) if yes.len() == no.len() => {
                    pairwise(self, yes, no).map(|items| self.list(items))
                }
                _ => unsupported::refuse(source, "a choice between sequences", "choose between their sums"),
            },
            (Value::Condition(yes), Value::Condition(no)) => {
                let graph = &mut self.out.verbatim();
                let [yes, no] = [yes, no].mapped(|branch| branch.test(graph));
                Ok(Value::Condition(Condition::Negative(condition.choose(graph, yes, no))))
            }
            (Value::Unit, _) | (_, Value::Unit) => {
                fail(source, "one way through this has no value; end each with an expression")
            }
            (yes, no) => {
                // An array or a variable may still hold the user's code.
                let yes = self.given(condition, |lowering| lowering.number_from(yes, source))?;
                let no = self.given(&condition.clone().not(), |lowering| lowering.number_from(no, source))?;
                Ok(Value::Number(self.choose_number(condition, yes, no)))
            }
        }
    }

    fn choose_number(&mut self, condition: &Condition, yes: Number, no: Number) -> Number {
        let graph = &mut self.out.verbatim();
        let integer = yes.integer.zip(no.integer).map(|(m, n)| Integer {
            value: condition.choose(graph, m.value, n.value),
            unless: graph.either_flaw(m.unless, n.unless),
            bounds: Interval::new(m.bounds.lo.min(n.bounds.lo), m.bounds.hi.max(n.bounds.hi)),
            exact: m.digits(graph).zip(n.digits(graph)).and_then(|(yes, no)| {
                let test = condition.test(graph);
                Exact::select(graph, test, yes, no)
            }),
        });
        Number { real: condition.choose(graph, yes.real, no.real), integer }
    }
}
