//! Takes each definition through the stages.

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::{Definition, Hygiene, Invocation, may_be_unused, question};
use crate::{check, emit, joint};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::rc::Rc;

/// The path of the runtime, which comes first.
fn runtime(tokens: &mut impl Iterator<Item = TokenTree>) -> TokenStream {
    tokens.take_while(|token| !matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';')).collect()
}

pub fn resolve(input: &TokenStream) -> TokenStream {
    question(&runtime(&mut input.clone().into_iter()), input)
}

/// Takes `[answers] { input }`, or an input alone, in which names that are spelt alike are the same.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.clone().into_iter();
    let (Some(TokenTree::Group(answers)), Some(TokenTree::Group(inner))) = (tokens.next(), tokens.next())
    else {
        return expand_all(input, &Rc::default());
    };
    match Hygiene::answered(answers.stream(), inner.stream()) {
        Ok(hygiene) => expand_all(inner.stream(), &Rc::new(hygiene)),
        Err(error) => error.to_compile_error(),
    }
}

fn expand_all(input: TokenStream, hygiene: &Rc<Hygiene>) -> TokenStream {
    rvg_runtime::math::use_libm();
    let mut tokens = input.into_iter();
    let runtime = runtime(&mut tokens);
    let invocation = Invocation::split(tokens);
    let (parsed, items): (Rc<[_]>, _) = (invocation.parsed_items().into(), invocation.items);
    let samplers = invocation
        .definitions
        .into_iter()
        .map(|definition| expand_one(&runtime, definition, &parsed, hygiene));
    // The compiler does not see the uses of an item that was written out.
    let items = items.into_iter().map(may_be_unused);
    quote!(#(#items)* #(#samplers)*)
}

pub fn shapes(input: TokenStream) -> TokenStream {
    rvg_runtime::math::use_libm();
    let mut tokens = input.into_iter();
    let (runtime, mut errors) = (runtime(&mut tokens), Errors::default());
    let mut shape = |tokens: TokenStream| {
        let definition = Definition::parse(tokens, &mut errors)?;
        let model = Model::new(&definition, &mut errors)?;
        let tables = errors.take(check::shape(&definition, &model))?;
        Some(emit::shape(&runtime, &definition, &model, &tables))
    };
    let shapes: TokenStream =
        Invocation::split(tokens).definitions.into_iter().filter_map(&mut shape).collect();
    errors.iter().map(syn::Error::to_compile_error).chain([shapes, emit::poisson_tables(&runtime)]).collect()
}

fn expand_one(
    runtime: &TokenStream,
    tokens: TokenStream,
    items: &Rc<[syn::Item]>,
    hygiene: &Rc<Hygiene>,
) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut definition) = Definition::parse(tokens, &mut errors) else {
        return errors.iter().map(syn::Error::to_compile_error).collect();
    };
    (definition.items, definition.hygiene) = (items.clone(), hygiene.clone());
    if let Some(count) = definition.joint_support().map(|tuple| tuple.elems.len()) {
        return joint::expand(runtime, &definition, count, errors);
    }
    let model = Model::new(&definition, &mut errors).filter(|_| errors.is_empty());
    let checked = model.and_then(|mut model| {
        let outcome = errors.take(check::run(&definition, &model))?;
        errors.take(model.require_quick(&definition, outcome.family.is_some()))?;
        Some((outcome, model))
    });
    match checked {
        Some((outcome, model)) => emit::sampler(runtime, &definition, &model, &outcome),
        None => emit::failure(runtime, &definition, &errors),
    }
}
