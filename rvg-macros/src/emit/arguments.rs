//! How generated code holds the arguments of a sampler, and the checks that it makes of them.

use super::code::Code;
use super::words::{local, number, slice_name};
use crate::ir::{Id, Node};
use crate::lower::{Lowered, Precondition, Slice, Storage};
use crate::model::{Clause, Model};
use crate::order::sort;
use crate::syntax::{Definition, Kind, Parameter, mentions};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

/// Gives each parameter its name again, from the `tuple` of them all. What cannot be copied is lent.
pub fn named(parameters: &[Parameter], tuple: &TokenStream) -> TokenStream {
    let bind = |(place, parameter): (usize, &Parameter)| {
        let (name, place, borrow) =
            (&parameter.name, syn::Index::from(place), parameter.is_lent().then(|| quote!(&)));
        quote!(let #name = #borrow #tuple.#place; let _ = &#name;)
    };
    parameters.iter().enumerate().map(bind).collect()
}

/// The names of the slices that a sampler keeps.
pub fn borrowed(lowered: &Lowered) -> Vec<syn::Ident> {
    let slices = lowered.slices.iter().enumerate();
    slices
        .filter(|(_, slice)| matches!(slice.storage, Storage::Borrowed))
        .map(|(i, _)| slice_name(i))
        .collect()
}

/// Gives a column its name.
pub fn column(place: usize, slice: &Slice) -> TokenStream {
    let (name, row, code) = (slice_name(place), local("row"), &slice.code);
    let rows = match &slice.storage {
        Storage::Borrowed => return quote!(let #name: &[f64] = #code;),
        Storage::Remade => {
            let (kept, made) = (slice_name(place - 1), local("made"));
            return quote! {
                let #made;
                let #name: &[f64] = if #kept.is_empty() { #made = #code; &#made } else { #kept };
                let _ = #name;
            };
        }
        Storage::Count => quote!(&#code[..], |_| f64::NAN),
        Storage::Column(field) => quote!(&#code[..], |#row| __rvg::Primitive::real((*#row) #field)),
    };
    quote!(let #name = __rvg::rows::column(#rows); let _ = #name;)
}

/// The columns that formulas read, with their places.
fn read_columns(lowered: &Lowered) -> impl Iterator<Item = (usize, &Slice)> {
    let is_remade =
        |place: usize| matches!(lowered.slices.get(place), Some(Slice { storage: Storage::Remade, .. }));
    lowered.slices.iter().enumerate().filter(move |&(place, _)| !is_remade(place + 1))
}

/// The places of those that hold numbers.
pub fn numeric_columns(lowered: &Lowered) -> impl Iterator<Item = usize> {
    read_columns(lowered)
        .filter(|(_, slice)| !matches!(slice.storage, Storage::Count))
        .map(|(place, _)| place)
}

/// How many numbers the data has.
pub fn size(lowered: &Lowered) -> TokenStream {
    let data = read_columns(lowered).map(|(place, _)| slice_name(place));
    quote!(0 #(+ __rvg::rows::Rows::count(#data))*)
}

pub fn as_number(parameter: &Parameter) -> TokenStream {
    let name = &parameter.name;
    match parameter.kind {
        Kind::Real => quote!(#name),
        Kind::Data | Kind::Other => number(f64::NAN),
        Kind::Single | Kind::Integer(_) | Kind::Bool => quote!(__rvg::Primitive::real(#name)),
    }
}

/// The code of a function that takes the arguments, checks them and computes `roots`.
pub fn code<'a>(definition: &Definition, model: &'a Model, roots: &[Id]) -> Code<'a> {
    code_of(definition, &model.lowered, &model.given.clauses, roots)
}

/// The same for a definition that has no `Model`.
pub fn code_of<'a>(
    definition: &Definition,
    lowered: &'a Lowered,
    clauses: &[Clause],
    roots: &[Id],
) -> Code<'a> {
    let graph = &lowered.graph;
    let required = clauses.iter().filter_map(|clause| clause.indicator);
    let checked = lowered.preconditions.iter().flat_map(Precondition::nodes).chain(required);
    let inputs = graph.ids().filter_map(|id| match graph[id] {
        Node::Parameter(place) => Some((id, as_number(definition.parameters().get(place)?))),
        _ => None,
    });
    Code::new(lowered, inputs, &roots.iter().copied().chain(checked).collect::<Vec<_>>())
}

pub fn numbers(definition: &Definition) -> impl Iterator<Item = &Parameter> {
    definition.parameters().iter().filter(|parameter| parameter.kind.is_number())
}

/// Statements, and then an expression for whether a clause of `require` holds, if its numbers are not NaN.
pub fn holds(definition: &Definition, clause: &Clause, nodes: &mut Code) -> [TokenStream; 2] {
    match clause.indicator {
        Some(id) => [nodes.statements(&[id]), nodes.get(id).into_iter().chain(quote!(> 0.0)).collect()],
        None => [TokenStream::new(), definition.with_lent_parameters(clause.written.to_token_stream())],
    }
}

/// `require` first, since its message is the user's own, and then NaN.
pub fn checks(definition: &Definition, model: &Model, nodes: &mut Code) -> TokenStream {
    checks_of(definition, &model.lowered, &model.given.clauses, nodes)
}

/// The same for a definition that has no `Model`.
pub fn checks_of(
    definition: &Definition,
    lowered: &Lowered,
    clauses: &[Clause],
    nodes: &mut Code,
) -> TokenStream {
    let (check, mut code) = (local("check"), TokenStream::new());
    for clause in clauses {
        let named = numbers(definition)
            .filter(|parameter| mentions(clause.written.to_token_stream(), &parameter.name));
        let (labels, values): (Vec<_>, Vec<_>) =
            named.map(|parameter| (parameter.name.unraw().to_string(), as_number(parameter))).unzip();
        let (text, [statements, holds]) =
            (super::text::source(&clause.written), holds(definition, clause, nodes));
        let defined = clause.indicator.map(|_| quote!(#(&& !f64::is_nan(#values))*));
        code.extend(quote!(#statements #check.require(#holds #defined, &__rvg::Clause { text: #text, names: &[#(#labels),*] }, &[#(#values),*])?;));
    }
    for parameter in numbers(definition) {
        let (label, value) = (parameter.name.unraw().to_string(), as_number(parameter));
        code.extend(quote!(#check.number(#label, #value)?;));
    }
    for (place, slice) in lowered.slices.iter().enumerate() {
        let (name, label, column) = (slice_name(place), &slice.label, column(place, slice));
        code.extend(column);
        if numeric_columns(lowered).any(|numeric| numeric == place) {
            code.extend(quote!(#check.data(#label, #name)?;));
        }
    }
    code.into_iter().chain(preconditions(lowered, nodes, &quote!(?))).collect()
}

/// Counts come first, so that no loop runs before its length is known to be sane. `exit` follows the result of each check.
pub fn preconditions(lowered: &Lowered, code: &mut Code, exit: &TokenStream) -> TokenStream {
    let check = local("check");
    let mut ordered: Vec<&Precondition> = lowered.preconditions.iter().collect();
    sort(&mut ordered, |a, b| {
        !matches!(a, Precondition::Indices { .. }) && matches!(b, Precondition::Indices { .. })
    });
    let mut checks = TokenStream::new();
    for precondition in ordered {
        checks.extend(code.statements(&precondition.nodes()));
        let values = precondition.nodes().into_iter().map(|id| code.get(id));
        checks.extend(match precondition {
            Precondition::Lengths(labels, _) => {
                let count = |id: &Id| match lowered.graph[*id] {
                    Node::Length(place) => Some(slice_name(place)),
                    _ => None,
                };
                let whole: Option<Vec<_>> = precondition.nodes().iter().map(count).collect();
                let hint = whole.map(|data| quote!(__rvg::rows::are_alike(#(#data),*);));
                quote!(#check.lengths([#(#labels),*], [#(#values),*]) #exit; #hint)
            }
            Precondition::Indices { label, .. } => quote!(#check.indices(#label, #(#values),*) #exit;),
            Precondition::Knots(table, _) => {
                let knots = super::tables::knots(lowered, *table, &values.collect::<Vec<_>>());
                quote!(#check.knots(#knots) #exit;)
            }
            Precondition::Grid(grid, _) => {
                let grid = super::tables::grid(lowered, *grid, &values.collect::<Vec<_>>());
                quote!(#grid.check().map_err(|rvg_bad| #check.blame(__rvg::Fault::Grid(rvg_bad))) #exit;)
            }
            Precondition::Terms(_) => {
                let size = size(lowered);
                quote!(#check.terms(#(#values)*, #size) #exit;)
            }
        });
    }
    checks
}
