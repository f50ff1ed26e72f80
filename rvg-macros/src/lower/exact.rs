//! Integers with all of their digits, for the operations on which those beyond a float's have a bearing.

use super::output::{Call, argument_name};
use crate::ir::{Binary, Graph, Node, Plain};
use crate::source::SourceId;
use crate::syntax::IntegerType;
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use rvg_runtime::{Operation, Primitive, Whole};
use std::collections::BTreeSet;
use syn::Ident;

/// Exact code repeats its operands, so it is kept to this many operations.
const MOST_STEPS: usize = 64;

/// An integer as code that computes in integers.
#[derive(Clone)]
pub struct Exact {
    /// An expression of the type `Whole`.
    code: TokenStream,
    /// The nodes that the code reads, each by its `input_name`. They are free of x.
    inputs: BTreeSet<SourceId>,
    /// Its value, if it is made of literals.
    known: Option<Whole>,
    steps: usize,
}

fn input_name(id: SourceId) -> Ident {
    format_ident!("rvg_input_{}", id.id().0, span = Span::mixed_site())
}

impl Exact {
    fn reading(code: TokenStream, inputs: impl IntoIterator<Item = SourceId>) -> Self {
        Self { code, inputs: inputs.into_iter().collect(), known: None, steps: 0 }
    }

    pub fn literal(value: i128) -> Self {
        Self { known: Some(value.whole()), ..Self::named(&quote!(#value)) }
    }

    /// A parameter or a constant, which may be read any number of times.
    pub fn named(code: &TokenStream) -> Self {
        Self::reading(quote!(__rvg::Primitive::whole(#code)), [])
    }

    /// The user's own `code`, which has given `value` for `arguments`.
    pub fn of_call(code: &TokenStream, value: SourceId, arguments: &[SourceId]) -> Self {
        let (result, inputs) = (input_name(value), arguments.iter().map(|&id| input_name(id)));
        let names = (0..arguments.len()).map(argument_name);
        let code = quote!(__rvg::Whole::of_call(#result, || { #(let #names = #inputs;)* #code }));
        Self::reading(code, arguments.iter().copied().chain([value]))
    }

    /// A `field` of the row at a position in some data.
    pub fn of_element(data: &TokenStream, field: &TokenStream, position: SourceId) -> Self {
        let (input, row) = (input_name(position), Ident::new("rvg_row", Span::mixed_site()));
        Self::reading(quote!(__rvg::Whole::of_row(&#data[..], #input, |#row| (*#row) #field)), [position])
    }

    /// An integer that was computed as a float, which is exact unless it is wide.
    pub fn of_rounded(graph: &Graph, value: SourceId) -> Option<Self> {
        if let Some(constant) = graph.value(value) {
            return Whole::of_rounded(constant).to_f64().is_finite().then(|| Self::literal(constant as i128));
        }
        let input = input_name(value);
        (!graph.on_x(value)).then(|| Self::reading(quote!(__rvg::Whole::of_rounded(#input)), [value]))
    }

    /// `real as ty`.
    pub fn of_cast(graph: &Graph, real: SourceId, ty: IntegerType) -> Option<Self> {
        let input = input_name(real);
        let whole = match graph.value(real) {
            Some(constant) => Self::literal(constant as i128),
            None if graph.on_x(real) => return None,
            None => Self::reading(quote!(__rvg::Primitive::whole(#input as i128)), [real]),
        };
        let most = i128::MAX >> (127 + u32::from(ty.signed)).saturating_sub(ty.bits.into());
        let raised = whole.apply(Operation::Max, &Self::literal(if ty.signed { !most } else { 0 }))?;
        raised.apply(Operation::Min, &Self::literal(most))
    }

    /// `if test < 0 { below } else { otherwise }`.
    pub fn select(graph: &Graph, test: SourceId, below: Self, otherwise: Self) -> Option<Self> {
        if let Some(constant) = graph.value(test) {
            return Some(if constant < 0.0 { below } else { otherwise });
        }
        let (input, a, b) = (input_name(test), &below.code, &otherwise.code);
        let code = quote!((if #input < 0.0 { #a } else { #b }));
        let mut both = below.joined(&otherwise, code, None).filter(|_| !graph.on_x(test))?;
        both.inputs.insert(test);
        Some(both)
    }

    pub fn apply(&self, operation: Operation, other: &Self) -> Option<Self> {
        let (variant, a, b) = (format_ident!("{operation:?}"), &self.code, &other.code);
        let known = self.known.zip(other.known).map(|(a, b)| a.apply(operation, b));
        self.joined(other, quote!(#a.apply(__rvg::Operation::#variant, #b)), known)
    }

    fn joined(&self, other: &Self, code: TokenStream, known: Option<Whole>) -> Option<Self> {
        let steps = self.steps + other.steps + 1;
        (steps <= MOST_STEPS).then(|| Self { code, inputs: &self.inputs | &other.inputs, known, steps })
    }
}

impl super::Lowering<'_> {
    /// `value`, computed in integers wherever it is computed for real.
    pub fn exactly(&mut self, value: SourceId, exact: &Exact) -> SourceId {
        let precise = match exact.known {
            Some(known) => self.out.verbatim().constant(known.to_f64()),
            // A baked sampler runs no code.
            None if self.definition.parameters.is_none() => return value,
            None => {
                let (code, inputs) = (&exact.code, exact.inputs.iter().map(|&id| input_name(id)));
                let names = (0..exact.inputs.len()).map(argument_name);
                let code = quote!({ #(let #inputs = #names;)* #code.to_f64() });
                let (call, always) = (self.out.call(Call::refining(code)), self.out.verbatim().constant(1.0));
                let arguments = [always].into_iter().chain(exact.inputs.iter().copied()).collect();
                self.out.verbatim().node(Node::Call(call, arguments))
            }
        };
        self.out.verbatim().binary(Binary::Plain(Plain::Either), value, precise)
    }
}
