//! Slices, arrays and ranges, and sums and products over them.

use super::value::{Foreign, Integer, Items, Number, Scope, Sequence, Value};
use super::{Lowering, Precondition, Slice, bare};
use crate::errors::{choices, fail};
use crate::graph::{Binary, Fold, Graph, Id, Node};
use quote::{ToTokens, quote};
use rvg_runtime::{Interval, Operation};
use std::rc::Rc;
use syn::{Expr, ExprIndex, ExprMethodCall, ExprRange, RangeLimits};

/// A loop with a constant count up to this is written out, so that the compiler can evaluate it.
const MOST_UNROLLED: f64 = 1000.0;
const MOST_NESTED_LOOPS: usize = 4;
const MOST_ADAPTERS: usize = 100;
/// Data is taken to be short enough that no cast of a length or an index to `i32` wraps round.
const COUNTS: Interval = Interval::new(0.0, i32::MAX as f64);

impl<'a> Lowering<'a> {
    fn sequence(count: Id, label: impl Into<String>, items: Items<'a>) -> Rc<Sequence<'a>> {
        let size = match &items {
            Items::Stepped(inner, ..) | Items::Map(inner, ..) => inner.size,
            Items::Zip([a, b]) => a.size + b.size,
            _ => 0,
        };
        Rc::new(Sequence { count, label: label.into(), items, size: size + 1 })
    }

    pub(super) fn whole_slice(&mut self, slice: usize) -> Value<'a> {
        let count = self.out.graph.intern(Node::Length(slice));
        Value::Sequence(Self::sequence(count, &self.out.slices[slice].label, Items::Slice(slice)))
    }

    /// A constant of the user's that is iterated or indexed is data like any other.
    pub(super) fn foreign_slice(&mut self, Foreign { code, .. }: &Foreign) -> Value<'a> {
        let label = code.to_string().replace(' ', "");
        let slice = self.out.slices.iter().position(|slice| slice.label == label).unwrap_or_else(|| {
            self.out.slices.push(Slice { code: quote!(&#code), label });
            self.out.slices.len() - 1
        });
        self.whole_slice(slice)
    }

    pub(super) fn list(&mut self, items: Vec<Value<'a>>) -> Value<'a> {
        Value::Sequence(Self::sequence(
            self.out.graph.constant(items.len() as f64),
            "the array",
            Items::List(items),
        ))
    }

    fn whole_number(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Number> {
        let number = self.operand(expr, scope);
        if self.out.graph.on_x(number.real) {
            return fail(expr, "an index or a count cannot depend on x");
        }
        let bounds = number.integer.as_ref().map_or(Interval::ENTIRE, |integer| integer.bounds);
        let exact = number.integer.as_ref().and_then(|integer| integer.exact.clone());
        Ok(Number::integer(self.as_in_rust(&number), bounds, exact))
    }

    /// The start and the count of a range, whose end is `default_end` if it has none.
    fn extent(
        &mut self,
        range: &'a ExprRange,
        default_end: Option<Id>,
        scope: &Scope<'a>,
    ) -> syn::Result<(Number, Id)> {
        let zero = self.whole_constant(0);
        let start = range.start.as_ref().map_or(Ok(zero), |start| self.whole_number(start, scope))?;
        let end = range.end.as_ref().map(|end| self.whole_number(end, scope)).transpose()?;
        let (first, end) = match end {
            // The ends may differ only in digits that a float lacks.
            Some(end) if default_end.is_none() && start.integer.as_ref().is_some_and(Integer::is_wide) => {
                let length = self.operate(Operation::Sub, &end, &start);
                (self.out.graph.constant(0.0), self.as_in_rust(&length))
            }
            Some(end) => (start.real, end.real),
            None => match default_end {
                Some(end) => (start.real, end),
                None => return fail(range, "this range needs an end"),
            },
        };
        let end =
            self.out.graph.shift(end, f64::from(u8::from(matches!(range.limits, RangeLimits::Closed(_)))));
        let count = self.count_between(first, end);
        Ok((start, count))
    }

    fn count_between(&mut self, start: Id, end: Id) -> Id {
        let graph = &mut self.out.graph;
        let (count, zero) = (graph.sub(end, start), graph.constant(0.0));
        if matches!(graph[count], Node::Length(_)) { count } else { graph.binary(Binary::Max, count, zero) }
    }

    pub(super) fn range(&mut self, range: &'a ExprRange, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (start, count) = self.extent(range, None, scope)?;
        Ok(Value::Sequence(Self::sequence(count, "the range", Items::Range(start))))
    }

    fn as_sequence(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Option<Rc<Sequence<'a>>>> {
        let value = match self.value(expr, scope)? {
            Value::Foreign(foreign) if foreign.arguments.is_empty() => self.foreign_slice(&foreign),
            value => value,
        };
        match value {
            Value::Sequence(sequence) => Ok(Some(sequence)),
            Value::Poison => Ok(None),
            _ => fail(expr, "expected a slice, an array or a range"),
        }
    }

    pub(super) fn index(&mut self, index: &'a ExprIndex, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let Some(sequence) = self.as_sequence(&index.expr, scope)? else { return Ok(Value::Poison) };
        if let Expr::Range(range) = bare(&index.index) {
            let (start, count) = self.extent(range, Some(sequence.count), scope)?;
            return Ok(Value::Sequence(Self::sequence(
                count,
                &sequence.label,
                Items::Stepped(sequence.clone(), start.real, 1.0),
            )));
        }
        let position = self.whole_number(&index.index, scope)?.real;
        self.item(&sequence, position, index)
    }

    fn item(
        &mut self,
        sequence: &Sequence<'a>,
        position: Id,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        match &sequence.items {
            &Items::Slice(slice) => {
                self.require_in_range(slice, position, sequence.count);
                Ok(Value::real(self.out.graph.intern(Node::Element(slice, position))))
            }
            Items::List(items) => match self.out.graph.whole(position).filter(|&place| place >= 0.0) {
                Some(place) if (place as usize) < items.len() => Ok(items[place as usize].clone()),
                _ => fail(
                    source,
                    "an array that is written out needs constant indices within it; pass data as a `&[f64]`",
                ),
            },
            Items::Range(start) => {
                let step = match self.out.graph.value(position) {
                    Some(constant) => self.whole_constant(constant as i128),
                    None => Number::integer(position, COUNTS, None),
                };
                Ok(Value::Number(self.operate(Operation::Add, start, &step)))
            }
            Items::Stepped(inner, start, step) => {
                let offset = self.out.graph.scale(*step, position);
                let position = self.out.graph.add(*start, offset);
                self.item(inner, position, source)
            }
            Items::Zip([a, b]) => {
                Ok(Value::Tuple([self.item(a, position, source)?, self.item(b, position, source)?].into()))
            }
            Items::Map(inner, function, scope) => {
                let item = self.item(inner, position, source)?;
                self.map_item(function, scope, item)
            }
        }
    }

    /// Adds up `value` over the enclosing loops, wherever their conditions let it be reached.
    fn over_all_iterations(&mut self, mut value: Id) -> Id {
        let mut conditions = self.path.len();
        for (depth, (count, outer)) in self.loops.clone().into_iter().enumerate().rev() {
            value = self.guarded(value, outer..conditions, false);
            value = self.out.graph.tally(depth as u32, count, value);
            conditions = outer;
        }
        self.guarded(value, 0..conditions, false)
    }

    fn require_in_range(&mut self, slice: usize, position: Id, length: Id) {
        let equal = |count: Id| {
            let links = |check: &Precondition| matches!(check, Precondition::Lengths(_, pair) if *pair == [count, length]);
            count == length || self.out.preconditions.iter().any(links)
        };
        if matches!(self.out.graph[position], Node::Index(depth) if self.loops.get(depth as usize).is_some_and(|&(count, _)| equal(count)))
        {
            return;
        }
        let zero = self.out.graph.constant(0.0);
        let missed = self.fewer(position, zero).not().and(self.fewer(position, length)).not();
        let missed = missed.indicator(&mut self.out.graph);
        let misses = self.over_all_iterations(missed);
        self.out.preconditions.push(Precondition::Indices(slice, misses));
    }

    fn zip(
        &mut self,
        a: Rc<Sequence<'a>>,
        b: Rc<Sequence<'a>>,
        source: &ExprMethodCall,
    ) -> syn::Result<Rc<Sequence<'a>>> {
        let graph = &mut self.out.graph;
        let is_part =
            |sequence: &Sequence| !matches!(graph[sequence.count], Node::Length(_) | Node::Constant(_));
        let mut count = a.count;
        if a.count == b.count {
        } else if (is_part(&a) || is_part(&b))
            && (a.label == b.label || graph.loops(a.count) | graph.loops(b.count) != 0)
        {
            // A slice beside its own tail is meant to stop at the shorter.
            count = graph.binary(Binary::Min, a.count, b.count);
        } else if graph.value(a.count).is_some() && graph.value(b.count).is_some() {
            return fail(&source.method, "the two sides of this `zip` have different lengths");
        } else {
            self.out
                .preconditions
                .push(Precondition::Lengths([a.label.clone(), b.label.clone()], [a.count, b.count]));
            count = if graph.value(b.count).is_some() { b.count } else { count };
        }
        Ok(Self::sequence(count, a.label.clone(), Items::Zip([a, b])))
    }

    fn reduce(
        &mut self,
        fold: Fold,
        sequence: &Sequence<'a>,
        source: &ExprMethodCall,
    ) -> syn::Result<Value<'a>> {
        let term = |lowering: &mut Self, position: Id| {
            let item = lowering.item(sequence, position, &source.method)?;
            lowering.number_from(item, &source.method)
        };
        if let Some(count) = self.out.graph.value(sequence.count).filter(|&count| count <= MOST_UNROLLED) {
            let positions: Vec<Id> = (0..count as usize).map(|i| self.out.graph.constant(i as f64)).collect();
            let terms = positions
                .into_iter()
                .map(|position| term(self, position))
                .collect::<syn::Result<Vec<Number>>>()?;
            let op = if fold == Fold::Sum { Binary::Add } else { Binary::Mul };
            return Ok(self.joined(&terms, |graph, terms| graph.typed().join(op, terms)));
        }
        if self.definition.parameters.is_none() || self.loops.len() == MOST_NESTED_LOOPS {
            let limits = format!(
                "{MOST_UNROLLED} terms without parentheses after the name, and {MOST_NESTED_LOOPS} nested loops"
            );
            return fail(&source.method, format!("this loop is too large: the limits are {limits}"));
        }
        if !matches!(self.out.graph[sequence.count], Node::Length(_))
            && self.out.graph.loops(sequence.count) == 0
        {
            self.out.preconditions.push(Precondition::Terms(sequence.count));
        }
        let depth = self.loops.len() as u32;
        let position = self.out.graph.intern(Node::Index(depth));
        self.loops.push((sequence.count, self.path.len()));
        let body = term(self, position);
        self.loops.pop();
        let count = sequence.count;
        Ok(self
            .joined(&[body?], |graph, body| graph.intern(Node::Loop { fold, depth, count, body: body[0] })))
    }

    /// A sum or a product, which is an integer if its terms are.
    fn joined(&mut self, terms: &[Number], join: impl Fn(&mut Graph, &[Id]) -> Id) -> Value<'a> {
        let graph = &mut self.out.graph;
        let integers: Option<Vec<&Integer>> = terms.iter().map(|term| term.integer.as_ref()).collect();
        let integer = integers.map(|integers| Integer {
            value: join(graph, &integers.iter().map(|integer| integer.value).collect::<Vec<_>>()),
            unless: integers.first().and_then(|first| first.unless),
            bounds: Interval::ENTIRE,
            exact: None,
        });
        Value::Number(Number {
            real: join(graph, &terms.iter().map(|term| term.real).collect::<Vec<_>>()),
            integer,
        })
    }

    pub(super) fn sequence_method(
        &mut self,
        sequence: Rc<Sequence<'a>>,
        call: &'a ExprMethodCall,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (count, label) = (sequence.count, sequence.label.clone());
        let zero = self.out.graph.constant(0.0);
        if sequence.size > MOST_ADAPTERS {
            return fail(
                &call.method,
                format!("this iterator is too large: the limit is {MOST_ADAPTERS} adapters"),
            );
        }
        Ok(Value::Sequence(match (call.method.to_string().as_str(), call.args.first()) {
            ("iter" | "into_iter" | "copied" | "cloned", None) => sequence,
            ("len" | "count", None) => return Ok(Value::Number(Number::integer(count, COUNTS, None))),
            ("is_empty", None) => return Ok(Value::Condition(self.fewer(zero, count).not())),
            ("sum", None) => return self.reduce(Fold::Sum, &sequence, call),
            ("product", None) => return self.reduce(Fold::Product, &sequence, call),
            ("map", Some(function)) => {
                Self::sequence(count, label, Items::Map(sequence, function, scope.clone()))
            }
            ("enumerate", None) => Self::sequence(
                count,
                label,
                Items::Zip([Self::sequence(count, "", Items::Range(self.whole_constant(0))), sequence]),
            ),
            ("rev", None) => Self::sequence(
                count,
                label,
                Items::Stepped(sequence, self.out.graph.shift(count, -1.0), -1.0),
            ),
            ("zip", Some(other)) => match self.as_sequence(other, scope)? {
                Some(other) => self.zip(sequence, other, call)?,
                None => return Ok(Value::Poison),
            },
            ("skip", Some(skipped)) => {
                let start = self.whole_number(skipped, scope)?.real;
                Self::sequence(self.count_between(start, count), label, Items::Stepped(sequence, start, 1.0))
            }
            ("take", Some(taken)) => {
                let taken = self.whole_number(taken, scope)?.real;
                Self::sequence(
                    self.out.graph.binary(Binary::Min, count, taken),
                    label,
                    Items::Stepped(sequence, zero, 1.0),
                )
            }
            (name, _) => {
                let advice = match name {
                    "fold" | "reduce" | "for_each" => {
                        "write `.map(…).sum()` or `.map(…).product()`".to_string()
                    }
                    "filter" => "write `.map(|…| if … { … } else { 0.0 })`".to_string(),
                    _ => format!(
                        "use {}",
                        choices(["iter", "zip", "map", "enumerate", "skip", "take", "sum", "product", "len"])
                    ),
                };
                return fail(
                    &call.method,
                    format!("this use of `{name}` is not supported on data; {advice}"),
                );
            }
        }))
    }
}
