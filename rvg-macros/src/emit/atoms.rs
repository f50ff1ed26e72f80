//! The function that checks a definition's atoms, and the type that keeps them.

use super::Names;
use super::arguments;
use super::words::local;
use crate::lower::Atoms;
use crate::model::Model;
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

/// Where a sampler keeps the table of its atoms.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeping {
    Static,
    /// In an array of this many words.
    Array(usize),
    Heap,
}

impl Keeping {
    pub fn new(definition: &Definition, atoms: &Atoms) -> Self {
        match atoms {
            _ if definition.parameters.is_none() => Self::Static,
            Atoms::Written(atoms) => Self::Array(rvg_runtime::atoms::words(atoms.len())),
            Atoms::Listed { .. } => Self::Heap,
        }
    }

    pub fn ty(self, runtime: &TokenStream) -> TokenStream {
        if let Self::Array(words) = self { quote!([f64; #words]) } else { quote!(#runtime::atoms::Listed) }
    }

    /// One that has no atoms yet.
    pub fn empty(self) -> TokenStream {
        if let Self::Array(words) = self {
            quote!([0.0; #words])
        } else {
            quote!(__rvg::atoms::Listed::default())
        }
    }

    /// The view that a method has.
    pub fn view(self) -> TokenStream {
        let words = if self == Self::Static { quote!(RVG_ATOMS.0) } else { quote!(self.inner.atoms) };
        quote!(__rvg::atoms::Atoms::new(&#words))
    }
}

pub fn items(definition: &Definition, model: &Model, names: &Names, baked: &[f64]) -> TokenStream {
    let Some(atoms) = &model.given.atoms else { return TokenStream::new() };
    if definition.parameters.is_none() {
        return super::constants::aligned(&format_ident!("RVG_ATOMS"), baked);
    }
    let roots = if let Atoms::Written(atoms) = atoms { atoms.concat() } else { Vec::new() };
    let mut code = arguments::code(definition, model, &roots);
    let (checks, statements) = (arguments::checks(definition, model, &mut code), code.statements(&roots));
    let list = match atoms {
        Atoms::Written(atoms) if atoms.is_empty() => quote!([[0.0; 2]; 0]),
        Atoms::Written(atoms) => {
            let pairs = atoms.iter().map(|pair| code.all(pair)).map(|pair| quote!((#(#pair),*)));
            quote!([#(#pairs),*])
        }
        Atoms::Listed { code, is_place } => {
            let list = definition.with_lent_parameters(code.to_token_stream());
            if *is_place { quote_spanned!(code.span()=> #list.iter()) } else { list }
        }
    };
    let Names { model: ty, generics, bounded, label, output, .. } = names;
    let (signature, [check, keeper]) = (names.lending_signature(definition), ["check", "keeper"].map(local));
    let all = definition.parameters().iter().map(|parameter| &parameter.name);
    quote! {
        impl #bounded #ty #generics {
            #[inline(always)]
            fn atoms<RvgKeeper: __rvg::atoms::Keeper>(#keeper: RvgKeeper, #signature) -> ::core::result::Result<RvgKeeper, __rvg::Error> {
                let #check = __rvg::Arguments(#label);
                let _ = (#(&#all,)*);
                #checks
                #statements
                #check.atoms::<#output, _>(#keeper, #list)
            }
        }
    }
}
