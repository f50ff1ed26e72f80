//! Blocks, `let` and assignment.

use crate::errors::fail;
use crate::lower::value::{Form, Items, Scope, Value};
use crate::lower::{Lowering, bare, unsupported};
use crate::syntax::element_type;
use quote::{ToTokens, quote};
use rvg_runtime::Operation;
use std::rc::Rc;
use syn::{Block, Expr, ExprBinary, Item, Local, Member, Pat, Stmt};

impl<'a> Lowering<'a> {
    pub fn block(&mut self, block: &'a Block, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (mut scope, mut items, cells) = (scope.clone(), Vec::new(), self.cells.len());
        for statement in &block.stmts {
            match statement {
                Stmt::Item(item @ (Item::Const(_) | Item::Static(_) | Item::Fn(_) | Item::Use(_))) => {
                    items.push(item)
                }
                Stmt::Item(item) => return unsupported::item(item),
                _ => {}
            }
        }
        if !items.is_empty() {
            scope.enter(items);
        }
        let value = self.statements(&block.stmts, &mut scope);
        self.cells.truncate(cells);
        value
    }

    fn statements(&mut self, statements: &'a [Stmt], scope: &mut Scope<'a>) -> syn::Result<Value<'a>> {
        let first = scope.clone();
        for (i, statement) in statements.iter().enumerate() {
            let is_last = i + 1 == statements.len();
            if let (Stmt::Expr(expr, None), true) = (statement, is_last) {
                return self.value(expr, scope);
            }
            let (state, before) = ((self.mark(), self.cells.clone()), scope.clone());
            let result = self.statement(statement, is_last, scope);
            if let Value::Never =
                self.or_replayed(state, result, &statements[..=i], [&first, &before], scope)?
            {
                return Ok(Value::Never);
            }
        }
        Ok(Value::Unit)
    }

    fn statement(
        &mut self,
        statement: &'a Stmt,
        is_last: bool,
        scope: &mut Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let value = match statement {
            Stmt::Local(local) => self.declaration(local, scope)?,
            Stmt::Expr(expr, _) => self.value(expr, scope)?,
            // As in a release build.
            Stmt::Macro(call) if crate::lower::names::tail(&call.mac.path).1.starts_with("debug_assert") => {
                Value::Unit
            }
            Stmt::Macro(call) => return unsupported::macro_call(&call.mac),
            Stmt::Item(_) => Value::Unit,
        };
        match value {
            Value::Never | Value::Unit | Value::Poison => Ok(value),
            Value::Unread(_, cause) => Err(cause),
            Value::Foreign(own) => {
                unsupported::refuse(statement, &format!("the effect of `{}`", own.label()), "leave it out")
            }
            _ => {
                self.is_mistaken |= matches!(value, Value::Number(_)) && is_last;
                fail(statement, "this value is thrown away; remove the `;`, or name it with `let`")
            }
        }
    }

    fn declaration(&mut self, local: &'a Local, scope: &mut Scope<'a>) -> syn::Result<Value<'a>> {
        unsupported::unless_unconditional(&local.attrs)?;
        let value = match &local.init {
            Some(init) if init.diverge.is_some() => {
                return unsupported::refuse(local, "`let … else`", "write an `if`");
            }
            Some(init) => {
                let value = self.initial(&init.expr, &local.pat, scope);
                self.errors.take(value).unwrap_or(Value::Poison)
            }
            None => Value::Unset,
        };
        let value = match (value, &local.pat) {
            (Value::Never, _) => return Ok(Value::Never),
            // The compiler may need the annotation to infer the type.
            (Value::Unread(foreign, cause), Pat::Type(typed)) => {
                let ty = &typed.ty;
                Value::Unread(foreign.wrapped(|code| quote!(::core::convert::identity::<#ty>(#code))), cause)
            }
            (value, _) => value,
        };
        let known = scope.locals.len();
        self.bind(&local.pat, value, scope)?;
        for declared in &mut Rc::make_mut(&mut scope.locals)[known..] {
            declared.source = Some(local).filter(|_| !matches!(declared.value, Value::Cell(_)));
        }
        Ok(Value::Unit)
    }

    /// The value that a `let` is given.
    fn initial(&mut self, expr: &'a Expr, pattern: &Pat, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let is_list = matches!(pattern, Pat::Type(typed) if element_type(&typed.ty).is_some());
        if let Expr::MethodCall(call) = bare(expr)
            && is_list
            && call.method == "collect"
        {
            let (mark, cells) = (self.mark(), self.cells.clone());
            if let Ok(Value::Sequence(items)) = self.value(&call.receiver, scope)
                && !items.is_filtered()
                && let list @ Ok(_) = self.collected(items, &call.method)
                && self.failure(&mark, &list).is_none()
            {
                return list;
            }
            self.rewind(mark);
            self.cells = cells;
        }
        Ok(match (self.value(expr, scope)?, bare(expr), pattern) {
            // The name may be dereferenced or passed on, so the user's code keeps its type.
            (Value::Foreign(own), Expr::Reference(_), Pat::Ident(_) | Pat::Type(_))
                if own.form == Form::Same =>
            {
                Value::Foreign(own.wrapped(|code| quote!((&#code))))
            }
            (value, ..) => value,
        })
    }

    /// A variable that may be assigned to.
    pub fn new_cell(&mut self, value: Value<'a>) -> usize {
        let value = self.stateless(value);
        self.cells.push(Rc::new(value));
        self.cells.len() - 1
    }

    /// The user's code is run anew for each use, so what it gives cannot be changed by a method.
    fn stateless(&mut self, value: Value<'a>) -> Value<'a> {
        match value {
            Value::Foreign(own) => {
                let cause =
                    unsupported::refusal(&own.name, "a variable of your own type", "leave out the `mut`");
                Value::Unread(own, cause)
            }
            Value::Tuple(items) => {
                Value::Tuple(items.iter().map(|item| self.stateless(item.clone())).collect())
            }
            Value::Sequence(array) => match array.written_out() {
                Some(items) => {
                    let items = items.iter().map(|item| self.stateless(item.clone())).collect();
                    self.list(items)
                }
                None => Value::Sequence(array),
            },
            value => value,
        }
    }

    /// The scope with its variables fixed at their present values, except those that are `kept`.
    pub fn frozen_but(&self, scope: &Scope<'a>, kept: &[usize]) -> Scope<'a> {
        let mut frozen = scope.clone();
        for (place, local) in scope.locals.iter().enumerate() {
            if let Value::Cell(cell) = local.value
                && !kept.contains(&cell)
            {
                Rc::make_mut(&mut frozen.locals)[place].value = (*self.cells[cell]).clone();
            }
        }
        frozen
    }

    /// The scope of code that may be run later, or not at all, and so must assign to nothing outside it.
    pub fn frozen(&self, scope: &Scope<'a>) -> Scope<'a> {
        self.frozen_but(scope, &[])
    }

    /// `place = value`.
    pub fn assignment(
        &mut self,
        place: &'a Expr,
        value: &'a Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        match self.value(value, scope)? {
            Value::Never => return Ok(Value::Never),
            value => {
                let value = self.settle(value)?;
                self.store(place, value, scope)?;
            }
        }
        Ok(Value::Unit)
    }

    /// `place += value` and its like. Rust evaluates the value first.
    pub fn update(
        &mut self,
        operation: Operation,
        binary: &'a ExprBinary,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (change, old) = (self.operand(&binary.right, scope), self.operand(&binary.left, scope));
        let new = self.operate(operation, &old, &change);
        self.store(&binary.left, Value::Number(new), scope).map(|()| Value::Unit)
    }

    fn store(&mut self, place: &'a Expr, value: Value<'a>, scope: &Scope<'a>) -> syn::Result<()> {
        let refuse = |source: &dyn ToTokens| {
            let advice = "assign to a variable of this closure that is declared by `let mut`, or to a fixed part of one";
            unsupported::refuse(source, "this assignment", advice)
        };
        match (bare(place), value) {
            (Expr::Infer(_), _) => Ok(()),
            (Expr::Path(path), value) => {
                match path.path.get_ident().and_then(|name| self.local(&scope.name(name), scope)) {
                    Some(&Value::Cell(cell)) => {
                        self.cells[cell] = Rc::new(value);
                        Ok(())
                    }
                    _ => refuse(place),
                }
            }
            (Expr::Tuple(places), Value::Tuple(values)) if places.elems.len() == values.len() => places
                .elems
                .iter()
                .zip(values.iter())
                .try_for_each(|(place, value)| self.store(place, value.clone(), scope)),
            (Expr::Field(field), value) => {
                match (self.value(&field.base, &self.frozen(scope))?, &field.member) {
                    (Value::Tuple(items), Member::Unnamed(part)) if (part.index as usize) < items.len() => {
                        let mut items = items.to_vec();
                        items[part.index as usize] = value;
                        self.store(&field.base, Value::Tuple(items.into()), scope)
                    }
                    _ => refuse(place),
                }
            }
            (Expr::Index(index), value) => {
                let frozen = self.frozen(scope);
                let Value::Sequence(array) = self.value(&index.expr, &frozen)? else { return refuse(place) };
                let position = self.whole_number(&index.index, &frozen)?.real;
                match (&array.items, self.out.graph.whole(position)) {
                    (Items::List(items), Some(position)) if (0.0..items.len() as f64).contains(&position) => {
                        let mut items = items.clone();
                        items[position as usize] = value;
                        let array = self.list(items);
                        self.store(&index.expr, array, scope)
                    }
                    _ => refuse(place),
                }
            }
            _ => refuse(place),
        }
    }
}
