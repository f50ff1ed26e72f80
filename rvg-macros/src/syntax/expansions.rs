//! Reads `vec![…]` as an array, and `matches!` as a `match`.

use proc_macro2::TokenStream;
use quote::quote;
use std::cell::OnceCell;
use syn::parse::ParseStream;
use syn::{Expr, Macro, Pat, Token};

/// The macros that have been read, by their addresses. They last as long as the definition's own trees.
#[derive(Default)]
pub struct Expansions(OnceCell<Box<(*const Macro, Option<Expr>, Expansions)>>);

impl Expansions {
    pub fn of(&self, call: &Macro) -> Option<&Expr> {
        let mut rest = self;
        loop {
            let read = || Box::new((std::ptr::from_ref(call), expanded(call), Self::default()));
            let (source, expansion, next) = &**rest.0.get_or_init(read);
            if std::ptr::eq(*source, call) {
                return expansion.as_ref();
            }
            rest = next;
        }
    }
}

fn expanded(call: &Macro) -> Option<Expr> {
    let items = &call.tokens;
    let tokens = match call.path.get_ident()?.to_string().as_str() {
        "vec" => quote!([#items]),
        "matches" => call.parse_body_with(as_match).ok()?,
        _ => return None,
    };
    syn::parse2(tokens).ok()
}

fn as_match(input: ParseStream) -> syn::Result<TokenStream> {
    let (value, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
    let (pattern, keyword) =
        (Pat::parse_multi_with_leading_vert(input)?, input.parse::<Option<Token![if]>>()?);
    let guard: Option<Expr> = if keyword.is_some() { Some(input.parse()?) } else { None };
    input.parse::<Option<Token![,]>>()?;
    Ok(quote!(match (#value) { #pattern #keyword #guard => true, _ => false }))
}
