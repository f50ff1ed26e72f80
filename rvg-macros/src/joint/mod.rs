//! Joint densities, in stages of their own: `given` lowers the keys, `model` derives the formulas, `check` runs the
//! runtime's builder on them, and `emit` writes the code. `squares` and `shear` tighten enclosures of what `forms` finds.

mod check;
mod emit;
mod forms;
mod given;
mod model;
mod shear;
mod squares;
mod validity;

use crate::errors::Errors;
use crate::syntax::Definition;
use proc_macro2::TokenStream;

/// Expands a definition whose support has `count` ranges.
pub fn expand(
    runtime: &TokenStream,
    definition: &Definition,
    count: usize,
    mut errors: Errors,
) -> TokenStream {
    let given = given::Given::lower(definition, &mut errors).filter(|_| errors.is_empty());
    let checked = given.map(|given| model::Model::new(definition, given)).and_then(|model| {
        let plan = definition.parameters.is_none().then(|| check::bake(definition, &model));
        Some((errors.take(plan.transpose())?, model))
    });
    match checked {
        Some((plan, model)) => emit::sampler(runtime, definition, &model, plan.as_ref()),
        None => emit::failure(runtime, definition, count, &errors),
    }
}
