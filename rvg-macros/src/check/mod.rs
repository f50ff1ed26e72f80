//! Runs the runtime's proofs and builders inside the compiler.

mod atoms;
mod blame;
mod family;
mod interpreted;
mod member;
mod require;
mod width;

pub use interpreted::Interpreted;

use crate::model::Model;
use crate::syntax::{Definition, Key};
use rvg_runtime::family::Tabulated;
use rvg_runtime::{Formula, Plan, Property, within_budget};

/// What the checks leave for the generated code.
pub struct Outcome {
    /// The table of a baked sampler.
    pub plan: Option<Plan>,
    /// That of its atoms.
    pub atoms: Vec<f64>,
    /// The tables of a family, and what there is to report of its parameters.
    pub family: Option<Tabulated>,
    pub roles: String,
    /// Whether an envelope constant is found without being proved.
    pub unproved_envelope: bool,
    /// How many bits a `usize` must have to hold the draws of a baked table, if more than 16.
    pub least_width: Option<u32>,
}

pub fn run(definition: &Definition, model: &Model) -> syn::Result<Outcome> {
    let finds_envelope =
        model.method.is(crate::methods::Trait::Proposes) && !definition.keys.has(Key::Envelope);
    if definition.parameters.is_some() {
        atoms::constants(definition, model)?;
        require::check(definition, model)?;
        let opaque = model.layout.opaque & (Formula::Slope.bit() | Formula::Ratio.bit()) != 0;
        let (family, roles) = family::bake(definition, model)?;
        return Ok(Outcome {
            plan: None,
            atoms: Vec::new(),
            family,
            roles,
            unproved_envelope: finds_envelope && opaque,
            least_width: None,
        });
    }
    let target = Interpreted::new(model, &[]);
    let mut plan = model.method.build(&target).map_err(|fault| blame::error(definition, model, fault))?;
    // Figures for reports are not worth a refusal.
    plan.summary = within_budget(&target, |target| Ok(plan.full_summary(target))).unwrap_or(plan.summary);
    let unproved = plan.summary.proofs.list(false).any(|property| property == Property::Envelope);
    let atoms = atoms::table(definition, model, &target, &plan)?;
    Ok(Outcome {
        least_width: width::least(model, &plan, &atoms),
        atoms,
        plan: Some(plan),
        family: None,
        roles: String::new(),
        unproved_envelope: finds_envelope && unproved,
    })
}

/// The table of a shape that laws draw from.
pub fn shape(definition: &Definition, model: &Model) -> syn::Result<Tabulated> {
    rvg_runtime::family::one_shape(&Interpreted::new(model, &[]), [false; 2])
        .map_err(|fault| blame::error(definition, model, fault))
}
