//! Chooses the method, and refuses keys that do not go with it.

use super::Given;
use crate::errors::{Errors, choices};
use crate::ir::{Column, Function, Id, Node};
use crate::lower::Lowered;
use crate::methods::{Entry, Trait};
use crate::syntax::{Definition, Key, Kind, element_type, mentions};
use rvg_runtime::Options;

/// Why a definition over a list of lists inverts.
pub const NESTED: &str = "it is the default for a density that reads a list of lists";

/// The default method, if x meets the rows of a list of lists. Released programs call `quantile` on such a definition.
fn for_lists_of_lists(definition: &Definition, lowered: &Lowered, formula: Id) -> Option<&'static str> {
    let nested = definition.parameters().iter().filter(|parameter| {
        parameter.kind == Kind::Other && element_type(&parameter.ty).and_then(element_type).is_some()
    });
    let (graph, names): (_, Vec<_>) = (&lowered.graph, nested.map(|parameter| &parameter.name).collect());
    let reads_row = |id: Id| match graph[id] {
        Node::Call(call, _) => names.iter().any(|name| mentions(lowered.calls[call].code.clone(), name)),
        _ => false,
    };
    (!names.is_empty()).then_some(())?;
    graph.varying(&[formula]).into_iter().filter(|&id| graph.on_x(id)).find_map(|id| match graph[id] {
        Node::Loop { depth, body, .. } => {
            let in_row = |id: Id| graph.loops(id) >> depth & 1 == 1;
            graph.below(&[body]).into_iter().any(|id| in_row(id) && reads_row(id)).then_some("pinv")
        }
        Node::Apply(Function::Table { table, .. }, ..) => {
            let columns = graph.tables.of_knots[table].columns;
            columns.iter().any(|column| matches!(column, Column::Row { .. })).then_some("inverse")
        }
        _ => None,
    })
}

/// The method and the reason for it.
pub fn choose(
    definition: &Definition,
    lowered: &Lowered,
    given: &Given,
    errors: &mut Errors,
) -> Option<(&'static Entry, &'static str)> {
    let keys = &definition.keys;
    if keys.is_discrete {
        return for_masses(definition, errors);
    }
    let source =
        keys.first_of(&[Key::LogDensity, Key::Density, Key::Hazard, Key::Survival, Key::Cdf, Key::Quantile])?;
    let opaque = lowered.graph.is_opaque(given.get(source)?);
    let cause = lowered.calls.iter().find_map(|call| call.cause.as_ref());
    let cause = cause.map(|cause| format!(". Here {cause}")).unwrap_or_default();
    if let Some(place) = keys.name(Key::Hazard).filter(|_| opaque) {
        errors.at(place, "a `hazard` that calls your own code of t cannot be integrated with a bound on the error; move that code into this `sampler!`, or give its `survival` function");
        return None;
    }
    let is_cdf = matches!(source, Key::Cdf | Key::Survival);
    let (name, reason) = match &definition.annotation {
        Some(annotation) => (annotation.method.name, "`#[method]` asks for it"),
        None if keys.has(Key::Proposal) => ("rejection", "a `proposal` is given"),
        None if keys.has(Key::Quantile) => ("inverse", "a `quantile` is given"),
        None if keys.has(Key::Cdf) => ("inverse", "a `cdf` is given"),
        None if opaque && is_cdf => ("inverse", "the `survival` function calls code that cannot be bounded"),
        None if opaque => ("pinv", "the density calls code that cannot be bounded"),
        None => match for_lists_of_lists(definition, lowered, given.get(source)?.id()) {
            Some(name) if source != Key::Hazard => (name, NESTED),
            _ => ("table", "it is the default for a density"),
        },
    };
    let method = definition.annotation.as_ref().map(|annotation| annotation.method).or(Entry::named(name))?;
    for (key, needed) in
        [(Key::Proposal, Trait::Proposes), (Key::Envelope, Trait::Proposes), (Key::Start, Trait::Starts)]
    {
        let repeats = key == Key::Envelope && keys.has(Key::Proposal);
        if let Some(place) = keys.name(key).filter(|_| !method.is(needed) && !repeats) {
            let others = choices(Entry::all_with(needed));
            errors.at(
                place,
                format!(
                    "`{name}` does not use `{}`; remove it, or choose {others} with `#[method(…)]`",
                    key.name()
                ),
            );
        }
    }
    if let Some(annotation) = &definition.annotation {
        if source == Key::Quantile && !method.is(Trait::Direct) {
            errors.at(
                &annotation.name,
                format!("`{name}` needs a density or a `cdf`; a `quantile` alone is sampled by `inverse`"),
            );
        } else if opaque && is_cdf && !method.is(Trait::Inverts) {
            let others = choices(Entry::all_with(Trait::Inverts));
            errors.at(&annotation.name, format!("`{name}` needs the slope of the `cdf`, which calls your own code; add a `density`, or use {others}"));
        } else if opaque && method.is(Trait::NeedsBounds) {
            errors.at(&annotation.name, format!("`{name}` cannot bound a density that calls your own functions of x; use `pinv`, or `ars` if it is log-concave{cause}"));
        }
    }
    for key in [Key::Derivative, Key::Mode, Key::Area, Key::CdfAtMode] {
        if let Some(place) = keys.name(key).filter(|_| source == Key::Quantile || (opaque && is_cdf)) {
            errors.at(
                place,
                format!(
                    "`{}` describes a density, and none is given; remove it, or add a `density`",
                    key.name()
                ),
            );
        }
    }
    if let Some(proved) = definition.proved.as_ref().filter(|_| opaque) {
        errors.at(proved, format!("nothing can be proved of your own functions of x, which are only checked at points; remove `#[proved]`, or write them out{cause}"));
    }
    if let Some(bake) = definition.bake.as_ref().filter(|_| !method.is(Trait::HasFamilies)) {
        let problem = match name {
            "table" => {
                "does not go with `kib`, since a family's tables have no cap; remove one of them".into()
            }
            _ => format!("needs the method `table`, and this sampler has `{name}`, because {reason}"),
        };
        errors.at(&bake.attribute, format!("`#[bake]` {problem}"));
    }
    Some((method, reason))
}

/// Masses can be listed where they cannot be bounded, so own code changes nothing here.
fn for_masses(definition: &Definition, errors: &mut Errors) -> Option<(&'static Entry, &'static str)> {
    let Some(annotation) = &definition.annotation else {
        return Some((Entry::named("table")?, "it is the default for masses"));
    };
    if !["table", "inverse"].contains(&annotation.method.name) || annotation.options != Options::DEFAULT {
        errors.at(&annotation.name, "a `pmf` is drawn by `table` or by `inverse`, with no options");
    } else if let Some(bake) = definition.bake.as_ref().filter(|_| !annotation.method.is(Trait::HasFamilies))
    {
        errors.at(&bake.attribute, "`#[bake]` needs the method `table`");
    }
    Some((annotation.method, "`#[method]` asks for it"))
}
