//! The names and the types that the generated items share.

use super::generics::Generics;
use crate::methods::{CAPPED_TABLE, Entry, Trait};
use crate::syntax::Definition;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Ident;
use syn::ext::IdentExt;

pub struct Names {
    /// The sampler's name in messages.
    pub label: String,
    /// The hidden type that implements `Model`.
    pub model: Ident,
    /// The method's type, in the runtime's `methods`.
    pub method: TokenStream,
    /// What its laws draw from.
    pub shapes: TokenStream,
    /// The type of a draw.
    pub output: Ident,
    /// The lifetime of the data.
    pub lifetime: TokenStream,
    /// The generics as they follow the name of a type, and as they follow `impl`.
    pub generics: Option<TokenStream>,
    pub bounded: Option<TokenStream>,
    /// The types of the parameters.
    pub types: Vec<TokenStream>,
}

impl Names {
    pub fn new(definition: &Definition, method: &Entry) -> Self {
        let label = definition.name.unraw().to_string();
        let Generics { types, lifetime, arguments, bounded } = Generics::new(definition);
        let (output, inverts) = (definition.output.clone(), method.is(Trait::Inverts));
        Self {
            model: Ident::new(&format!("__Rvg{label}"), Span::call_site()),
            label,
            method: match definition.draws_integers() {
                true => quote!(Counts<#output, #inverts>),
                false => format_ident!("{}", method.type_name).into_token_stream(),
            },
            shapes: match method.type_name == CAPPED_TABLE.type_name {
                true => quote!(__rvg::laws::Tableless<__rvg::Shapes>),
                false => quote!(__rvg::Shapes),
            },
            output,
            lifetime,
            generics: arguments,
            bounded,
            types,
        }
    }

    /// The runtime's type that holds the model and `tables`.
    pub fn wrapper(&self, runtime: &TokenStream, tables: &TokenStream) -> TokenStream {
        let Self { model, method, generics, .. } = self;
        quote!(#runtime::Sampler<#runtime::methods::#method, #model #generics, #runtime::#tables>)
    }

    pub fn signature(&self, definition: &Definition) -> TokenStream {
        let (names, types) = (definition.parameters().iter().map(|parameter| &parameter.name), &self.types);
        quote!(#(#names: #types),*)
    }

    /// The arguments for a `lending_signature`.
    pub fn lent_arguments(&self, definition: &Definition) -> TokenStream {
        let lent = definition.parameters().iter().map(|parameter| {
            let (name, borrow) = (&parameter.name, parameter.is_lent().then(|| quote!(&)));
            quote!(#borrow #name)
        });
        quote!(#(#lent),*)
    }

    /// The signature of a function that only looks at what the sampler is to own.
    pub fn lending_signature(&self, definition: &Definition) -> TokenStream {
        let lent = definition.parameters().iter().zip(&self.types).map(|(parameter, ty)| {
            let (name, borrow) = (&parameter.name, parameter.is_lent().then(|| quote!(&)));
            quote!(#name: #borrow #ty)
        });
        quote!(#(#lent),*)
    }
}
