//! Declares a sampler's types, and puts all of its other items in an anonymous constant.

use super::atoms::Keeping;
use super::costs::Costs;
use super::shortcuts::Shortcuts;
use super::{Names, api, constructors, words};
use crate::methods::{Entry, Trait};
use crate::syntax::{Definition, Kind};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Ident, Path, Token};

/// The parts in which a sampler differs from the stand-in for one that has errors.
pub struct Parts {
    pub method: &'static Entry,
    pub adapts: bool,
    pub has_density: bool,
    pub documentation: String,
    pub about: [String; 4],
    pub shortcuts: Shortcuts,
    pub atoms: Option<Keeping>,
    /// The type of the parts of a mixture, if it keeps them.
    pub part: Option<TokenStream>,
    pub costs: Costs,
    /// The fields of the model's type, if it has parameters.
    pub fields: Vec<(&'static str, TokenStream)>,
    /// `impl Model`, and the model's `new` or the baked constants.
    pub items: TokenStream,
}

pub fn assemble(runtime: &TokenStream, definition: &Definition, names: &Names, parts: Parts) -> TokenStream {
    let Parts {
        method,
        adapts,
        has_density,
        documentation,
        about: [reason, formulas, roles, law],
        shortcuts,
        atoms,
        part,
        costs,
        fields,
        items,
    } = parts;
    let (Definition { visibility, name, .. }, Names { model: ty, generics, bounded, label, .. }) =
        (definition, names);
    let (conditions, lints) =
        (attributes_named(definition, &["cfg"]), attributes_named(definition, &["allow", "warn", "deny"]));
    let deprecated =
        (!attributes_named(definition, &["deprecated"]).is_empty()).then(|| quote!(#[allow(deprecated)]));
    let (attributes, is_family) =
        (definition.attributes.iter().map(without_own_derives), shortcuts.is_family());
    let (types, sampler, constructors) = if definition.parameters.is_some() {
        let f = words::local("f");
        let inner = match is_family && !definition.draws_integers() {
            true => quote!(#runtime::family::Relative<#ty #generics>),
            false => names.wrapper(runtime, &quote!(Built)),
        };
        let constructors = constructors::all(definition, names, method, adapts, (shortcuts, atoms), &costs);
        let kept = atoms.map_or(quote!(()), |atoms| atoms.ty(runtime));
        let composed = part.map(|part| quote!(#runtime::Composed<#part>));
        // With one field, it may be `#[repr(transparent)]`.
        let outer = structure(
            definition,
            names,
            name,
            &[("inner", quote!(#runtime::WithMemo<#inner, #kept, #composed>))],
        );
        let model = structure(definition, names, ty, &fields);
        let types = quote! {
            #outer
            #conditions
            #[doc(hidden)]
            #model
            #conditions
            impl #bounded ::core::fmt::Debug for #ty #generics {
                fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #f.write_str(#label) }
            }
        };
        (types, quote!(self.inner.sampler), constructors)
    } else {
        let types = quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::default::Default)]
            #visibility struct #name;
        };
        (
            types,
            if formulas.is_empty() { quote!(*rvg_sampler()) } else { quote!(RVG_SAMPLER) },
            quote!(struct #ty;),
        )
    };
    let methods = api::methods(definition, names, method, has_density, shortcuts, atoms, &quote!((#sampler)));
    let (import, hint) = match method.is(Trait::Inverts) {
        true => Default::default(),
        false => (
            quote!(#conditions use #runtime::NeedsMethodInverse as _;),
            quote!(#[doc(hidden)] impl #bounded __rvg::NeedsMethodInverse for #name #generics where for<'rvg> Self: __rvg::Inverts {}),
        ),
    };
    quote! {
        #(#attributes)*
        #[doc = #documentation]
        #types
        #import

        #conditions #lints #deprecated
        // The user chose the parameters, and the constants are folded from theirs.
        #[allow(clippy::too_many_arguments, clippy::many_single_char_names, clippy::similar_names)]
        #[allow(clippy::approx_constant, clippy::assign_op_pattern, clippy::ptr_arg)]
        const _: () = {
            use #runtime as __rvg;
            const RVG_ABOUT: __rvg::About = __rvg::About { name: #label, reason: #reason, formulas: #formulas, family: #roles, law: #law };
            #items
            #constructors
            #methods
            #hint
        };
    }
}

/// A struct that is `Clone` if the types of the parameters are.
pub fn structure(
    definition: &Definition,
    names: &Names,
    name: &Ident,
    fields: &[(&str, TokenStream)],
) -> TokenStream {
    let (visibility, Names { generics, bounded, types: all, .. }) = (&definition.visibility, names);
    let (fields, types): (Vec<_>, Vec<_>) =
        fields.iter().map(|(field, ty)| (format_ident!("{field}"), ty)).unzip();
    let declaration = quote!(#visibility struct #name #bounded { #(#fields: #types),* });
    if definition.parameters().iter().all(|parameter| parameter.kind != Kind::Other) {
        return quote!(#[derive(::core::clone::Clone)] #declaration);
    }
    let conditions = attributes_named(definition, &["cfg"]);
    // Without the `for`, a bound that does not hold would be an error.
    quote! {
        #declaration
        #conditions
        impl #bounded ::core::clone::Clone for #name #generics where #(for<'rvg> #all: ::core::clone::Clone),* {
            fn clone(&self) -> Self { Self { #(#fields: ::core::clone::Clone::clone(&self.#fields)),* } }
        }
    }
}

pub fn attributes_named(definition: &Definition, names: &[&str]) -> TokenStream {
    let wanted = definition
        .attributes
        .iter()
        .filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)));
    quote!(#(#wanted)*)
}

/// Deriving what every sampler has anyway is no mistake.
pub fn without_own_derives(attribute: &syn::Attribute) -> TokenStream {
    match attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) {
        Ok(traits) if attribute.path().is_ident("derive") => {
            let is_own = |path: &Path| {
                path.segments.last().is_some_and(|last| {
                    ["Clone", "Copy", "Debug", "Default"].iter().any(|own| last.ident == own)
                })
            };
            let others = traits.iter().filter(|path| !is_own(path));
            quote!(#[derive(#(#others),*)])
        }
        _ => attribute.to_token_stream(),
    }
}
