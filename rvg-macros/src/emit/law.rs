//! The function that makes a standard law of a definition's arguments, and the hooks by which the runtime finds it.

use super::Names;
use super::arguments::{self, as_number, numbers};
use super::code::Code;
use super::words::{local, number};
use crate::ir::{Id, Node};
use crate::laws::{Algorithm, Condition, Field, Law, Test};
use crate::model::Model;
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;

pub fn type_of(runtime: &TokenStream, algorithm: &Algorithm) -> TokenStream {
    let name = format_ident!("{}", algorithm.name);
    let argument = algorithm.fields.iter().find_map(|(_, field)| match field {
        Field::Generic(inner) => Some(type_of(runtime, inner)),
        Field::Numbers(numbers) if algorithm.name == "Straight" => {
            Some(numbers.len()).map(|count| quote!(#count))
        }
        _ => None,
    });
    let arguments = argument.map(|argument| quote!(<#argument>));
    quote!(#runtime::laws::#name #arguments)
}

/// The type of the law, if it serves.
pub fn optional_type(runtime: &TokenStream, law: &Law) -> TokenStream {
    let ty = type_of(runtime, &law.algorithm);
    quote!(::core::option::Option<#ty>)
}

fn value(algorithm: &Algorithm, code: &Code) -> TokenStream {
    let field = |(name, field): &(&str, Field)| {
        let (name, value) = (
            format_ident!("{name}"),
            match field {
                // Adding −0 changes nothing, so the optimiser leaves it out.
                &Field::Number(id) if code.graph.is(id, 0.0) => number(-0.0),
                &Field::Number(id) => code.get(id),
                Field::Numbers(ids) => Some(code.all(ids)).map(|all| quote!([#(#all),*])).unwrap_or_default(),
                Field::Generic(inner) | Field::Law(inner) => value(inner, code),
            },
        );
        quote!(#name: #value)
    };
    let (name, fields) = (format_ident!("{}", algorithm.name), algorithm.fields.iter().map(field));
    if algorithm.fields.is_empty() {
        quote!(__rvg::laws::#name)
    } else {
        quote!(__rvg::laws::#name { #(#fields),* })
    }
}

fn holds(&Condition { test, number, .. }: &Condition, code: &Code) -> TokenStream {
    let number = code.get(number);
    match test {
        Test::Positive => quote!(__rvg::laws::is_moderate(#number)),
        Test::NotNegative => quote!(__rvg::laws::is_size(#number)),
        Test::Finite => quote!(__rvg::laws::is_bounded(#number)),
        Test::Whole => quote!(__rvg::laws::is_whole(#number)),
        Test::InRange => quote!(f64::is_normal(#number)),
    }
}

/// Statements that end the function unless `require` and the preconditions hold. The general routes then say why.
fn checks(definition: &Definition, model: &Model, names: &Names, code: &mut Code) -> TokenStream {
    let (check, label, mut checks) = (local("check"), &names.label, TokenStream::new());
    for clause in &model.given.clauses {
        let [statements, holds] = arguments::holds(definition, clause, code);
        checks.extend(quote!(#statements bool::then_some(#holds, ())?;));
    }
    let columns = model.lowered.slices.iter().enumerate().map(|(place, slice)| {
        let (name, column) = (super::words::slice_name(place), arguments::column(place, slice));
        quote!(#column let _ = #name;)
    });
    let (preconditions, all) = (
        arguments::preconditions(&model.lowered, code, &quote!(.ok()?)),
        definition.parameters().iter().map(|parameter| &parameter.name),
    );
    quote!(let #check = __rvg::Arguments(#label); let _ = (#check, #(&#all),*); #checks #(#columns)* #preconditions)
}

/// The start of a function that gives nothing unless the arguments are sound, and computes `roots` and the support.
pub fn start<'a>(
    definition: &Definition,
    model: &'a Model,
    names: &Names,
    roots: &[Id],
) -> (Code<'a>, TokenStream) {
    let roots = [roots, &model.given.support].concat();
    let mut code = arguments::code(definition, model, &roots);
    let (checks, statements) = (checks(definition, model, names, &mut code), code.statements(&roots));
    let numbers = numbers(definition).map(as_number);
    (code, quote!(#checks #(bool::then_some(!f64::is_nan(#numbers), ())?;)* #statements))
}

/// The function that tests the `margins` of a solved CDF.
pub fn is_solved(definition: &Definition, model: &Model, names: &Names, margins: &[Id]) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, signature) =
        (names, names.lending_signature(definition));
    let (code, start) = start(definition, model, names, margins);
    let margins = code.all(margins);
    quote! {
        impl #bounded #ty #generics {
            #[inline(always)]
            fn proves_solution(#signature) -> ::core::option::Option<()> { #start bool::then_some(true #(& (#margins >= 0.0))*, ()) }
        }
    }
}

/// The nodes that [`if_served`] reads.
pub fn roots(law: &Law) -> Vec<Id> {
    law.algorithm
        .numbers()
        .into_iter()
        .chain(law.conditions.iter().map(|condition| condition.number))
        .collect()
}

/// An expression for the law, if it serves and `others` hold.
pub fn if_served(law: &Law, code: &Code, others: &[TokenStream]) -> TokenStream {
    let (found, value) = (local("law"), value(&law.algorithm, code));
    let conditions = law.conditions.iter().map(|condition| holds(condition, code));
    quote!({ let #found = #value; bool::then_some(#found.is_served() #(& #conditions)* #(& #others)*, #found) })
}

pub fn items(definition: &Definition, model: &Model, names: &Names, law: &Law) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, graph, roots) =
        (names, &model.lowered.graph, roots(law));
    let mut code = arguments::code(definition, model, &roots);
    let (checks, statements) = (checks(definition, model, names, &mut code), code.statements(&roots));
    let is_tested = |place: usize| law.tested.iter().any(|&id| graph[id] == Node::Parameter(place));
    let others = definition
        .parameters()
        .iter()
        .enumerate()
        .filter(|(place, own)| own.kind.is_number() && !is_tested(*place));
    let others: Vec<_> =
        others.map(|(_, own)| as_number(own)).map(|number| quote!(!f64::is_nan(#number))).collect();
    let served = if_served(law, &code, &others);
    let (signature, optional) = (names.lending_signature(definition), optional_type(&quote!(__rvg), law));
    let (text, labels) = (
        model.law_in_words(definition),
        numbers(definition).map(|parameter| parameter.name.unraw().to_string()),
    );
    let shared = model.shared_shape().map(|shape| shared(names, shape));
    let untested = model.is_decisive.then(|| untested(definition, model, names, law));
    quote! {
        static RVG_LAW: __rvg::laws::Description = __rvg::laws::Description { text: #text, names: &[#(#labels),*] };

        impl #bounded #ty #generics {
            #[inline(always)]
            fn law(#signature) -> #optional {
                #checks
                #statements
                #served
            }

            #untested
        }

        #shared
    }
}

/// The function that gives a decisive law for any arguments.
fn untested(definition: &Definition, model: &Model, names: &Names, law: &Law) -> TokenStream {
    let (signature, ty) = (names.lending_signature(definition), type_of(&quote!(__rvg), &law.algorithm));
    let (roots, all) =
        (law.algorithm.numbers(), definition.parameters().iter().map(|parameter| &parameter.name));
    let mut code = arguments::code(definition, model, &roots);
    let (statements, value) = (code.statements(&roots), value(&law.algorithm, &code));
    quote!(#[inline] fn untested_law(#signature) -> #ty { let _ = (#(&#all,)*); #statements #value })
}

/// Makes the definition a family of one of the library's shapes.
fn shared(names: &Names, shape: &str) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, shape, x) =
        (names, format_ident!("{shape}"), local("x"));
    let shape = quote!(<<__rvg::Shapes as __rvg::laws::Shapes>::#shape as __rvg::family::Standard>);
    quote! {
        impl #bounded __rvg::family::Standard for #ty #generics {
            const NAME: &'static str = RVG_ABOUT.name;
            const FAMILY: __rvg::family::Family = #shape::FAMILY;
            #[inline]
            fn standard<RvgReal: __rvg::Real>(#x: RvgReal, _: [f64; 2]) -> RvgReal { #shape::standard(#x, [0.0; 2]) }
        }
    }
}

/// The items of `impl Model` that tell of the law.
pub fn hooks(names: &Names, law: &Law) -> TokenStream {
    let (found, rng, shapes) = (local("law"), local("rng"), &names.shapes);
    let head = quote!(<RvgRng: __rvg::Rng + ?::core::marker::Sized>(&self, #rng: &mut RvgRng));
    let drawn = quote!(self.law.map(|#found| #found.draw::<#shapes, _>(#rng)));
    let without_table = if law.is_discrete() {
        quote! {
            #[inline(never)]
            fn count_without_table #head -> ::core::result::Result<i128, __rvg::Fault> {
                #drawn.unwrap_or(::core::result::Result::Err(__rvg::Fault::NeedsAllocator))
            }
        }
    } else {
        quote! {
            #[inline]
            fn anchor(&self) -> ::core::option::Option<[f64; 2]> { self.law.as_ref().map(__rvg::laws::Placed::anchor) }
            #[inline(never)]
            fn without_table #head -> ::core::result::Result<f64, __rvg::Fault> { __rvg::without_table(self, #drawn, #rng) }
        }
    };
    quote! {
        const HAS_LAW: bool = true;
        #[inline]
        fn is_lawful(&self) -> bool { self.law.is_some() }
        #without_table
    }
}

/// The static that the Poisson law picks from.
pub fn poisson_tables(runtime: &TokenStream) -> TokenStream {
    let words = super::constants::aligned(&format_ident!("POISSON"), &rvg_runtime::poisson_tables());
    quote!(use #runtime as __rvg; #words)
}
