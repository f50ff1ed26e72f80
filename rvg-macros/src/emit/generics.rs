//! The types of the parameters as a struct holds them: with a lifetime for what it borrows, and a type parameter for
//! each `impl Trait`.

use crate::syntax::{Definition, bare_type, is_mark, is_slice_of_reals};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::Type;

pub struct Generics {
    /// By the place of the parameter.
    pub types: Vec<TokenStream>,
    /// That of the data.
    pub lifetime: TokenStream,
    /// As they follow the name of a type, and as they follow `impl`.
    pub arguments: Option<TokenStream>,
    pub bounded: Option<TokenStream>,
}

#[derive(Default)]
struct Found {
    borrows: bool,
    bounds: Vec<TokenStream>,
}

impl Generics {
    pub fn new(definition: &Definition) -> Self {
        let mut found = Found::default();
        let types = definition.parameters().iter().map(|parameter| found.named(&parameter.ty)).collect();
        let lifetime = found.borrows.then(|| quote!('data,));
        let (names, bounds): (Vec<_>, _) = ((0..found.bounds.len()).map(type_name).collect(), &found.bounds);
        let is_generic = found.borrows || !bounds.is_empty();
        Self {
            types,
            lifetime: if found.borrows { quote!('data) } else { quote!('static) },
            arguments: is_generic.then(|| quote!(<#lifetime #(#names),*>)),
            bounded: is_generic.then(|| quote!(<#lifetime #(#names: #bounds),*>)),
        }
    }
}

fn type_name(place: usize) -> syn::Ident {
    format_ident!("RvgOwn{place}")
}

impl Found {
    fn named(&mut self, ty: &Type) -> TokenStream {
        match bare_type(ty) {
            Type::ImplTrait(traits) => {
                let bounds = self.with_lifetimes(traits.bounds.to_token_stream());
                self.bounds.push(bounds);
                type_name(self.bounds.len() - 1).into_token_stream()
            }
            Type::Reference(reference) => {
                let is_static =
                    reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
                let referent = match bare_type(&reference.elem) {
                    Type::ImplTrait(_) => self.named(&reference.elem),
                    _ => self.with_lifetimes(reference.elem.to_token_stream()),
                };
                if is_static && !is_slice_of_reals(ty) {
                    return quote!(&'static #referent);
                }
                self.borrows = true;
                quote!(&'data #referent)
            }
            _ => self.with_lifetimes(ty.to_token_stream()),
        }
    }

    /// Names the lifetimes that are left out, except in the signature of a function, where that has a meaning.
    fn with_lifetimes(&mut self, ty: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = ty.into_iter().collect();
        let mut named = TokenStream::new();
        for (place, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => {
                    let is_call = matches!(tokens.get(place.wrapping_sub(1)), Some(TokenTree::Ident(_)));
                    if is_call && group.delimiter() == Delimiter::Parenthesis {
                        named.extend([token.clone()]);
                    } else {
                        Group::new(group.delimiter(), self.with_lifetimes(group.stream()))
                            .to_tokens(&mut named);
                    }
                }
                TokenTree::Ident(name) if name == "_" && is_mark(&tokens, place.wrapping_sub(1), "'") => {
                    self.borrows = true;
                    named.extend(quote!(data));
                }
                _ if is_mark(&tokens, place, "&") && !is_mark(&tokens, place + 1, "'") => {
                    self.borrows = true;
                    named.extend(quote!(&'data));
                }
                _ => named.extend([token.clone()]),
            }
        }
        named
    }
}
