//! Puts a fault on the tokens that caused it.

use crate::eval::{Constants, Program};
use crate::model::Model;
use crate::syntax::{Definition, Key};
use proc_macro2::TokenStream;
use quote::ToTokens;
use rvg_runtime::{Fault, MassFault, Part};
use syn::Expr;

const SOURCES: &[Key] = &[Key::LogDensity, Key::Density, Key::Hazard, Key::Survival, Key::Cdf, Key::Quantile];
const PROPOSALS: &[Key] = &[Key::ProposalDensity, Key::ProposalLogDensity];

pub fn error(definition: &Definition, model: &Model, fault: Fault) -> syn::Error {
    syn::Error::new_spanned(
        culprit(definition, model, fault).unwrap_or_else(|| definition.name.to_token_stream()),
        fault,
    )
}

fn culprit(definition: &Definition, model: &Model, fault: Fault) -> Option<TokenStream> {
    let candidates = match fault {
        Fault::NotProved { .. } => return definition.proved.as_ref().map(ToTokens::to_token_stream),
        Fault::Undefined { part, .. } | Fault::Negative { part, .. } => match part {
            Part::Density | Part::Hazard | Part::Survival => SOURCES,
            Part::Cdf => &[Key::Cdf],
            Part::Quantile => &[Key::Quantile],
            Part::Proposal => PROPOSALS,
        },
        Fault::EmptySupport { .. }
        | Fault::Mass(MassFault::Empty { .. })
        | Fault::NoEndForPole
        | Fault::NoProposal => &[Key::Support],
        Fault::UnboundedRatio { .. } => PROPOSALS,
        Fault::EnvelopeTooSmall { .. } => &[Key::Envelope],
        Fault::CdfDisagrees { .. } => &[Key::Cdf],
        Fault::QuantileDisagrees { .. } | Fault::CoarseQuantile { .. } => &[Key::Quantile],
        Fault::DerivativeDisagrees { .. } => &[Key::Derivative],
        Fault::WrongMode { .. } => &[Key::Mode],
        Fault::WrongArea { .. } => &[Key::Area],
        Fault::WrongCdfAtMode { .. } => &[Key::CdfAtMode],
        Fault::StartOutside { .. } | Fault::StartOneSided { .. } => &[Key::Start],
        _ => SOURCES,
    };
    let key = definition.keys.first_of(candidates).or(definition.keys.first_of(SOURCES))?;
    let innermost = match fault {
        Fault::Undefined { x, .. } | Fault::Mass(MassFault::Undefined { k: x }) => {
            undefined_part(model, key, x)
        }
        _ => None,
    };
    innermost.or_else(|| match definition.keys.get(key)? {
        Expr::Closure(closure) => Some(closure.body.to_token_stream()),
        value => Some(value.to_token_stream()),
    })
}

/// The innermost function that is outside its domain at `x`.
fn undefined_part(model: &Model, key: Key, x: f64) -> Option<TokenStream> {
    let graph = &model.lowered.graph;
    let program = Program::new(graph, &Constants::new(graph, &[]), &[model.given.get(key)?.id()]);
    program.undefined_at(x).find_map(|id| model.lowered.origins.get(&id).cloned())
}
