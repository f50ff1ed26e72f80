//! Writes the generated items.
//!
//! They reach the runtime through the path that `sampler!` passes in, under the name `__rvg`, and all but the
//! two types live in an anonymous constant.

mod api;
mod arguments;
mod code;
mod constants;
mod constructors;
mod counts;
mod family;
mod generics;
mod landmarks;
mod model;
mod text;
mod through;
mod warnings;
mod words;

use crate::check::Outcome;
use crate::errors::Errors;
use crate::methods::{Entry, METHODS, Trait};
use crate::model::Model;
use crate::syntax::{Definition, Key, Kind};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use rvg_runtime::Source;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Ident, Path, Token};

/// The names that the generated items share.
pub struct Names {
    /// The sampler's name in messages.
    label: String,
    /// The hidden type that implements `Model`.
    model: Ident,
    /// The method's type.
    method: Ident,
    /// On the integers, whether the method inverts.
    counts: Option<bool>,
    /// The type of a draw.
    output: Ident,
    /// The lifetime of the data.
    lifetime: TokenStream,
    /// The generics as they follow the name of a type, and as they follow `impl`.
    generics: Option<TokenStream>,
    bounded: Option<TokenStream>,
    /// The types of the parameters.
    types: Vec<TokenStream>,
}

impl Names {
    fn new(definition: &Definition, method: &Entry) -> Self {
        let label = definition.name.unraw().to_string();
        let generics::Generics { types, lifetime, arguments, bounded } = generics::Generics::new(definition);
        Self {
            model: Ident::new(&format!("__Rvg{label}"), Span::call_site()),
            label,
            method: format_ident!("{}", method.type_name),
            counts: definition.draws_integers().then(|| method.is(Trait::Inverts)),
            output: definition.output.clone(),
            lifetime,
            generics: arguments,
            bounded,
            types,
        }
    }

    /// The runtime's type that holds the model and `tables`.
    fn wrapper(&self, runtime: &TokenStream, tables: &TokenStream) -> TokenStream {
        let Self { model, method, generics, .. } = self;
        match self.counts {
            Some(inverts) => quote!(#runtime::Counts<#inverts, #model #generics, #runtime::#tables>),
            None => {
                quote!(#runtime::Sampler<#runtime::methods::#method, #model #generics, #runtime::#tables>)
            }
        }
    }

    fn signature(&self, definition: &Definition) -> TokenStream {
        let (names, types) = (definition.parameters().iter().map(|parameter| &parameter.name), &self.types);
        quote!(#(#names: #types),*)
    }

    /// The same for a function that only looks at what the sampler is to own.
    fn lending_signature(&self, definition: &Definition) -> TokenStream {
        let lent = definition.parameters().iter().zip(&self.types).map(|(parameter, ty)| {
            let (name, borrow) = (&parameter.name, parameter.is_lent().then(|| quote!(&)));
            quote!(#name: #borrow #ty)
        });
        quote!(#(#lent),*)
    }
}

/// The parts in which a sampler differs from the stand-in for one that has errors.
struct Parts {
    method: &'static Entry,
    adapts: bool,
    has_density: bool,
    documentation: String,
    about: [String; 3],
    /// Whether it has the tables of a family.
    is_family: bool,
    /// The fields of the model's type, if it has parameters.
    fields: Vec<(&'static str, TokenStream)>,
    /// `impl Model`, and the model's `new` or the baked constants.
    items: TokenStream,
}

pub fn sampler(
    runtime: &TokenStream,
    definition: &Definition,
    model: &Model,
    outcome: &Outcome,
) -> TokenStream {
    let (names, writer) = (Names::new(definition, model.method), model::Writer::new(definition, model));
    let (ty, baked) = (&names.model, names.wrapper(&quote!(__rvg), &quote!(Baked)));
    let mut items = match &outcome.plan {
        Some(plan) => {
            let (implementation, tables) =
                (writer.implementation(&names, &quote!(RVG_SPEC)), constants::baked(plan));
            let spec = writer.baked_spec();
            quote! {
                #implementation
                const RVG_SPEC: __rvg::Spec = #spec;
                const RVG_SAMPLER: #baked = <#baked>::new(&RVG_ABOUT, #ty, #tables);
            }
        }
        None => {
            let constructor = model_constructor(definition, &names, &writer.constructor(&names));
            writer.implementation(&names, &quote!(self.spec)).into_iter().chain(constructor).collect()
        }
    };
    if let (Some(Ok(found)), Some(tables)) = (&model.derived.family, &outcome.family) {
        let (Names { generics, bounded, .. }, signature, member) =
            (&names, names.lending_signature(definition), writer.member(&names, found));
        items.extend(family::standard(definition, model, &names, found, tables));
        items.extend(quote! {
            impl #bounded #ty #generics {
                #[inline(always)]
                fn member(#signature) -> ::core::result::Result<::core::option::Option<__rvg::family::Member>, __rvg::Error> { #member }
            }
        });
    }
    items.extend(model.lowered.assumed.iter().map(|(path, name)| constant_assertion(path, name)));
    items.extend(outcome.unproved_envelope.then(|| envelope_warning(definition)));
    items.extend(definition.bake.as_ref().filter(|_| outcome.family.is_none()).map(|bake| {
        let message = "no bounds could be proved over this range, so nothing is baked; draws are exact, but no quicker than without `#[bake]`";
        warnings::warning(&crate::lower::Warning { place: bake.attribute.path().span(), message: message.into() })
    }));
    items.extend(through::arrays(&model.lowered.graph));
    items.extend(model.lowered.globbed.iter().map(|(library, name)| glob_assertion(library, name)));
    items.extend(warnings::all(&model.lowered));
    let formulas = model.describe(definition);
    let parts = Parts {
        method: model.method,
        adapts: model.method.is(Trait::Adapts),
        has_density: model.layout.source != Source::Quantile,
        documentation: text::documentation(definition, model, &formulas),
        about: [model.reason.to_string(), formulas, outcome.roles.clone()],
        is_family: outcome.family.is_some(),
        fields: writer.fields(runtime, &names),
        items,
    };
    assemble(runtime, definition, &names, parts)
}

/// The errors, and a type with every method, so that its uses add no errors of their own.
pub fn failure(runtime: &TokenStream, definition: &Definition, errors: &Errors) -> TokenStream {
    let method = METHODS.iter().find(|entry| entry.is(Trait::Inverts)).unwrap_or(&METHODS[0]);
    let names = Names::new(definition, method);
    let Names { model: ty, generics, bounded, lifetime, .. } = &names;
    let baked = names.wrapper(&quote!(__rvg), &quote!(Baked));
    let never = quote!(::core::unreachable!());
    let arguments = definition.parameters().iter().map(|parameter| &parameter.name);
    let maker = match definition.parameters {
        Some(_) => model_constructor(definition, &names, &quote!(let _ = (#(#arguments,)*); #never)),
        None => {
            quote!(fn rvg_sampler() -> &'static #baked { #never })
        }
    };
    let items = quote! {
        #maker
        impl #bounded __rvg::Model for #ty #generics {
            fn spec(&self) -> &__rvg::Spec { #never }
            fn value<T: __rvg::Real>(&self, _: T) -> T { #never }
            fn formula<T: __rvg::Real>(&self, _: __rvg::Formula, _: T) -> __rvg::formulas::Values<T> { #never }
        }
    };
    let types = &names.types;
    let fields = vec![("parameters", quote!((&#lifetime (), #(#types,)*)))];
    let parts = Parts {
        method,
        adapts: !definition.draws_integers(),
        has_density: true,
        documentation: "A sampler.".into(),
        about: Default::default(),
        is_family: false,
        fields,
        items,
    };
    let conditions = attributes_named(definition, &["cfg"]);
    let errors = errors.iter().map(syn::Error::to_compile_error).map(|error| quote!(#conditions #error));
    errors.chain([assemble(runtime, definition, &names, parts)]).collect()
}

fn model_constructor(definition: &Definition, names: &Names, body: &TokenStream) -> TokenStream {
    let (Names { model: ty, generics, bounded, .. }, signature) = (names, names.signature(definition));
    quote! {
        impl #bounded #ty #generics {
            #[inline]
            fn new(#signature) -> ::core::result::Result<Self, __rvg::Error> { #body }
        }
    }
}

fn assemble(runtime: &TokenStream, definition: &Definition, names: &Names, parts: Parts) -> TokenStream {
    let Parts {
        method,
        adapts,
        has_density,
        documentation,
        about: [reason, formulas, roles],
        is_family,
        fields,
        items,
    } = parts;
    let (Definition { visibility, name, .. }, Names { model: ty, generics, bounded, label, .. }) =
        (definition, names);
    let (conditions, lints) =
        (attributes_named(definition, &["cfg"]), attributes_named(definition, &["allow", "warn", "deny"]));
    let deprecated =
        (!attributes_named(definition, &["deprecated"]).is_empty()).then(|| quote!(#[allow(deprecated)]));
    let attributes = definition.attributes.iter().map(without_own_derives);
    let (types, sampler, constructors) = if definition.parameters.is_some() {
        let f = words::local("f");
        let inner = match names.counts {
            None if is_family => quote!(#runtime::family::Relative<#ty #generics>),
            _ => names.wrapper(runtime, &quote!(Built)),
        };
        let constructors = constructors::all(definition, names, adapts, is_family);
        let outer =
            structure(definition, names, name, &[("sampler", inner), ("memo", quote!(#runtime::Memo))]);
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
        (types, quote!(self.sampler), constructors)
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
    let methods = api::methods(definition, names, method, [has_density, is_family], &quote!((#sampler)));
    quote! {
        #(#attributes)*
        #[doc = #documentation]
        #types

        #conditions #lints #deprecated
        // The user chose the parameters, and the constants are folded from theirs.
        #[allow(clippy::too_many_arguments, clippy::many_single_char_names, clippy::similar_names)]
        #[allow(clippy::approx_constant, clippy::assign_op_pattern, clippy::ptr_arg)]
        const _: () = {
            use #runtime as __rvg;
            const RVG_ABOUT: __rvg::About = __rvg::About { name: #label, reason: #reason, formulas: #formulas, family: #roles };
            #items
            #constructors
            #methods
        };
    }
}

/// A struct that is `Clone` if the types of the parameters are.
fn structure(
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

fn attributes_named(definition: &Definition, names: &[&str]) -> TokenStream {
    let wanted = definition
        .attributes
        .iter()
        .filter(|attribute| names.iter().any(|name| attribute.path().is_ident(name)));
    quote!(#(#wanted)*)
}

/// Deriving what every sampler has anyway is no mistake.
fn without_own_derives(attribute: &syn::Attribute) -> TokenStream {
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

/// A macro cannot resolve names, but a constant can tell whether `E` is Euler's number.
fn constant_assertion(path: &Path, name: &str) -> TokenStream {
    let (name, span) = (format_ident!("{name}"), path.span());
    let message = format!(
        "this `{name}` is not `core::f64::consts::{name}`; write `self::{name}` to use your own constant"
    );
    let same = quote!(f64::to_bits(#path as f64) == f64::to_bits(::core::f64::consts::#name));
    let assertion = quote_spanned!(span=> ::core::assert!(#same, #message));
    quote!(const _: () = #assertion;)
}

/// A function of the module's own would hide one from `use rvg::math::*`. Here the name is then ambiguous.
fn glob_assertion(library: &str, name: &Ident) -> TokenStream {
    let library = Ident::new(library, name.span());
    quote! {
        #[allow(unused_imports, clippy::wildcard_imports)]
        const _: () = { use self::*; use #library::math::*; use #name as _; };
    }
}

fn envelope_warning(definition: &Definition) -> TokenStream {
    let place = definition.keys.name(Key::Proposal).unwrap_or(&definition.name).span();
    let message = "the envelope constant is found by a search at points, and is not proved; give `envelope` to silence this";
    warnings::warning(&crate::lower::Warning { place, message: message.into() })
}
