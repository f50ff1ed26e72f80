//! `for`, `fold` and `while`. A loop of a fixed length is written out. One over data must only add to or multiply
//! its variables, and becomes the same node as a `sum` or a `product`.

use super::flow::Exit;
use crate::ir::{Binary, Fold, Graph, Id, Node, Plain};
use crate::lower::value::{Integer, Number, Scope, Sequence, Value};
use crate::lower::{Lowering, unsupported};
use crate::source::{SourceId, Verbatim};
use crate::syntax::assigned;
use quote::ToTokens;
use rvg_runtime::Interval;
use std::collections::HashMap;
use std::rc::Rc;
use syn::{Block, Expr, ExprForLoop, Label, Lifetime};

/// A loop with a constant count up to this is written out, so that the compiler can evaluate it.
pub const MOST_UNROLLED: f64 = 1000.0;
/// A variable's value from the round before is an `Index` of at least this depth, which no loop has.
const FIRST_CARRIED: u32 = 8;
/// The longest range that `new` admits without data.
const MOST_ROUNDS: f64 = 10_000.0;

fn is_carried(graph: &Graph, id: impl Into<Id>) -> bool {
    graph.loops(id) >> FIRST_CARRIED != 0
}

/// The variables that the body of a loop may assign to.
pub fn assigned_cells(body: &Block, scope: &Scope) -> Vec<usize> {
    let mut names = Vec::new();
    assigned(body.to_token_stream(), &mut names);
    let named = scope.locals.iter().filter(|local| names.contains(&local.name.spelling));
    named.filter_map(|local| if let Value::Cell(cell) = local.value { Some(cell) } else { None }).collect()
}

/// Finds what one round adds to a variable, or multiplies it by.
struct Increment<'g, 'v> {
    graph: &'g mut Verbatim<'v>,
    op: Binary,
    before: SourceId,
    found: HashMap<SourceId, SourceId>,
}

impl Increment<'_, '_> {
    fn of(graph: &mut Verbatim, fold: Fold, before: SourceId, after: SourceId) -> Option<SourceId> {
        let op = if fold == Fold::Product { Binary::Mul } else { Binary::Add };
        Increment { graph, op, before, found: HashMap::new() }.within(after)
    }

    fn within(&mut self, id: SourceId) -> Option<SourceId> {
        let neutral = self.graph.constant(f64::from(u8::from(self.op == Binary::Mul)));
        if id == self.before {
            return Some(neutral);
        } else if let Some(&term) = self.found.get(&id) {
            return Some(term);
        }
        let term = match self.graph.get(id) {
            Node::Binary(op, a, b) if op == self.op => {
                let (running, other) = if is_carried(self.graph, a) { (a, b) } else { (b, a) };
                let so_far = self.within(running)?;
                if so_far == neutral { other } else { self.graph.binary(op, so_far, other) }
            }
            Node::Binary(Binary::Div, running, other) if self.op == Binary::Mul => {
                let so_far = self.within(running)?;
                self.graph.binary(Binary::Div, so_far, other)
            }
            // A plain total of wide integers is rounded, as their `sum` is. Any other may need all of their digits.
            Node::Binary(Binary::Plain(Plain::Either), rounded, _) => {
                self.within(rounded).filter(|&term| matches!(self.graph[term], Node::Element(..)))?
            }
            Node::Select(test, a, b) => {
                let (a, b) = (self.within(a)?, self.within(b)?);
                self.graph.select(test, a, b)
            }
            _ => return None,
        };
        self.found.insert(id, term);
        Some(term).filter(|&term| !is_carried(self.graph, term))
    }
}

/// `start`, with the sum or the product of some terms.
fn started(graph: &mut Verbatim, op: Binary, start: SourceId, total: SourceId) -> SourceId {
    let is_neutral = graph.is(start, f64::from(u8::from(op == Binary::Mul)));
    if is_neutral && graph.on_x(total) { total } else { graph.binary(op, start, total) }
}

/// The last of a variable's values. If each round joined one term to it, they are joined as `sum` joins them.
fn regrouped(graph: &mut Verbatim, history: &[SourceId]) -> Option<SourceId> {
    let Node::Binary(op @ (Binary::Add | Binary::Mul), ..) = graph[*history.last()?] else { return None };
    let term = |pair: &[SourceId]| match graph.get(pair[1]) {
        Node::Binary(own, a, b) if own == op && (a == pair[0] || b == pair[0]) => {
            Some(if a == pair[0] { b } else { a })
        }
        _ => None,
    };
    let terms: Vec<SourceId> = history.windows(2).map(term).collect::<Option<_>>()?;
    terms.iter().any(|&term| graph.on_x(term)).then_some(())?;
    let total = graph.join(op, &terms);
    Some(started(graph, op, history[0], total))
}

impl<'a> Lowering<'a> {
    pub fn for_loop(&mut self, source: &'a ExprForLoop, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let sequence = match self.value(&source.expr, scope)? {
            Value::Foreign(own) if !own.is_constant => {
                return unsupported::refuse(
                    &source.expr,
                    "a loop over what your own code gives",
                    "pass it as a slice",
                );
            }
            value => self.sequence_from(value, &source.expr)?,
        };
        let Some(sequence) = sequence else { return Ok(Value::Poison) };
        let cells = assigned_cells(&source.body, scope);
        let (scope, label) = (self.frozen_but(scope, &cells), source.label.as_ref().map(|label| &label.name));
        self.iterate(&sequence, &cells, label, &source.for_token, &|lowering, item| {
            let mut scope = scope.clone();
            lowering.bind(&source.pat, item, &mut scope)?;
            lowering.block(&source.body, &scope)
        })
    }

    /// `sequence.fold(start, function)`.
    pub fn fold(
        &mut self,
        sequence: &Sequence<'a>,
        [start, function]: [&'a Expr; 2],
        source: &dyn ToTokens,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let start = self.value(start, scope)?;
        let (cell, scope) = (self.new_cell(start), self.frozen(scope));
        let result = self.iterate(sequence, &[cell], None, source, &|lowering, item| {
            let next = lowering.apply_named(function, &scope, vec![(*lowering.cells[cell]).clone(), item])?;
            lowering.cells[cell] = Rc::new(lowering.settle(next)?);
            Ok(Value::Unit)
        });
        let value = (*self.cells[cell]).clone();
        self.cells.truncate(cell);
        result.map(|_| value)
    }

    /// `while` or `loop`, if it takes the same rounds whatever x and the parameters are, or only counts.
    pub fn repeat(
        &mut self,
        condition: Option<&'a Expr>,
        body: &'a Block,
        label: Option<&Label>,
        keyword: &dyn ToTokens,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let label = label.map(|label| &label.name);
        self.catching(Exit::Break, label, keyword, |lowering| {
            let escapes = lowering.escapes.len();
            for _ in 0..=MOST_UNROLLED as usize {
                let holds = condition.map(|condition| lowering.condition(condition, scope)).transpose()?;
                match holds.map(|holds| holds.known(&lowering.out.graph)) {
                    Some(Some(false)) => return Ok(Value::Unit),
                    Some(None) => match lowering.counter(condition, body, scope) {
                        Some(counter) => return lowering.counted(&counter, body, keyword, scope),
                        None => break,
                    },
                    None if lowering.escapes.len() > escapes => break,
                    _ => {}
                }
                if lowering.round(label, keyword, |lowering| lowering.block(body, scope))? {
                    return Ok(Value::Never);
                }
            }
            let what = format!(
                "a `{}` with no fixed number of rounds up to {MOST_UNROLLED}",
                keyword.to_token_stream()
            );
            unsupported::refuse(keyword, &what, "write `for` over a fixed range")
        })
    }

    /// Lowers one round, and says whether it is certain to leave the loop.
    fn round(
        &mut self,
        label: Option<&Lifetime>,
        source: &dyn ToTokens,
        body: impl FnOnce(&mut Self) -> syn::Result<Value<'a>>,
    ) -> syn::Result<bool> {
        match self.catching(Exit::Continue, label, source, body)? {
            Value::Never => Ok(true),
            Value::Unit | Value::Poison => Ok(false),
            Value::Unread(_, cause) => Err(cause),
            _ => unsupported::refuse(source, "a loop whose body has a value", "add the value to a variable"),
        }
    }

    /// Runs `body`, which may assign to `cells`, on each item.
    pub fn iterate(
        &mut self,
        sequence: &Sequence<'a>,
        cells: &[usize],
        label: Option<&Lifetime>,
        source: &dyn ToTokens,
        body: &dyn Fn(&mut Self, Value<'a>) -> syn::Result<Value<'a>>,
    ) -> syn::Result<Value<'a>> {
        let round = |lowering: &mut Self, position: SourceId| {
            lowering.round(label, source, |lowering| match lowering.item(sequence, position, source)? {
                Value::Never => Ok(Value::Never),
                item => body(lowering, item),
            })
        };
        self.catching(Exit::Break, label, source, |lowering| match lowering.fixed_count(sequence) {
            Some(count) => lowering.written_out(count, cells, &round),
            None => lowering.accumulated(sequence.count, cells, source, &round).map(|()| Value::Unit),
        })
    }

    fn written_out(
        &mut self,
        count: usize,
        cells: &[usize],
        round: &dyn Fn(&mut Self, SourceId) -> syn::Result<bool>,
    ) -> syn::Result<Value<'a>> {
        let mut histories = vec![Some(Vec::new()); cells.len()];
        for place in 0..=count {
            for (history, &cell) in histories.iter_mut().zip(cells) {
                match (history.as_mut(), &*self.cells[cell]) {
                    (Some(values), Value::Number(Number { real, integer: None })) => values.push(*real),
                    _ => *history = None,
                }
            }
            let position = self.out.verbatim().constant(place as f64);
            if place < count && round(self, position)? {
                return Ok(Value::Never);
            }
        }
        for (history, &cell) in histories.into_iter().zip(cells) {
            if let Some(total) = history.and_then(|history| regrouped(&mut self.out.verbatim(), &history)) {
                self.cells[cell] = Rc::new(Value::real(total));
            }
        }
        Ok(Value::Unit)
    }

    fn accumulated(
        &mut self,
        count: SourceId,
        cells: &[usize],
        source: &dyn ToTokens,
        round: &dyn Fn(&mut Self, SourceId) -> syn::Result<bool>,
    ) -> syn::Result<()> {
        // `new` would refuse so long a range, which the compiler can still run.
        if self.out.graph.value(count).is_some_and(|count| count > MOST_ROUNDS)
            && self.out.slices.is_empty()
            && self.may_leave()
        {
            let what = format!("a `{}` of over {MOST_ROUNDS} rounds", source.to_token_stream());
            return unsupported::refuse(source, &what, "make it shorter");
        }
        let (carried, escapes, checks) = (self.carried, self.escapes.len(), self.out.preconditions.len());
        let mut states = Vec::new();
        for &cell in cells {
            let start = self.settle((*self.cells[cell]).clone())?;
            let before = self.stand_in(&start);
            self.cells[cell] = Rc::new(before.clone());
            states.push((cell, start, before));
        }
        let result = self.in_loop(count, source, round);
        self.carried = carried;
        let (depth, _) = result?;
        let checked = self.out.preconditions[checks..].iter().flat_map(|check| check.nodes());
        let mut is_sum =
            self.escapes.len() == escapes && !checked.into_iter().any(|id| is_carried(&self.out.graph, id));
        for (cell, start, before) in states {
            let total = self.total(&start, &before, &self.cells[cell].clone(), depth, count);
            is_sum &= total.is_some();
            self.cells[cell] = Rc::new(total.unwrap_or(Value::Poison));
        }
        let what = format!(
            "a `{}` of no fixed length that does more than add or multiply",
            source.to_token_stream()
        );
        if is_sum { Ok(()) } else { unsupported::refuse(source, &what, "give it a fixed length") }
    }

    /// What stands for a variable's value from the round before.
    fn stand_in(&mut self, start: &Value<'a>) -> Value<'a> {
        match start {
            Value::Tuple(items) => Value::Tuple(items.iter().map(|item| self.stand_in(item)).collect()),
            Value::Number(number) if FIRST_CARRIED + self.carried < u32::BITS => {
                let id = self.out.verbatim().node(Node::Index(FIRST_CARRIED + self.carried));
                self.carried += 1;
                let integer = number.integer.as_ref().map(|integer| Integer {
                    value: id,
                    unless: integer.unless,
                    bounds: Interval::ENTIRE,
                    exact: None,
                });
                Value::Number(Number { real: id, integer })
            }
            _ => Value::Unset,
        }
    }

    /// A variable's value after the loop, from those `before` and `after` one round.
    fn total(
        &mut self,
        start: &Value<'a>,
        before: &Value<'a>,
        after: &Value<'a>,
        depth: u32,
        count: SourceId,
    ) -> Option<Value<'a>> {
        let (start, before, after) = match (start, before, after) {
            (Value::Tuple(start), Value::Tuple(before), Value::Tuple(after))
                if start.len() == after.len() =>
            {
                let totals =
                    (0..start.len()).map(|i| self.total(&start[i], &before[i], &after[i], depth, count));
                return totals.collect::<Option<_>>().map(Value::Tuple);
            }
            (Value::Number(start), Value::Number(before), Value::Number(after)) => {
                (start, before.real, after)
            }
            _ => return None,
        };
        let graph = &mut self.out.verbatim();
        let mut total = |start: SourceId, after: SourceId| {
            [(Fold::Sum, Binary::Add), (Fold::Product, Binary::Mul)].into_iter().find_map(|(fold, op)| {
                let body = Increment::of(graph, fold, before, after)?;
                let terms = graph.node(Node::Loop { fold, depth, count, body });
                Some(if after == before { start } else { started(graph, op, start, terms) })
            })
        };
        let integer = match start.integer.as_ref().zip(after.integer.as_ref()) {
            // A quotient of integers is rounded in each round, so it is no product.
            Some((start, after)) => Some(Integer {
                value: total(start.value, after.value)?,
                unless: after.unless,
                bounds: Interval::ENTIRE,
                exact: None,
            }),
            None => None,
        };
        Some(Value::Number(Number { real: total(start.real, after.real)?, integer }))
    }
}
