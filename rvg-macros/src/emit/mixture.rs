//! The functions that make a pass over the parts of a mixture, and a choice among weights.

use super::code::Code;
use super::words::{local, slice_name};
use super::{Names, arguments, law};
use crate::ir::{Graph, Id, Node};
use crate::laws::{Height, Mixture, Part};
use crate::model::Model;
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// The types of its laws, each once.
fn types(runtime: &TokenStream, mixture: &Mixture) -> Vec<TokenStream> {
    let mut seen = HashSet::new();
    let all = mixture.parts.iter().map(|part| law::type_of(runtime, &part.law.algorithm));
    all.filter(|ty| seen.insert(ty.to_string())).collect()
}

/// The type that can hold any of its laws.
pub fn part_type(runtime: &TokenStream, mixture: &Mixture) -> TokenStream {
    let either =
        |other: TokenStream, first: TokenStream| quote!(#runtime::laws::mixture::Either<#first, #other>);
    types(runtime, mixture).into_iter().rev().reduce(either).unwrap_or_default()
}

/// A `law` of a part as that type.
fn as_part(mixture: &Mixture, part: &Part, law: &TokenStream) -> TokenStream {
    let (runtime, either) = (quote!(__rvg), quote!(__rvg::laws::mixture::Either));
    let (all, own) = (types(&runtime, mixture), law::type_of(&runtime, &part.law.algorithm).to_string());
    let place = all.iter().position(|ty| ty.to_string() == own).unwrap_or(0);
    let inner = if place + 1 < all.len() { quote!(#either::First(#law)) } else { law.clone() };
    (0..place).fold(inner, |inner, _| quote!(#either::Other(#inner)))
}

/// What code under `roots` needs from outside it, if it computes the nodes that vary.
fn inputs(graph: &Graph, roots: &[Id], varies: &dyn Fn(Id) -> bool) -> Vec<Id> {
    let is_input = |&id: &Id| !varies(id) && graph.loops(id) == 0 && graph.value(id).is_none();
    graph.below_while(roots, |id| varies(id) || graph.loops(id) != 0).into_iter().filter(is_input).collect()
}

/// Some nodes that are computed for each row.
struct Row<'a> {
    model: &'a Model,
    row: Id,
    roots: Vec<Id>,
    varying: HashSet<Id>,
}

impl<'a> Row<'a> {
    fn new(model: &'a Model, row: Id, roots: Vec<Id>) -> Self {
        let (graph, mut varying) = (&model.lowered.graph, HashSet::from([row]));
        for id in graph.below(&roots) {
            varying.extend(graph[id].children().iter().any(|child| varying.contains(child)).then_some(id));
        }
        Self { model, row, roots, varying }
    }

    /// What is computed before the rows.
    fn inputs(&self) -> Vec<Id> {
        inputs(&self.model.lowered.graph, &self.roots, &|id| self.varying.contains(&id))
    }

    /// The code of the row with this `number`, which as a `usize` is `index`.
    fn code(&self, outer: &Code, number: &TokenStream, index: &TokenStream) -> (Code<'a>, TokenStream) {
        let element = |&id: &Id| match self.model.lowered.graph[id] {
            Node::Element(slice, at) if at == self.row => Some((id, slice_name(slice))),
            _ => None,
        };
        let elements = self.varying.iter().filter_map(element);
        let elements = elements.map(|(id, data)| (id, quote!(__rvg::rows::Rows::nth(#data, #index))));
        let given = self.inputs().into_iter().map(|id| (id, outer.get(id)));
        let own = (self.row, quote!(__rvg::Primitive::real(#number)));
        let mut code = Code::new(&self.model.lowered, given.chain(elements).chain([own]), &self.roots);
        let statements = code.statements(&self.roots);
        (code, statements)
    }
}

/// What the term of a part needs that is free of x.
fn constants(graph: &Graph, height: Height) -> Vec<Id> {
    match height {
        Height::AtShift(height) => vec![height],
        Height::Formula(term) => inputs(graph, &[term], &|id| graph.on_x(id)),
    }
}

fn area(model: &Model, height: Height, code: &Code) -> TokenStream {
    match height {
        Height::AtShift(height) => {
            Some(code.get(height)).map(|height| quote!(area_under(#height))).unwrap_or_default()
        }
        Height::Formula(term) => {
            let given = constants(code.graph, height).into_iter().map(|id| (id, code.get(id)));
            let (mut code, x) = (Code::new(&model.lowered, given, &[term]), local("x"));
            let (statements, term) = (code.statements(&[term]), code.lifted(term));
            quote!(area({ type RvgReal = __rvg::Interval; |#x: RvgReal| { let _ = #x; #statements #term } }))
        }
    }
}

pub fn parts(definition: &Definition, model: &Model, names: &Names, mixture: &Mixture) -> TokenStream {
    let (graph, [gatherer, index, found]) =
        (&model.lowered.graph, ["gatherer", "row_number", "part"].map(local));
    let of_part =
        |part: &Part| [law::roots(&part.law), vec![part.weight], constants(graph, part.height)].concat();
    let rows: Vec<Row> =
        mixture.parts.iter().map(|part| Row::new(model, mixture.row, of_part(part))).collect();
    let counts = mixture.parts.iter().filter_map(|part| part.rows);
    let (outer, start) = law::start(
        definition,
        model,
        names,
        &rows.iter().flat_map(Row::inputs).chain(counts).collect::<Vec<_>>(),
    );
    let passes = mixture.parts.iter().zip(&rows).map(|(part, row)| {
        let (code, statements) = row.code(&outer, &quote!(#index), &quote!(#index));
        let (served, weight) = (law::if_served(&part.law, &code, &[]), code.get(part.weight));
        let (area, held) = (area(model, part.height, &code), as_part(mixture, part, &quote!(#found)));
        let step = quote!({
            #statements
            let #found = #served?;
            #gatherer.take(__rvg::laws::mixture::mass(#weight, #found.#area)?, #held);
        });
        match part.rows.map(|count| (&graph[count], outer.get(count))) {
            Some((&Node::Length(slice), _)) => Some(slice_name(slice)).map_or(
                quote!(),
                |data| quote!(for #index in 0..__rvg::rows::Rows::count(#data) { let _ = #index; #step }),
            ),
            Some((_, count)) => quote!(for #index in 0..#count as usize { let _ = #index; #step }),
            None => step,
        }
    });
    let (Names { model: ty, generics, bounded, .. }, signature) =
        (names, names.lending_signature(definition));
    let (part, support) = (part_type(&quote!(__rvg), mixture), outer.all(&model.given.support));
    quote! {
        impl #bounded #ty #generics {
            #[inline(always)]
            fn parts(#gatherer: &mut impl __rvg::laws::mixture::Gatherer<#part>, #signature) -> ::core::option::Option<[f64; 2]> {
                #start
                #(#passes)*
                ::core::option::Option::Some([#(#support),*])
            }
        }
    }
}

/// `mass` is that of the integer `row`.
pub fn choice(definition: &Definition, model: &Model, names: &Names, [row, mass]: [Id; 2]) -> TokenStream {
    let (row, [rng, k]) = (Row::new(model, row, vec![mass]), ["rng", "k"].map(local));
    let (outer, start) = law::start(definition, model, names, &row.inputs());
    let (code, statements) = row.code(&outer, &quote!(#k), &quote!(__rvg::laws::as_index(#k)));
    let (Names { model: ty, generics, bounded, output, .. }, signature) =
        (names, names.lending_signature(definition));
    let (support, size, mass) =
        (outer.all(&model.given.support), arguments::size(&model.lowered), code.get(mass));
    // The optimiser then knows that every index is in range.
    let extent = match model.spanned_slice().map(slice_name) {
        Some(data) => quote!({ let _ = [#(#support),*]; (0, __rvg::rows::Rows::count(#data)) }),
        None => quote!(__rvg::laws::extent([#(#support),*], #size)?),
    };
    quote! {
        impl #bounded #ty #generics {
            #[inline(always)]
            fn choice<RvgRng: __rvg::Rng + ?::core::marker::Sized>(#rng: &mut RvgRng, #signature) -> ::core::option::Option<#output> {
                #start
                __rvg::laws::choose(#extent, |#k| { #statements #mass }, #rng)
            }
        }
    }
}
