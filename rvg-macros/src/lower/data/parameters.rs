//! Parameters and data: their columns, and indexing.

use crate::errors::fail;
use crate::ir::Node;
use crate::lower::exact::Exact;
use crate::lower::output::Storage;
use crate::lower::value::{Condition, Foreign, Form, Integer, Items, Number, Scope, Sequence, Value};
use crate::lower::{Call, Lowering, Slice, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, Parameter, Row, element_type, is_slice_of_reals, mentions, referent};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rvg_runtime::{Interval, Operation, ShortArray};
use syn::ext::IdentExt;
use syn::{Expr, Type};

/// An array parameter up to this length is written out in loops, which may then be recurrences.
const MOST_FIXED: f64 = 32.0;

/// The columns of a parameter: one for each number in a row.
pub fn columns(parameter: &Parameter) -> Vec<Slice> {
    fn add(row: &Row, field: TokenStream, found: &mut Vec<TokenStream>) {
        match row {
            Row::Number(_) => found.push(field),
            Row::Tuple(parts) => (parts.iter().zip((0..).map(syn::Index::from)))
                .for_each(|(part, i)| add(part, quote!(#field.#i), found)),
            Row::Array(parts) => (parts.iter().zip((0..).map(syn::Index::from)))
                .for_each(|(part, i)| add(part, quote!(#field[#i]), found)),
        }
    }
    let (name, mut fields) = (&parameter.name, Vec::new());
    if let Some(row) = element_type(&parameter.ty).and_then(Row::of) {
        add(&row, TokenStream::new(), &mut fields);
    }
    let column = |field: TokenStream| Slice {
        code: name.to_token_stream(),
        label: format!("{}{field}", name.unraw()).replace(' ', ""),
        storage: if is_slice_of_reals(&parameter.ty) { Storage::Borrowed } else { Storage::Column(field) },
    };
    fields.into_iter().map(column).collect()
}

fn is_call(code: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = code.clone().into_iter().collect();
    matches!(&tokens[..], [_, .., TokenTree::Group(last)] if last.delimiter() == Delimiter::Parenthesis)
}

impl<'a> Lowering<'a> {
    pub fn parameter(&mut self, place: usize) -> Value<'a> {
        let parameter = &self.definition.parameters()[place];
        let (id, name) = (self.out.verbatim().node(Node::Parameter(place)), &parameter.name);
        match element_type(&parameter.ty).and_then(Row::of) {
            Some(row) => {
                let first =
                    self.definition.parameters()[..place].iter().map(|earlier| columns(earlier).len()).sum();
                let count = self
                    .fixed_length(&parameter.ty)
                    .unwrap_or_else(|| self.out.verbatim().node(Node::Length(first)));
                Value::Sequence(Self::sequence(count, name.unraw().to_string(), Items::Slice(first, row)))
            }
            None if parameter.kind == Kind::Other => Value::Foreign(Foreign::named(name)),
            None => self.of_kind(parameter.kind, id, Some(Exact::named(&quote!(#name)))),
        }
    }

    fn fixed_length(&mut self, ty: &'a Type) -> Option<SourceId> {
        let Type::Array(array) = referent(ty) else { return None };
        let (mark, scope) = (self.mark(), Scope::of(self.root.level.clone(), true));
        let length = self.whole_number(&array.len, &scope).map(|length| length.real);
        let failed = self.failure(&mark, &length).is_some();
        self.rewind(mark);
        length
            .ok()
            .filter(|&id| !failed && self.out.graph.value(id).is_some_and(|length| length <= MOST_FIXED))
    }

    pub fn of_kind(&mut self, kind: Kind, id: SourceId, exact: Option<Exact>) -> Value<'a> {
        match kind {
            Kind::Integer(ty) => Value::Number(Number::integer(id, ty.bounds(), exact)),
            Kind::Bool => Value::Condition(Condition::Negative(self.out.verbatim().offset(id, -0.5)).not()),
            _ => Value::real(id),
        }
    }

    /// Whether code uses a parameter whose type may be the user's own, or that the sampler may own.
    pub fn uses_own_type(&self, code: &TokenStream) -> bool {
        let is_own =
            |parameter: &&Parameter| !parameter.kind.is_number() && !is_slice_of_reals(&parameter.ty);
        self.definition
            .parameters()
            .iter()
            .filter(is_own)
            .any(|parameter| mentions(code.clone(), &parameter.name))
    }

    /// A constant of the user's that is iterated or indexed is data like any other.
    pub fn foreign_slice(&mut self, foreign: &Foreign, source: &dyn ToTokens) -> syn::Result<Value<'a>> {
        let (code, label) = (&foreign.code, foreign.code.to_string().replace(' ', ""));
        let is_list =
            |parameter: &Parameter| parameter.name == label && element_type(&parameter.ty).is_some();
        if self.is_inner_list(foreign) {
            return Ok(self.inner_list(foreign));
        } else if self.definition.parameters().iter().any(is_list) {
            let slice = self.slice(Slice::counted(code.clone(), format!("the rows of {label}")));
            let count = self.out.verbatim().node(Node::Length(slice));
            return Ok(Value::Sequence(Self::sequence(count, label, Items::Own(foreign.clone()))));
        } else if !self.may_be_data(foreign) {
            return unsupported::refuse(
                source,
                &format!("the data in `{}`", foreign.label()),
                "pass it as a slice",
            );
        }
        let (code, storage, kind) = match foreign.is_constant {
            true => (code.clone(), Storage::Column(TokenStream::new()), Kind::Other),
            false => (quote!(&#code), Storage::Borrowed, Kind::Real),
        };
        let slice = self.slice(Slice { code, label: label.clone(), storage });
        let count = self.out.verbatim().node(Node::Length(slice));
        Ok(Value::Sequence(Self::sequence(count, label, Items::Slice(slice, Row::Number(kind)))))
    }

    fn may_be_data(&self, foreign: &Foreign) -> bool {
        foreign.arguments.is_empty() && foreign.form == Form::Same && !self.uses_own_type(&foreign.code)
    }

    /// The same for data that is only iterated or indexed, which may be a `Vec` or an array that a call makes.
    pub fn foreign_list(&mut self, foreign: &Foreign, source: &dyn ToTokens) -> syn::Result<Value<'a>> {
        if foreign.is_constant || !is_call(&foreign.code) || !self.may_be_data(foreign) {
            return self.foreign_slice(foreign, source);
        }
        // A sampler with any code keeps its parameters, which the call may need.
        self.out.call(Call::refining(foreign.code.clone()));
        let label = foreign.code.to_string().replace(' ', "");
        let [_, slice] = Slice::of_call(&foreign.code, &label).mapped(|slice| self.slice(slice));
        let count = self.out.verbatim().node(Node::Length(slice));
        Ok(Value::Sequence(Self::sequence(count, label, Items::Slice(slice, Row::Number(Kind::Real)))))
    }

    /// The number of a column.
    pub fn slice(&mut self, slice: Slice) -> usize {
        self.out.slices.iter().position(|known| known.label == slice.label).unwrap_or_else(|| {
            self.out.slices.push(slice);
            self.out.slices.len() - 1
        })
    }

    /// If a number is a row of a constant from outside: its column, and the code that reads it.
    pub fn row_of_constant(&self, number: &Number) -> Option<(usize, Foreign)> {
        number.integer.as_ref()?.unless?;
        let Node::Element(slice, position) = self.out.graph[number.real] else { return None };
        Some((slice, Foreign::named(&self.out.slices[slice].code).row(SourceId::adopt(position))))
    }

    /// A value that has fields. A row of a constant from outside is taken for a number until it is used so.
    pub fn with_fields(&mut self, value: Value<'a>) -> Value<'a> {
        let Value::Number(number) = &value else { return value };
        let Some((slice, row)) = self.row_of_constant(number) else { return value };
        let Slice { code, label, .. } = &self.out.slices[slice];
        self.out.slices[slice] = Slice::counted(code.clone(), label.clone());
        Value::Foreign(row)
    }

    /// Refuses a formula that took a row for a number, if another use has shown that it has fields.
    pub fn reads_only_numbers(&self, root: SourceId, source: &dyn ToTokens) -> syn::Result<()> {
        let graph = &self.out.graph;
        let is_mistaken = |node: &Node| matches!(*node, Node::Element(slice, _) if matches!(self.out.slices.get(slice), Some(Slice { storage: Storage::Count, .. })));
        match graph.has(root, &is_mistaken) {
            true => unsupported::refuse(source, "arithmetic on your own type", "use its fields"),
            false => Ok(()),
        }
    }

    /// A row of data, whose columns begin at `next`.
    pub fn row(&mut self, row: &Row, next: &mut usize, position: SourceId) -> Value<'a> {
        let kind = match row {
            Row::Tuple(parts) => {
                return Value::Tuple(parts.iter().map(|part| self.row(part, next, position)).collect());
            }
            Row::Array(parts) => {
                let items = parts.iter().map(|part| self.row(part, next, position)).collect();
                return self.list(items);
            }
            Row::Number(kind) => *kind,
        };
        let (id, Slice { code, storage, .. }) =
            (self.out.verbatim().node(Node::Element(*next, position)), &self.out.slices[*next]);
        *next += 1;
        let exact = match storage {
            Storage::Column(field) if !self.out.graph.on_x(position) => {
                Some(Exact::of_element(code, field, position))
            }
            _ => None,
        };
        if kind != Kind::Other {
            return self.of_kind(kind, id, exact);
        }
        let type_of = self.out.call(Call::refining(quote!(__rvg::Whole::type_of(|| #code[0]))));
        let always = self.out.verbatim().constant(1.0);
        let unless = Some(self.out.verbatim().node(Node::Call(type_of, vec![always])));
        Value::Number(Number {
            real: id,
            integer: Some(Integer { value: id, unless, bounds: Interval::ENTIRE, exact }),
        })
    }

    /// `[item; length]`.
    pub fn repeated(
        &mut self,
        item: &'a Expr,
        length: &'a Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (item, count) = (self.value(item, scope)?, self.whole_number(length, scope)?.real);
        match self.out.graph.value(count) {
            Some(count @ 0.0..=crate::lower::control::loops::MOST_UNROLLED) => {
                Ok(self.list(vec![item; count as usize]))
            }
            _ => unsupported::refuse(length, "an array of this length", "keep it short and constant"),
        }
    }

    /// An item of an array that is written out.
    pub fn listed(
        &mut self,
        items: &[Value<'a>],
        position: SourceId,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        if let Some(place) = self.out.graph.value(position).or(items.is_empty().then_some(0.0)) {
            return match items.get(place as usize).filter(|_| place >= 0.0 && place.fract() == 0.0) {
                Some(item) => Ok(item.clone()),
                None => fail(
                    source,
                    format!("the index {place} is out of range for an array of length {}", items.len()),
                ),
            };
        }
        if !self.out.graph.on_x(position) {
            let length = self.out.verbatim().constant(items.len() as f64);
            self.require_in_range("the array", position, length);
        }
        self.bisected(items, 0, position, source)
    }

    /// An item at a position that depends on x. Where that misses the sequence, its numbers are NaN.
    pub fn looked_up(
        &mut self,
        sequence: &Sequence<'a>,
        position: &Number,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let item = self.item(sequence, position.real, source)?;
        if matches!(&item, Value::Foreign(own) if own.form == Form::Row) {
            return unsupported::refuse(source, "a row of your own type that x chooses", "pass tuples");
        }
        let bounds = position.certain().map_or(Interval::ENTIRE, |integer| integer.bounds);
        let mut inside = Condition::always(&mut self.out.verbatim(), true);
        if bounds.lo < 0.0 {
            inside = self.is_before(position.real, 0).not();
        }
        if self.out.graph.value(sequence.count).is_none_or(|count| bounds.hi >= count) {
            let beyond = self.out.verbatim().operate(Operation::Sub, position.real, sequence.count);
            inside = inside.and(self.is_before(beyond, 0));
        }
        self.undefined_unless(&inside, item, source)
    }

    fn undefined_unless(
        &mut self,
        holds: &Condition,
        value: Value<'a>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let nan = self.out.verbatim().constant(f64::NAN);
        match value {
            Value::Tuple(items) => items
                .iter()
                .map(|item| self.undefined_unless(holds, item.clone(), source))
                .collect::<syn::Result<_>>()
                .map(Value::Tuple),
            Value::Sequence(array) if array.written_out().is_some() => {
                let items = array.written_out().into_iter().flatten();
                let items = items
                    .map(|item| self.undefined_unless(holds, item.clone(), source))
                    .collect::<syn::Result<_>>()?;
                Ok(self.list(items))
            }
            Value::Number(Number { integer: Some(Integer { bounds, .. }), .. }) => {
                self.choose(holds, value, Value::Number(Number::integer(nan, bounds, None)), source)
            }
            value => self.choose(holds, value, Value::real(nan), source),
        }
    }

    /// The half keeps an enclosure of the test clear of zero.
    fn is_before(&mut self, position: SourceId, place: usize) -> Condition {
        Condition::Negative(self.out.verbatim().offset(position, 0.5 - place as f64))
    }

    fn bisected(
        &mut self,
        items: &[Value<'a>],
        first: usize,
        position: SourceId,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        if let [only] = items {
            return Ok(only.clone());
        }
        let (front, back) = items.split_at(items.len() / 2);
        let is_in_front = self.is_before(position, first + front.len());
        let (front, back) = (
            self.bisected(front, first, position, source)?,
            self.bisected(back, first + front.len(), position, source)?,
        );
        self.choose(&is_in_front, front, back, source)
    }
}
