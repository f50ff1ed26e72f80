//! Runs the runtime's builder inside the compiler, and puts a fault on the tokens that caused it.

use super::model::Model;
use crate::eval::{Constants, Program, grid_of};
use crate::lower::bare;
use crate::syntax::{Definition, Key};
use proc_macro2::TokenStream;
use quote::ToTokens;
use rvg_runtime::joint::{self, Group, JointModel, MOST_VARIABLES, Outline, Outputs, Purpose, Trouble};
use rvg_runtime::{Fault, Plan, Real, ShortArray};
use syn::Expr;

/// A model that the runtime can work on before any code exists.
struct Interpreted {
    outline: Outline,
    h: Program,
    written: Program,
    groups: [Program; 3],
}

impl JointModel for Interpreted {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn value<T: Real>(&self, point: &[T]) -> T {
        self.h.run(point)(0)
    }

    fn written<T: Real>(&self, point: &[T]) -> T {
        self.written.run(point)(0)
    }

    fn group<T: Real>(&self, group: Group, point: &[T]) -> Outputs<T> {
        let value = self.groups[group as usize].run(point);
        let last = if matches!(group, Group::Validity) { 1 } else { self.outline.count };
        let (mut outputs, mut i) = ([value(0); MOST_VARIABLES + 1], 1);
        while i <= last {
            outputs[i] = value(i);
            i += 1;
        }
        outputs
    }
}

/// The table of a definition that has no parentheses.
pub fn bake(definition: &Definition, model: &Model) -> syn::Result<Plan> {
    let graph = &model.given.lowered.graph;
    let (constants, mut support) = (Constants::new(graph, &[]), [[0.0; 2]; MOST_VARIABLES]);
    for (side, ends) in support.iter_mut().zip(&model.given.support) {
        *side = ends.mapped(|end| constants.get(end));
    }
    let outline = Outline {
        count: model.given.support.len(),
        names: &[],
        support,
        shear: model.shear.map(|id| constants.get(id)),
        lost: constants.get(model.lost),
        doubtful: model.doubtful(),
        single: definition.output == "f32",
        must_prove: definition.proved.is_some(),
        kib: definition.annotation.as_ref().map_or(0, |annotation| annotation.options.kib),
        cost: model.cost.interpreted(&constants),
    };
    let built = match &model.given.image {
        Some(image) => {
            let lists = grid_of(graph, image.grid, &image.constants, &|id| constants.get(id));
            joint::build_image(lists.grid(), &outline, image.kind)
        }
        None => {
            let [h, written] =
                [model.h, model.written].mapped(|root| Program::new(graph, &constants, &[root]));
            let groups = [0, 1, 2].mapped(|i| Program::new(graph, &constants, &model.groups[i]));
            joint::build(&Interpreted { outline, h, written, groups }, Purpose::Table)
        }
    };
    built.map_err(|fault| {
        let culprit = culprit(definition, model, &constants, fault);
        syn::Error::new_spanned(culprit.unwrap_or_else(|| definition.name.to_token_stream()), fault)
    })
}

fn culprit(
    definition: &Definition,
    model: &Model,
    constants: &Constants,
    fault: Fault,
) -> Option<TokenStream> {
    let lowered = &model.given.lowered;
    let own = match fault {
        Fault::NotProved { .. } => definition.proved.as_ref().map(ToTokens::to_token_stream),
        Fault::EmptySupport { .. } | Fault::NoSingle => {
            definition.keys.get(Key::Support).map(ToTokens::to_token_stream)
        }
        // The innermost function that is outside its domain.
        Fault::Joint(fault) if fault.trouble == Trouble::Undefined => {
            let program = Program::new(&lowered.graph, constants, &[model.given.function.id()]);
            program.undefined_at_point(fault.point()).find_map(|id| lowered.origins.get(&id).cloned())
        }
        _ => None,
    };
    own.or_else(|| match bare(definition.keys.get(model.given.key)?) {
        Expr::Closure(closure) => Some(closure.body.to_token_stream()),
        _ => None,
    })
}
