//! A statement without x that cannot be lowered is run by the compiler, after the earlier ones of its block.

use super::opaque::{Mark, with_its_lets};
use crate::lower::Lowering;
use crate::lower::value::{Foreign, Scope, Value};
use crate::syntax::{assigned, words};
use quote::{ToTokens, quote};
use std::rc::Rc;
use syn::Stmt;
use syn::ext::IdentExt;

fn spellings(code: &dyn ToTokens) -> Vec<String> {
    words(code.to_token_stream()).iter().map(|word| word.ident.unraw().to_string()).collect()
}

/// The statements of a block that x has no bearing on.
struct Free<'s> {
    statements: Vec<&'s Stmt>,
    /// The names that the others set.
    spoilt: Vec<String>,
}

impl<'s> Free<'s> {
    /// Nothing unless the last is one of them. `scope` is the one that they begin in.
    fn among(all: &'s [Stmt], scope: &Scope) -> Option<Self> {
        let (mut statements, mut spoilt, mut is_free) = (Vec::new(), Vec::new(), false);
        for statement in all.iter().filter(|statement| !matches!(statement, Stmt::Item(_))) {
            is_free = with_its_lets(statement, scope).is_some()
                && spellings(statement).iter().all(|word| !spoilt.contains(word));
            if is_free {
                statements.push(statement);
                continue;
            }
            if let Stmt::Local(local) = statement {
                spoilt.extend(spellings(&local.pat));
            }
            assigned(statement.to_token_stream(), &mut spoilt);
            // Only names can be spoilt.
            spoilt
                .retain(|word| !["let", "mut", "_", "f64", "if", "for", "in", "as"].contains(&word.as_str()));
        }
        is_free.then_some(Self { statements, spoilt })
    }
}

impl<'a> Lowering<'a> {
    /// The result of lowering the last of a block's `statements`. If that failed and it is free of x, each variable
    /// that it may have set becomes the code that computes it. `first` and `before` are the scopes before the first
    /// and the last.
    pub fn or_replayed(
        &mut self,
        (mark, cells): (Mark, Vec<Rc<Value<'a>>>),
        result: syn::Result<Value<'a>>,
        statements: &[Stmt],
        [first, before]: [&Scope<'a>; 2],
        scope: &mut Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let cause = self.failure(&mark, &result).filter(|_| self.may_leave() && !scope.is_plain);
        let (Some(cause), Some(last)) = (cause, statements.last()) else { return result };
        let is_unbound = matches!(last, Stmt::Local(_)) && result.is_err();
        let Some(free) = Free::among(statements, first).filter(|_| !is_unbound) else { return result };
        let (reached, kept) = (self.reached(&free, scope), &free.statements);
        let is_set = |&place: &usize| {
            let local = &scope.locals[place];
            let is_named = matches!(local.value, Value::Cell(_)) && reached.contains(&local.name.spelling);
            place >= before.locals.len() || is_named
        };
        let set: Vec<usize> = (first.locals.len()..scope.locals.len()).filter(is_set).collect();
        let is_hidden = |&place: &usize| {
            scope.locals[place + 1..].iter().any(|later| later.name == scope.locals[place].name)
        };
        let computes = |&place: &usize| {
            let name = &scope.locals[place].ident;
            with_its_lets(&quote!(#(#kept)* #name), first)
        };
        let programs: Option<Vec<_>> = set.iter().map(computes).collect();
        let Some(programs) = programs.filter(|_| !set.is_empty() && !set.iter().any(is_hidden)) else {
            return result;
        };
        self.rewind(mark);
        self.cells = cells;
        for (place, program) in set.into_iter().zip(programs) {
            let (code, name) =
                (self.with_built_ins(&program, first), scope.locals[place].ident.to_token_stream());
            let value = Value::Unread(Foreign::as_written(code, name), cause.clone());
            match &mut Rc::make_mut(&mut scope.locals)[place].value {
                Value::Cell(cell) if place < before.locals.len() => self.cells[*cell] = Rc::new(value),
                Value::Cell(cell) => *cell = self.new_cell(value),
                held => *held = value,
            }
        }
        Ok(Value::Unit)
    }

    /// The names that the last statement may set: its own, and those that a closure or a reference among them holds.
    fn reached(&self, free: &Free, scope: &Scope<'a>) -> Vec<String> {
        let may_borrow = |name: &String| {
            scope.locals.iter().filter(|local| local.name.spelling == *name).any(|local| {
                let value = match local.value {
                    Value::Cell(cell) => &*self.cells[cell],
                    ref value => value,
                };
                !matches!(value, Value::Number(_) | Value::Condition(_))
            })
        };
        let mut statements = free.statements.iter().rev().map(|statement| spellings(statement));
        let mut reached = statements.next().unwrap_or_default();
        for names in statements {
            if names.iter().any(|name| reached.contains(name) && may_borrow(name)) {
                reached.extend(names.into_iter().filter(|name| !free.spoilt.contains(name)));
            }
        }
        reached
    }
}
