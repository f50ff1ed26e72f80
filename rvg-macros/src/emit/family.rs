//! The standard shape of a family, and its tables.

use super::code::Code;
use super::words::{argument, local, number};
use super::{Names, constants};
use crate::check::Interpreted;
use crate::ir::Node;
use crate::model::{Family, Model};
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rvg_runtime::{Model as _, Variable};
use rvg_runtime::{ShortArray, family::Tabulated};

/// `impl Standard` for the hidden type.
pub fn standard(
    definition: &Definition,
    model: &Model,
    names: &Names,
    family: &Family,
    tables: &Tabulated,
) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, x, shape) = (names, local("x"), argument("shape"));
    let (h, variable) = family
        .surface
        .as_ref()
        .map_or((family.h, Variable::Plain), |surface| (surface.drawn, surface.variable));
    let graph = &model.lowered.graph;
    let inputs = graph.below(&[h]).into_iter().filter_map(|id| {
        let axis = definition.ranges().iter().position(|range| graph[id] == Node::Parameter(range.place))?;
        Some((id, quote!(#shape[#axis])))
    });
    let mut code = Code::new(&model.lowered, inputs, &[h]);
    let (statements, value) = (code.statements(&[h]), code.lifted(h));
    let spec = constants::fixed_spec(Interpreted::standard(model, family, &[]).spec());
    let family = constant(definition, &spec, tables, variable, family.moves);
    quote! {
        impl #bounded __rvg::family::Standard for #ty #generics {
            const NAME: &'static str = RVG_ABOUT.name;
            const FAMILY: __rvg::family::Family = #family;
            #[inline]
            fn standard<RvgReal: __rvg::Real>(#x: RvgReal, #shape: [f64; 2]) -> RvgReal { let _ = (#x, #shape); #statements #value }
        }
    }
}

/// The function that places the arguments in the family, if they belong to it.
pub fn member(definition: &Definition, names: &Names, body: &TokenStream) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, signature) =
        (names, names.lending_signature(definition));
    quote! {
        impl #bounded #ty #generics {
            #[inline(always)]
            fn member(#signature) -> ::core::result::Result<::core::option::Option<__rvg::family::Member>, __rvg::Error> { #body }
        }
    }
}

/// A type that is only a standard shape, for laws to draw from.
pub fn shape(
    runtime: &TokenStream,
    definition: &Definition,
    model: &Model,
    tables: &Tabulated,
) -> TokenStream {
    let (Definition { attributes, visibility, name, .. }, x, h) = (definition, local("x"), model.derived.h);
    let mut code = Code::new(&model.lowered, [], &[h]);
    let (statements, value, label) = (code.statements(&[h]), code.lifted(h), name.to_string());
    let spec = constants::fixed_spec(Interpreted::new(model, &[]).spec());
    let family = constant(definition, &spec, tables, Variable::Plain, [false; 2]);
    quote! {
        #(#attributes)*
        #visibility struct #name;

        const _: () = {
            use #runtime as __rvg;
            impl __rvg::family::Standard for #name {
                const NAME: &'static str = #label;
                const FAMILY: __rvg::family::Family = #family;
                #[inline]
                fn standard<RvgReal: __rvg::Real>(#x: RvgReal, _: [f64; 2]) -> RvgReal { #statements #value }
            }
        };
    }
}

/// The runtime's `Family`.
fn constant(
    definition: &Definition,
    spec: &TokenStream,
    tables: &Tabulated,
    variable: Variable,
    moves: [bool; 2],
) -> TokenStream {
    let (baked, variable) = (constants::baked(&tables.plan), format_ident!("{}", format!("{variable:?}")));
    let axes = definition.ranges().iter().map(|range| {
        let ends = range.ends.mapped(number);
        quote!(__rvg::family::Axis::new([#(#ends),*]))
    });
    let is_stepped = definition.keys.is_discrete;
    let ([spread, reach], index) = ([tables.spread, tables.reach].mapped(number), tables.index);
    quote!({
        let rvg_baked: __rvg::Baked = #baked;
        __rvg::family::Family {
            spec: &const { #spec }, words: rvg_baked.0, summary: rvg_baked.1, index: #index,
            axes: &const { [#(#axes),*] }, variable: __rvg::Variable::#variable, is_stepped: #is_stepped,
            moves: [#(#moves),*], spread: #spread, reach: #reach,
        }
    })
}
