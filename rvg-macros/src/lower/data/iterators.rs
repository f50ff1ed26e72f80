//! Slices, arrays and ranges, and the adapters of their iterators.

use crate::errors::{choices, fail};
use crate::ir::{Fold, Node, form};
use crate::lower::control::flow::Exit;
use crate::lower::value::{Integer, Items, Number, Scope, Sequence, Value};
use crate::lower::{Lowering, Precondition, bare, unsupported};
use crate::source::SourceId;
use crate::syntax::element_type;
use quote::ToTokens;
use rvg_runtime::{Interval, Operation, ShortArray};
use std::rc::Rc;
use syn::{Expr, ExprIndex, ExprMethodCall, ExprRange, RangeLimits};

const MOST_ADAPTERS: usize = 100;
/// Data is taken to be short enough that no cast of a length or an index to `i32` wraps round.
const COUNTS: Interval = Interval::new(0.0, i32::MAX as f64);

/// Whether it is `collect::<Vec<…>>()`. Another collection may drop or reorder items.
fn collects_a_vec(call: &ExprMethodCall) -> bool {
    let ty = call.turbofish.as_ref().and_then(|types| types.args.first());
    matches!(ty, Some(syn::GenericArgument::Type(ty)) if element_type(ty).is_some())
}

impl<'a> Lowering<'a> {
    pub fn sequence(count: SourceId, label: impl Into<String>, items: Items<'a>) -> Rc<Sequence<'a>> {
        let size = match &items {
            Items::Stepped(inner, ..)
            | Items::Map(inner, ..)
            | Items::Filter(inner, ..)
            | Items::Windows(inner, ..) => inner.size,
            Items::Zip([a, b]) => a.size + b.size,
            _ => 0,
        };
        Rc::new(Sequence { count, label: label.into(), items, size: size + 1 })
    }

    pub fn list(&mut self, items: Vec<Value<'a>>) -> Value<'a> {
        Value::Sequence(Self::sequence(
            self.out.verbatim().constant(items.len() as f64),
            "the array",
            Items::List(items),
        ))
    }

    /// A count or an end of a range.
    pub fn whole_number(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Number> {
        match self.position(expr, scope) {
            number if self.out.graph.on_x(number.real) => unsupported::refuse(
                expr,
                "a count that depends on x",
                "loop over a fixed range, with an `if` inside",
            ),
            number => Ok(number),
        }
    }

    fn position(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Number {
        let number = self.operand(expr, scope);
        if self.out.graph.on_x(number.real) && number.integer.is_none() {
            self.is_mistaken = true;
            self.errors.at(expr, "an index or a count must be an integer; cast it, as in `x as usize`");
        }
        let bounds = number.integer.as_ref().map_or(Interval::ENTIRE, |integer| integer.bounds);
        let exact = number.integer.as_ref().and_then(|integer| integer.exact.clone());
        Number::integer(self.as_in_rust(&number), bounds, exact)
    }

    /// The start and the count of a range, whose end is `default_end` if it has none.
    fn extent(
        &mut self,
        range: &'a ExprRange,
        default_end: Option<SourceId>,
        scope: &Scope<'a>,
    ) -> syn::Result<(Number, SourceId)> {
        let zero = self.whole_constant(0);
        let start = range.start.as_ref().map_or(Ok(zero), |start| self.whole_number(start, scope))?;
        let end = range.end.as_ref().map(|end| self.whole_number(end, scope)).transpose()?;
        let (first, end) = match end {
            // The ends may differ only in digits that a float lacks.
            Some(end) if default_end.is_none() && start.integer.as_ref().is_some_and(Integer::is_wide) => {
                let length = self.operate(Operation::Sub, &end, &start);
                (self.out.verbatim().constant(0.0), self.as_in_rust(&length))
            }
            Some(end) => (start.real, end.real),
            None => match default_end {
                Some(end) => (start.real, end),
                None => return fail(range, "this range needs an end"),
            },
        };
        let end = self
            .out
            .verbatim()
            .offset(end, f64::from(u8::from(matches!(range.limits, RangeLimits::Closed(_)))));
        let count = self.count_between(first, end);
        Ok((start, count))
    }

    pub fn count_between(&mut self, start: SourceId, end: SourceId) -> SourceId {
        let graph = &mut self.out.verbatim();
        let (count, zero) = (graph.operate(Operation::Sub, end, start), graph.constant(0.0));
        if matches!(graph[count], Node::Length(_)) {
            count
        } else {
            graph.operate(Operation::Max, count, zero)
        }
    }

    pub fn range(&mut self, range: &'a ExprRange, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (start, count) = self.extent(range, None, scope)?;
        Ok(Value::Sequence(Self::sequence(count, "the range", Items::Range(start))))
    }

    fn as_sequence(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Option<Rc<Sequence<'a>>>> {
        let value = match self.value(expr, scope)? {
            Value::Foreign(own) => self.foreign_list(&own, expr)?,
            value => value,
        };
        self.sequence_from(value, expr)
    }

    pub fn sequence_from(&mut self, value: Value<'a>, expr: &Expr) -> syn::Result<Option<Rc<Sequence<'a>>>> {
        let value =
            if let Value::Foreign(foreign) = value { self.foreign_slice(&foreign, expr)? } else { value };
        match value {
            Value::Unread(_, cause) => Err(cause),
            Value::Sequence(sequence) => Ok(Some(sequence)),
            Value::Poison => Ok(None),
            _ => fail(expr, "expected a slice, an array or a range"),
        }
    }

    pub fn index(&mut self, index: &'a ExprIndex, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let Some(sequence) = self.as_sequence(&index.expr, scope)? else { return Ok(Value::Poison) };
        if let Expr::Range(range) = bare(&index.index) {
            let (start, count) = self.extent(range, Some(sequence.count), scope)?;
            return Ok(Value::Sequence(Self::sequence(
                count,
                &sequence.label,
                Items::Stepped(sequence.clone(), start.real, 1.0),
            )));
        }
        match self.position(&index.index, scope) {
            position if self.out.graph.on_x(position.real) => self.looked_up(&sequence, &position, index),
            position => {
                // A part of some data could be read beyond its end, where the whole goes on.
                if !matches!(sequence.items, Items::Slice(..) | Items::Own(_) | Items::List(_)) {
                    self.require_in_part(&sequence, position.real, index)?;
                }
                self.item(&sequence, position.real, index)
            }
        }
    }

    /// The item at a position. Where a filter drops it, the round of the enclosing loop is left.
    pub fn item(
        &mut self,
        sequence: &Sequence<'a>,
        position: SourceId,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        match &sequence.items {
            Items::Slice(first, row) => {
                if !self.out.graph.on_x(position) {
                    self.require_in_range(&sequence.label, position, sequence.count);
                }
                Ok(self.row(row, &mut first.clone(), position))
            }
            Items::Own(data) => {
                if !self.out.graph.on_x(position) {
                    self.require_in_range(&sequence.label, position, sequence.count);
                }
                self.own_item(data, position, source)
            }
            Items::List(items) => self.listed(items, position, source),
            Items::Range(start) => {
                let step = match self.out.graph.value(position) {
                    Some(constant) => self.whole_constant(constant as i128),
                    None => Number::integer(position, COUNTS, None),
                };
                Ok(Value::Number(self.operate(Operation::Add, start, &step)))
            }
            Items::Stepped(inner, start, step) => {
                let step = self.out.verbatim().constant(*step);
                let position = self.out.verbatim().exact(&form!(u + v * w), &[*start, step, position]);
                self.item(inner, position, source)
            }
            Items::Zip([a, b]) => {
                Ok(Value::Tuple([self.item(a, position, source)?, self.item(b, position, source)?].into()))
            }
            Items::Map(inner, function, scope) => match self.item(inner, position, source)? {
                Value::Never => Ok(Value::Never),
                item => self.apply_named(function, scope, vec![item]),
            },
            Items::Filter(inner, function, scope) => {
                let item = self.item(inner, position, source)?;
                if matches!(item, Value::Never) {
                    return Ok(item);
                }
                let keeps = self.apply_named(function, scope, vec![item.clone()])?;
                let keeps = self.condition_from(keeps, function)?;
                let skip = |lowering: &mut Self| lowering.escape(Exit::Continue, None, Value::Unit, source);
                let kept = self.either(&keeps, |_| Ok(Value::Unit), skip, source)?;
                Ok(if matches!(kept, Value::Never) { kept } else { item })
            }
            Items::Windows(inner, length, step) => {
                let start = self.out.verbatim().operate(Operation::Mul, *step, position);
                Ok(Value::Sequence(Self::sequence(
                    *length,
                    &inner.label,
                    Items::Stepped(inner.clone(), start, 1.0),
                )))
            }
        }
    }

    /// Adds up `value` over the enclosing loops, wherever their conditions let it be reached.
    fn over_all_iterations(&mut self, mut value: SourceId) -> SourceId {
        let mut conditions = self.path.len();
        value = self.unescaped(value, false);
        for (depth, (count, outer)) in self.loops.clone().into_iter().enumerate().rev() {
            value = self.guarded(value, outer..conditions, false);
            value = self.out.verbatim().tally(depth as u32, count, value);
            conditions = outer;
        }
        self.guarded(value, 0..conditions, false)
    }

    pub fn require_in_range(&mut self, label: &str, position: SourceId, length: SourceId) {
        let equal = |count: SourceId| {
            let links = |check: &Precondition| matches!(check, Precondition::Lengths(_, pair) if *pair == [count, length]);
            count == length || self.out.preconditions.iter().any(links)
        };
        if matches!(self.out.graph[position], Node::Index(depth) if self.loops.get(depth as usize).is_some_and(|&(count, _)| equal(count)))
        {
            return;
        }
        let zero = self.out.verbatim().constant(0.0);
        let missed = self.fewer(position, zero).not().and(self.fewer(position, length)).not();
        let missed = missed.indicator(&mut self.out.verbatim());
        let misses = self.over_all_iterations(missed);
        if !self.out.graph.is(misses, 0.0) {
            // A length that changes from round to round is not told.
            let length = if self.out.graph.loops(length) == 0 {
                length
            } else {
                self.out.verbatim().constant(f64::NAN)
            };
            self.out.preconditions.push(Precondition::Indices { label: label.into(), length, misses });
        }
    }

    fn require_in_part(
        &mut self,
        part: &Sequence<'a>,
        position: SourceId,
        source: &ExprIndex,
    ) -> syn::Result<()> {
        match [position, part.count].mapped(|id| self.out.graph.value(id)) {
            [Some(place), Some(length)] if !(0.0..length).contains(&place) => {
                return fail(
                    source,
                    format!("the index {place} is out of range for a slice of length {length}"),
                );
            }
            [Some(_), Some(_)] => {}
            _ => self.require_in_range(&part.label, position, part.count),
        }
        Ok(())
    }

    fn zip(
        &mut self,
        a: Rc<Sequence<'a>>,
        b: Rc<Sequence<'a>>,
        source: &ExprMethodCall,
    ) -> syn::Result<Rc<Sequence<'a>>> {
        let (is_as_in_rust, graph) = (self.reads_inner_lists, &mut self.out.verbatim());
        let is_part =
            |sequence: &Sequence| !matches!(graph[sequence.count], Node::Length(_) | Node::Constant(_));
        let mut count = a.count;
        if a.count == b.count {
        } else if (is_part(&a) || is_part(&b))
            && (a.label == b.label || graph.loops(a.count) | graph.loops(b.count) != 0)
        {
            // A slice beside its own tail is meant to stop at the shorter.
            count = graph.operate(Operation::Min, a.count, b.count);
        } else if graph.value(a.count).is_some() && graph.value(b.count).is_some() {
            return self.mistake(&source.method, "the two sides of this `zip` have different lengths");
        } else if is_as_in_rust {
            count = graph.operate(Operation::Min, a.count, b.count);
        } else {
            // A branch that is not taken may have any lengths.
            let conditions = self.loops.first().map_or(self.path.len(), |&(_, outer)| outer);
            let lengths = [a.count, b.count].mapped(|length| {
                let length = if self.loops.is_empty() { self.unescaped(length, false) } else { length };
                self.guarded(length, 0..conditions, false)
            });
            self.out.preconditions.push(Precondition::Lengths([a.label.clone(), b.label.clone()], lengths));
            count = if self.out.graph.value(b.count).is_some() { b.count } else { count };
        }
        Ok(Self::sequence(count, a.label.clone(), Items::Zip([a, b])))
    }

    pub fn sequence_method(
        &mut self,
        sequence: Rc<Sequence<'a>>,
        call: &'a ExprMethodCall,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (count, label) = (sequence.count, sequence.label.clone());
        let zero = self.out.verbatim().constant(0.0);
        if sequence.size > MOST_ADAPTERS {
            return fail(
                &call.method,
                format!("this iterator is too large: the limit is {MOST_ADAPTERS} adapters"),
            );
        }
        Ok(Value::Sequence(match (call.method.to_string().as_str(), call.args.first()) {
            ("iter" | "into_iter" | "copied" | "cloned" | "as_slice", None) => sequence,
            ("count", None) if sequence.is_filtered() => return self.reduce(Fold::Sum, &sequence, call),
            ("sum", None) => return self.reduce(Fold::Sum, &sequence, call),
            ("product", None) => return self.reduce(Fold::Product, &sequence, call),
            ("fold", Some(start)) if call.args.len() == 2 => {
                return self.fold(&sequence, [start, &call.args[1]], &call.method, scope);
            }
            ("map", Some(function)) => {
                Self::sequence(count, label, Items::Map(sequence, function, self.frozen(scope)))
            }
            ("filter", Some(function)) => {
                Self::sequence(count, label, Items::Filter(sequence, function, self.frozen(scope)))
            }
            (name, _) if sequence.is_filtered() => {
                return unsupported::refuse(&call.method, &format!("`{name}` after `filter`"), "filter last");
            }
            ("to_vec" | "clone", None) => sequence,
            ("collect", None) if collects_a_vec(call) => return self.collected(sequence, &call.method),
            (name @ ("len" | "count"), None) => {
                if name == "count" && sequence.has_closure() {
                    self.collected(sequence, &call.method)?;
                }
                return Ok(Value::Number(Number::integer(count, COUNTS, None)));
            }
            ("is_empty", None) => return Ok(Value::Condition(self.fewer(zero, count).not())),
            (name @ ("step_by" | "windows" | "chunks_exact"), Some(size)) => {
                let id = self.whole_number(size, scope)?.real;
                let Some(size) = self.out.graph.value(id).filter(|&size| size >= 1.0) else {
                    return unsupported::refuse(
                        size,
                        &format!("this `{name}`"),
                        "give it a positive constant",
                    );
                };
                let one = self.out.verbatim().constant(1.0);
                let (spare, step, items) = match name {
                    "step_by" => (size - 1.0, id, Items::Stepped(sequence, zero, size)),
                    "windows" => (1.0 - size, one, Items::Windows(sequence, id, one)),
                    _ => (0.0, id, Items::Windows(sequence, id, id)),
                };
                let span = self.out.verbatim().offset(count, spare);
                let count = self.out.verbatim().operate(Operation::Div, span, step);
                Self::sequence(self.count_between(zero, count), label, items)
            }
            ("enumerate", None) => Self::sequence(
                count,
                label,
                Items::Zip([Self::sequence(count, "", Items::Range(self.whole_constant(0))), sequence]),
            ),
            ("rev", None) => Self::sequence(
                count,
                label,
                Items::Stepped(sequence, self.out.verbatim().offset(count, -1.0), -1.0),
            ),
            ("zip", Some(other)) => match self.as_sequence(other, scope)? {
                Some(other) if other.is_filtered() => {
                    return unsupported::refuse(&call.method, "`zip` after `filter`", "filter last");
                }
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
                    self.out.verbatim().operate(Operation::Min, count, taken),
                    label,
                    Items::Stepped(sequence, zero, 1.0),
                )
            }
            (name, _) => {
                let known = choices([
                    "zip",
                    "map",
                    "filter",
                    "enumerate",
                    "skip",
                    "take",
                    "sum",
                    "product",
                    "fold",
                    "len",
                ]);
                return unsupported::refuse(
                    &call.method,
                    &format!("this use of `{name}`"),
                    &format!("use {known}"),
                );
            }
        }))
    }
}
