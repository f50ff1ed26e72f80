//! `while i < n { …; i += 1; }`, which is a `for` over a range.

use super::loops::assigned_cells;
use crate::ir::{Node, Unary};
use crate::lower::value::{Items, Number, Scope, Value};
use crate::lower::{Lowering, bare, unsupported};
use crate::syntax::{any_token, mentions};
use proc_macro2::TokenTree;
use quote::ToTokens;
use rvg_runtime::{Interval, Operation};
use std::rc::Rc;
use syn::{BinOp, Block, Expr};

/// The variable that a `while` counts with.
pub struct Counter<'a> {
    cell: usize,
    start: Number,
    end: &'a Expr,
    reaches_end: bool,
}

impl<'a> Lowering<'a> {
    /// The counter, if the condition holds an integer below an end that the body leaves alone.
    pub fn counter(
        &self,
        condition: Option<&'a Expr>,
        body: &Block,
        scope: &Scope<'a>,
    ) -> Option<Counter<'a>> {
        let Expr::Binary(test) = bare(condition?) else { return None };
        let (Expr::Path(name), BinOp::Lt(_) | BinOp::Le(_)) = (bare(&test.left), test.op) else {
            return None;
        };
        let &Value::Cell(cell) = scope.get(&scope.name(name.path.get_ident()?))? else { return None };
        let Value::Number(start) = &*self.cells[cell] else { return None };
        let changed = assigned_cells(body, scope);
        let moves_end = scope.locals.iter().any(|local| {
            matches!(local.value, Value::Cell(cell) if changed.contains(&cell))
                && mentions(test.right.to_token_stream(), &local.ident)
        });
        let is_jump = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "break" || word == "continue");
        let counts = start.is_plain_integer() && !self.out.graph.on_x(start.real) && changed.contains(&cell);
        (counts && !moves_end && !any_token(body.to_token_stream(), &is_jump)).then(|| Counter {
            cell,
            start: start.clone(),
            end: &test.right,
            reaches_end: matches!(test.op, BinOp::Le(_)),
        })
    }

    /// The rounds that are left of such a loop.
    pub fn counted(
        &mut self,
        counter: &Counter<'a>,
        body: &'a Block,
        keyword: &dyn ToTokens,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let what = format!("a `{}` that does more than count up in ones", keyword.to_token_stream());
        let refuse = || unsupported::refuse(keyword, &what, "write `for` over a fixed range");
        let (Counter { cell, start, .. }, one) = (counter, self.whole_constant(1));
        let end = self.operand(counter.end, &self.frozen(scope));
        let span = self.operate(Operation::Sub, &end, start);
        let mut length = self.as_in_rust(&span);
        if self.out.graph.on_x(length) {
            return refuse();
        } else if span.certain().is_none() {
            length = self
                .out
                .verbatim()
                .unary(if counter.reaches_end { Unary::Floor } else { Unary::Ceil }, length);
        }
        let (zero, length) = (
            self.out.verbatim().constant(0.0),
            self.out.verbatim().offset(length, u8::from(counter.reaches_end).into()),
        );
        let count = self.count_between(zero, length);
        let range = Self::sequence(count, "the range", Items::Range(start.clone()));
        let mut cells = assigned_cells(body, scope);
        let scope = self.frozen_but(scope, &cells);
        cells.retain(|other| other != cell);
        let result = self.iterate(&range, &cells, None, keyword, &|lowering, item| {
            let place = lowering.number_from(item, keyword)?;
            let next = lowering.operate(Operation::Add, &place, &one);
            lowering.cells[*cell] = Rc::new(Value::Number(place));
            let result = lowering.block(body, &scope)?;
            let steps = matches!(&*lowering.cells[*cell], Value::Number(after) if after.real == next.real);
            if steps { Ok(result) } else { refuse() }
        })?;
        // Without x the compiler can run it once, and then its length has no limit.
        let graph = &self.out.graph;
        let is_free =
            |&cell: &usize| matches!(&*self.cells[cell], Value::Number(total) if !graph.on_x(total.real));
        if self.loops.is_empty() && !matches!(graph[count], Node::Length(_)) && cells.iter().all(is_free) {
            return refuse();
        }
        let rounds = Number::integer(count, Interval::new(0.0, i32::MAX.into()), None);
        self.cells[*cell] = Rc::new(Value::Number(self.operate(Operation::Add, start, &rounds)));
        Ok(result)
    }
}
