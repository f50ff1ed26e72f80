//! Checks the atoms that the compiler knows, and builds the table of a baked sampler's.

use super::Interpreted;
use crate::eval::Constants;
use crate::lower::Atoms;
use crate::methods::Trait;
use crate::model::Model;
use crate::syntax::{Definition, Key};
use rvg_runtime::atoms::{Drawable, Listed, Values, finish, gather};
use rvg_runtime::{Plan, ShortArray};

fn gathered(definition: &Definition, model: &Model, atoms: Vec<[f64; 2]>) -> syn::Result<Listed> {
    let values = match model.layout.integers {
        Some(integers) => {
            Values { name: integers.name, range: integers.range, are_whole: true, is_single: false }
        }
        None if model.layout.single => f32::VALUES,
        None => f64::VALUES,
    };
    gather(values, Listed::default(), atoms)
        .map_err(|fault| syn::Error::new_spanned(definition.keys.get(Key::Atoms), fault))
}

/// Those that no parameter can mend.
pub fn constants(definition: &Definition, model: &Model) -> syn::Result<()> {
    let Some(Atoms::Written(atoms)) = &model.given.atoms else { return Ok(()) };
    let known = atoms.iter().map(|pair| pair.mapped(|id| model.lowered.graph.value(id).unwrap_or(0.0)));
    gathered(definition, model, known.collect()).map(drop)
}

/// No words if it has none.
pub fn table(
    definition: &Definition,
    model: &Model,
    target: &Interpreted,
    plan: &Plan,
) -> syn::Result<Vec<f64>> {
    let Some(Atoms::Written(atoms)) = &model.given.atoms else { return Ok(Vec::new()) };
    let constants = Constants::new(&model.lowered.graph, &[]);
    let known = atoms.iter().map(|pair| pair.mapped(|id| constants.get(id)));
    let (mut table, cdf) =
        (gathered(definition, model, known.collect())?, |x| model.method.cdf(plan, target, x));
    finish(&mut table, model.method.is(Trait::Inverts).then_some(&cdf));
    Ok(table.to_vec())
}
