//! Takes each definition through the stages.

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::{self, Definition};
use crate::{check, emit};
use proc_macro2::{TokenStream, TokenTree};

pub fn expand(input: TokenStream) -> TokenStream {
    rvg_runtime::math::use_libm();
    let mut tokens = input.into_iter();
    let is_separator = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(|token| !is_separator(token)).collect();
    syntax::split(tokens).into_iter().map(|item| expand_one(&runtime, item)).collect()
}

fn expand_one(runtime: &TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let Some(definition) = Definition::parse(item, &mut errors) else {
        return errors.iter().map(syn::Error::to_compile_error).collect();
    };
    let model = Model::new(&definition, &mut errors).filter(|_| errors.is_empty());
    let checked = model.and_then(|model| Some((errors.take(check::run(&definition, &model))?, model)));
    match checked {
        Some((outcome, model)) => emit::sampler(runtime, &definition, &model, &outcome),
        None => emit::failure(runtime, &definition, &errors),
    }
}
