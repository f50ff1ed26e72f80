//! Writes the generated items.
//!
//! They reach the runtime through the path that `sampler!` passes in, under the name `__rvg`, and all but the
//! two types live in an anonymous constant.

mod api;
pub mod arguments;
pub mod assembly;
pub mod assertions;
mod atoms;
pub mod code;
pub mod constants;
mod constructors;
mod costs;
mod family;
mod generics;
mod landmarks;
mod law;
mod mixture;
mod model;
pub mod names;
mod shortcuts;
pub mod tables;
pub mod text;
pub mod warnings;
pub mod words;

pub use family::shape;
pub use law::poisson_tables;

use crate::check::Outcome;
use crate::errors::Errors;
use crate::methods::{METHODS, Trait};
use crate::model::{Compound, Model};
use crate::syntax::{Definition, Key};
use assembly::{Parts, assemble, attributes_named};
use atoms::Keeping;
use costs::Costs;
use names::Names;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::Source;
use shortcuts::Shortcuts;
use syn::spanned::Spanned;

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
        items.extend(family::standard(definition, model, &names, found, tables));
        items.extend(family::member(definition, &names, &writer.member(&names, found)));
    }
    items.extend(model.law.iter().map(|found| law::items(definition, model, &names, found)));
    items.extend(model.compound.iter().map(|compound| match compound {
        Compound::Mixture(found) => mixture::parts(definition, model, &names, found),
        &Compound::Choice(mass) => mixture::choice(definition, model, &names, mass),
    }));
    items.extend(model.solved.iter().map(|margins| law::is_solved(definition, model, &names, margins)));
    items.extend(atoms::items(definition, model, &names, &outcome.atoms));
    items.extend(model.lowered.assumed.iter().map(|(path, name)| assertions::constant(path, name)));
    items.extend(outcome.least_width.map(|bits| assertions::width(&definition.output, bits)));
    items.extend(outcome.unproved_envelope.then(|| envelope_warning(definition)));
    items.extend(definition.bake.as_ref().filter(|_| outcome.family.is_none() && model.law.is_none()).map(|bake| {
        let message = "no bounds could be proved over this range, so nothing is baked; draws are exact, but no quicker than without `#[bake]`";
        warnings::warning(&crate::lower::Warning { place: bake.attribute.path().span(), message: message.into() })
    }));
    items.extend(tables::arrays(&model.lowered.graph));
    items.extend(model.lowered.globbed.iter().map(|(library, name)| assertions::glob(library, name)));
    items.extend(warnings::all(&model.lowered));
    let formulas = model.describe(definition);
    let kept = model.mixture().filter(|_| outcome.family.is_none());
    let is_composed = kept.is_some() && model.method.is(Trait::HasFamilies) && !definition.draws_integers();
    let shortcuts = Shortcuts {
        is_solved: model.solved.is_some(),
        has_choice: matches!(model.compound, Some(Compound::Choice(_))),
        has_mixture: model.mixture().is_some(),
        keeps_parts: kept.is_some(),
        is_composed,
        has_tables: outcome.family.is_some(),
        has_law: model.law.is_some(),
        shares_shape: model.shared_shape().is_some(),
        is_decisive: model.is_decisive,
        has_gaps: model.has_gaps(),
    };
    let parts = Parts {
        method: model.method,
        adapts: model.method.is(Trait::Adapts),
        has_density: model.layout.source != Source::Quantile,
        documentation: text::documentation(definition, model, &formulas),
        about: [model.reason.to_string(), formulas, outcome.roles.clone(), model.law_in_words(definition)],
        shortcuts,
        part: kept.map(|found| mixture::part_type(runtime, found)),
        atoms: model.given.atoms.as_ref().map(|atoms| Keeping::new(definition, atoms)),
        costs: Costs::new(definition, model, shortcuts),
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
        shortcuts: Shortcuts::default(),
        atoms: None,
        part: None,
        costs: Costs::default(),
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

fn envelope_warning(definition: &Definition) -> TokenStream {
    let place = definition.keys.name(Key::Proposal).unwrap_or(&definition.name).span();
    let message = "the envelope constant is found by a search at points, and is not proved; give `envelope` to silence this";
    warnings::warning(&crate::lower::Warning { place, message: message.into() })
}
