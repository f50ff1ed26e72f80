//! Writes a joint sampler: its types here, its hidden model in `model`, and its public methods in `api`.

mod api;
mod model;

use super::model::Model;
use crate::emit::assembly::{attributes_named, structure, without_own_derives};
use crate::emit::names::Names;
use crate::emit::{assertions, constants, tables, text, warnings};
use crate::errors::Errors;
use crate::methods::METHODS;
use crate::syntax::{Definition, Key};
use model::Writer;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::{Plan, ShortArray};

/// The parts in which a sampler differs from the stand-in for one that has errors.
struct Parts {
    count: usize,
    formulas: String,
    /// The fields of the model's type, if it has parameters.
    fields: Vec<(&'static str, TokenStream)>,
    /// The body of the model's `new`, or of the function that gives a baked sampler.
    maker: TokenStream,
    items: TokenStream,
}

/// `plan` is the table of a baked one.
pub fn sampler(
    runtime: &TokenStream,
    definition: &Definition,
    model: &Model,
    plan: Option<&Plan>,
) -> TokenStream {
    let (names, lowered, count) =
        (Names::new(definition, &METHODS[0]), &model.given.lowered, model.given.support.len());
    let writer = Writer::new(definition, model, &names);
    let maker = plan.map(constants::baked).map_or_else(
        || writer.constructor(),
        |tables| {
            let ty = &names.model;
            quote! {
                const RVG_SAMPLER: &__rvg::joint::Joint<#ty, __rvg::Baked, #count> = &__rvg::joint::Joint::new(&RVG_ABOUT, #ty, #tables);
                RVG_SAMPLER
            }
        },
    );
    let mut items = writer.implementation();
    for (path, name) in &lowered.assumed {
        items.extend(assertions::constant(path, name));
    }
    for (library, name) in &lowered.globbed {
        items.extend(assertions::glob(library, name));
    }
    items.extend([tables::arrays(&lowered.graph), warnings::all(lowered)]);
    let [support, require] = [Key::Support, Key::Require].mapped(|key| match definition.keys.get(key) {
        Some(value) => format!("{}: {}\n", key.name(), text::source(value)),
        None => String::new(),
    });
    let formulas = support + &require + &model.formula;
    assemble(
        runtime,
        definition,
        &names,
        Parts { count, formulas, fields: writer.fields(runtime), maker, items },
    )
}

/// The errors, and a type with every method, so that its uses add no errors of their own.
pub fn failure(runtime: &TokenStream, definition: &Definition, count: usize, errors: &Errors) -> TokenStream {
    let (mut names, never) = (Names::new(definition, &METHODS[0]), quote!(::core::unreachable!()));
    if definition.draws_integers() {
        names.output = quote::format_ident!("f64");
    }
    let Names { model: ty, generics, bounded, lifetime, types, .. } = &names;
    let arguments = definition.parameters().iter().map(|parameter| &parameter.name);
    let parts = Parts {
        count,
        formulas: String::new(),
        fields: vec![("parameters", quote!((&#lifetime (), #(#types,)*)))],
        maker: quote!(let _ = (#(#arguments,)*); #never),
        items: quote! {
            impl #bounded __rvg::joint::JointModel for #ty #generics {
                fn outline(&self) -> &__rvg::joint::Outline { #never }
                fn value<T: __rvg::Real>(&self, _: &[T]) -> T { #never }
                fn written<T: __rvg::Real>(&self, _: &[T]) -> T { #never }
            }
        },
    };
    let (conditions, mut all) = (attributes_named(definition, &["cfg"]), TokenStream::new());
    for error in errors.iter() {
        all.extend([conditions.clone(), error.to_compile_error()]);
    }
    all.extend(assemble(runtime, definition, &names, parts));
    all
}

fn assemble(runtime: &TokenStream, definition: &Definition, names: &Names, parts: Parts) -> TokenStream {
    let (Parts { count, formulas, fields, maker, items }, Definition { visibility, name, .. }) =
        (parts, definition);
    let Names { model: ty, generics, bounded, label, .. } = names;
    let (conditions, lints) =
        (attributes_named(definition, &["cfg"]), attributes_named(definition, &["allow", "warn", "deny"]));
    let deprecated =
        (!attributes_named(definition, &["deprecated"]).is_empty()).then(|| quote!(#[allow(deprecated)]));
    let (types, makers, sampler) = if definition.parameters.is_some() {
        let inner = quote!((#runtime::joint::Joint<#ty #generics, #runtime::Built, #count>, #runtime::Memo));
        let [outer, model] = [(name, &[("inner", inner)][..]), (ty, &fields)]
            .mapped(|(name, fields)| structure(definition, names, name, fields));
        let (signature, constructors) =
            (names.signature(definition), api::constructors(definition, names, count));
        let makers = quote! {
            impl #bounded #ty #generics {
                #[inline]
                fn new(#signature) -> ::core::result::Result<Self, __rvg::Error> { #maker }
            }
            #constructors
        };
        (quote!(#outer #conditions #[doc(hidden)] #model), makers, quote!(self.inner.0))
    } else {
        let types = quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::default::Default)]
            #visibility struct #name;
        };
        let makers = quote! {
            struct #ty;
            #[inline(always)]
            fn rvg_sampler() -> &'static __rvg::joint::Joint<#ty, __rvg::Baked, #count> { #maker }
        };
        (types, makers, quote!(rvg_sampler()))
    };
    let (attributes, methods) = (
        definition.attributes.iter().map(without_own_derives),
        api::methods(definition, names, count, &sampler),
    );
    let reason = if definition.annotation.is_some() {
        "`#[method]` asks for it"
    } else {
        "it is the default for a joint density"
    };
    let documentation = format!(
        "\nA sampler of {count} variables.\n\n```text\n{formulas}\n```\n\nHere h is the log-density."
    );
    quote! {
        #(#attributes)*
        #[doc = #documentation]
        #types

        #conditions #lints #deprecated
        // As for one variable: the user chose the parameters, and the constants are folded from theirs.
        #[allow(clippy::too_many_arguments, clippy::many_single_char_names, clippy::similar_names)]
        #[allow(clippy::approx_constant, clippy::assign_op_pattern, clippy::ptr_arg)]
        const _: () = {
            use #runtime as __rvg;
            const RVG_ABOUT: __rvg::About = __rvg::About { name: #label, reason: #reason, formulas: #formulas, family: "", law: "" };
            #items
            #makers
            #methods
        };
    }
}
