//! Sums and products over a sequence.

use crate::errors::fail;
use crate::eval::Constants;
use crate::ir::{Binary, Fold, Node};
use crate::lower::control::flow::Exit;
use crate::lower::control::loops::MOST_UNROLLED;
use crate::lower::value::{Integer, Number, Sequence, Value};
use crate::lower::{Lowering, Precondition};
use crate::source::{SourceId, Verbatim};
use quote::ToTokens;
use rvg_runtime::Interval;
use std::rc::Rc;
use syn::ExprMethodCall;

const MOST_NESTED_LOOPS: usize = 4;

impl<'a> Lowering<'a> {
    /// How many rounds a loop has, if it is to be written out.
    pub fn fixed_count(&self, sequence: &Sequence<'a>) -> Option<usize> {
        let graph = &self.out.graph;
        // A constant with a NaN in it is not folded, though a comparison may have put that behind it.
        let unfolded =
            || self.definition.parameters.is_none().then(|| Constants::new(graph, &[]).get(sequence.count));
        graph
            .value(sequence.count)
            .or_else(unfolded)
            .filter(|&count| count <= MOST_UNROLLED)
            .map(|count| count as usize)
    }

    /// Lowers one round of a loop that is not written out, and gives the loop's depth too.
    pub fn in_loop<T>(
        &mut self,
        count: SourceId,
        source: &dyn ToTokens,
        round: impl FnOnce(&mut Self, SourceId) -> syn::Result<T>,
    ) -> syn::Result<(u32, T)> {
        if self.definition.parameters.is_none() || self.loops.len() == MOST_NESTED_LOOPS {
            let limits = format!(
                "{MOST_UNROLLED} terms without parentheses after the name, and {MOST_NESTED_LOOPS} nested loops"
            );
            return fail(source, format!("this loop is too large: the limits are {limits}"));
        }
        let is_of_data = self.reads_inner_lists || matches!(self.out.graph[count], Node::Length(_));
        if !is_of_data && self.out.graph.loops(count) == 0 {
            self.out.preconditions.push(Precondition::Terms(count));
        }
        let depth = self.loops.len() as u32;
        let position = self.out.verbatim().node(Node::Index(depth));
        self.loops.push((count, self.path.len()));
        let result = round(self, position);
        self.loops.pop();
        result.map(|result| (depth, result))
    }

    /// The items of an iterator with no filter, as a `Vec`. A long one stays the iterator, once one round has shown that
    /// its closures can be lowered, and so assign to nothing outside them.
    pub fn collected(&mut self, sequence: Rc<Sequence<'a>>, source: &dyn ToTokens) -> syn::Result<Value<'a>> {
        if let Some(count) = self.fixed_count(&sequence) {
            let positions: Vec<SourceId> =
                (0..count).map(|i| self.out.verbatim().constant(i as f64)).collect();
            let items = positions.into_iter().map(|position| self.item(&sequence, position, source));
            return items.collect::<syn::Result<_>>().map(|items| self.list(items));
        }
        self.in_loop(sequence.count, source, |lowering, position| {
            lowering.item(&sequence, position, source)
        })?;
        Ok(Value::Sequence(sequence))
    }

    /// `sum`, `product` or `count`.
    pub fn reduce(
        &mut self,
        fold: Fold,
        sequence: &Sequence<'a>,
        call: &ExprMethodCall,
    ) -> syn::Result<Value<'a>> {
        let source = &call.method;
        let term = |lowering: &mut Self, position: SourceId| {
            if !sequence.is_filtered() {
                let item = lowering.item(sequence, position, source)?;
                return lowering.number_from(item, source);
            }
            let neutral = lowering.whole_constant((fold == Fold::Product).into());
            let cell = lowering.new_cell(Value::Number(neutral));
            let result = lowering.catching(Exit::Continue, None, source, |lowering| {
                let item = match lowering.item(sequence, position, source)? {
                    Value::Never => return Ok(Value::Never),
                    _ if source == "count" => Value::Number(lowering.whole_constant(1)),
                    item => lowering.settle(item)?,
                };
                lowering.cells[cell] = Rc::new(item);
                Ok(Value::Unit)
            });
            let term = (*lowering.cells.remove(cell)).clone();
            result.and_then(|_| lowering.number_from(term, source))
        };
        if let Some(count) = self.fixed_count(sequence) {
            let positions: Vec<SourceId> =
                (0..count).map(|i| self.out.verbatim().constant(i as f64)).collect();
            let terms = positions
                .into_iter()
                .map(|position| term(self, position))
                .collect::<syn::Result<Vec<Number>>>()?;
            let op = if fold == Fold::Sum { Binary::Add } else { Binary::Mul };
            return Ok(self.joined(&terms, |graph, terms| graph.join(op, terms)));
        }
        let (count, (depth, body)) = (sequence.count, self.in_loop(sequence.count, source, term)?);
        Ok(self.joined(&[body], |graph, body| graph.node(Node::Loop { fold, depth, count, body: body[0] })))
    }

    /// A sum or a product, which is an integer if its terms are.
    fn joined(
        &mut self,
        terms: &[Number],
        join: impl Fn(&mut Verbatim, &[SourceId]) -> SourceId,
    ) -> Value<'a> {
        let graph = &mut self.out.verbatim();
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
}
