//! Takes each definition through the stages.

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::{Definition, Invocation};
use crate::{check, emit};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use std::rc::Rc;

pub fn expand(input: TokenStream) -> TokenStream {
    rvg_runtime::math::use_libm();
    let mut tokens = input.into_iter();
    let is_separator = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(|token| !is_separator(token)).collect();
    let invocation = Invocation::split(tokens);
    let (parsed, items): (Rc<[_]>, _) = (invocation.parsed_items().into(), invocation.items);
    let samplers =
        invocation.definitions.into_iter().map(|definition| expand_one(&runtime, definition, &parsed));
    // The compiler does not see the uses of an item that was written out.
    quote!(#(#[allow(dead_code, unused_imports)] #items)* #(#samplers)*)
}

fn expand_one(runtime: &TokenStream, tokens: TokenStream, items: &Rc<[syn::Item]>) -> TokenStream {
    let mut errors = Errors::default();
    let Some(mut definition) = Definition::parse(tokens, &mut errors) else {
        return errors.iter().map(syn::Error::to_compile_error).collect();
    };
    definition.items = items.clone();
    let model = Model::new(&definition, &mut errors).filter(|_| errors.is_empty());
    let checked = model.and_then(|model| Some((errors.take(check::run(&definition, &model))?, model)));
    match checked {
        Some((outcome, model)) => emit::sampler(runtime, &definition, &model, &outcome),
        None => emit::failure(runtime, &definition, &errors),
    }
}
