//! What the generated docs of `new` and `sample_once` say of their work.

use super::shortcuts::Shortcuts;
use crate::model::{Compound, Hindrance, Model, Route};
use crate::syntax::Definition;
use rvg_runtime::{FEW_KNOTS, Formula, Integers};

/// A paragraph for each of the two.
#[derive(Default)]
pub struct Costs {
    pub new: String,
    pub once: String,
}

const USE_ONCE: &str = "For a few draws, or parameters that change at every draw, call \
                        [`sample_once`](Self::sample_once).";

impl Costs {
    pub fn new(definition: &Definition, model: &Model, shortcuts: Shortcuts) -> Self {
        let new = if shortcuts.is_family() && !definition.draws_integers() {
            "Where a baked table serves them, that is all, and it needs no heap. For any others it builds a table."
        } else if shortcuts.is_solved {
            "For ordinary ones that is all, and it needs no heap. For any others it may build a table."
        } else if shortcuts.is_composed {
            "Every call builds a table: over the parts of the mixture if there are many, and otherwise of boxes."
        } else if model.route == Route::Formula {
            "It builds a table only if the formula cannot be inverted for them."
        } else if model.route == Route::Knots {
            "Every call builds a small table, in time that is in proportion to the knots."
        } else if shortcuts.has_law {
            "Every call builds a table, which pays for itself only over thousands of draws. With no allocator it builds none."
        } else {
            "Every call builds a table, which pays for itself only over many draws."
        };
        Self { new: format!("{new} {USE_ONCE}"), once: once(definition, model, shortcuts) }
    }
}

fn once(definition: &Definition, model: &Model, shortcuts: Shortcuts) -> String {
    let law = model.law.as_ref().map(|law| format!("the algorithm of the {} law", law.name));
    let law = law.or(model.compound.as_ref().map(|compound| match compound {
        Compound::Mixture(_) => format!("composition, since it is {}", model.law_in_words(definition)),
        Compound::Choice(_) => "a scan of its weights".into(),
    }));
    let first = match (shortcuts.has_tables.then_some("the baked tables of its family"), law) {
        (Some(tables), Some(law)) => Some(format!("{tables}, or else {law}")),
        (tables, law) => law.or(tables.map(String::from)),
    };
    let (route, cost) = general(model.route);
    let mut text = match first {
        Some(first) if shortcuts.is_decisive => {
            format!("Its route is {first}, which takes nanoseconds. It needs no other.")
        }
        Some(first) => format!(
            "Its route is {first}. That takes nanoseconds whatever the parameters are, after one pass over any data. For \
             parameters that it does not serve, the route is {route}. {cost}"
        ),
        None => format!("Its route is {route}. {cost}"),
    };
    if model.passes_over_data() {
        text += " Each evaluation is a pass over the data, so the cost grows in proportion to that.";
    }
    if model.layout.given & Formula::Rest.bit() != 0
        && ![Route::Knots, Route::Table(Hindrance::Knots)].contains(&model.route)
    {
        text += &format!(
            " With a table of over {FEW_KNOTS} knots it may do the whole set-up, in time that grows with them."
        );
    }
    text
}

/// A route's name, and how its cost grows.
fn general(route: Route) -> (String, &'static str) {
    let because = |hindrance: Hindrance| match hindrance {
        Hindrance::OwnCode => "it calls your own code",
        Hindrance::Integral => "an integral must be tabulated",
        Hindrance::Jumps => "the formula may jump",
        Hindrance::Steps => "the formula has steps",
        Hindrance::Knots => "it reads a long table",
    };
    let (name, cost) = match route {
        Route::Formula => ("inversion by a formula", "That is one evaluation."),
        Route::Root => (
            "root finding on the CDF, or tangents where the density is log-concave",
            "That takes about ten evaluations, whatever the parameters are.",
        ),
        Route::Knots => (
            "a pass over the knots",
            "That takes time in proportion to them, and no heap. A negative weight or height takes a slower route, which \
             `report` names.",
        ),
        Route::Tangents => (
            "rejection under tangents, since it is log-concave",
            "That takes about ten evaluations, and a few more for a mode that is very far from zero.",
        ),
        Route::Secants => (
            "adaptive rejection, checking the shape at each point",
            "That takes tens of evaluations, and more for a mode that is very far from zero.",
        ),
        Route::Raised => (
            "rejection under tangents, which are raised by bounds on the curvature unless it is log-concave",
            "That takes tens of evaluations, and more for each further mode. A shape that defeats those bounds takes a \
             slower route, which `report` names.",
        ),
        Route::Search => (
            "a search on the CDF that the masses are differences of",
            "That takes two evaluations for each bit of the draw.",
        ),
        Route::Walk => {
            ("a walk over the support", "That takes up to two evaluations for each integer in it.")
        }
        Route::WalkIfShort => {
            let name = format!(
                "a walk over a support of up to {} integers, and otherwise the general one",
                Integers::SHORT
            );
            return (name, "A walk takes an evaluation for each integer, and the other thousands.");
        }
        Route::Staircase(hindrance) => {
            let name =
                format!("the general one, a staircase of interval bounds, since {}", because(hindrance));
            return (
                name,
                "That takes a few evaluations for each jump that has mass, and thousands if there are many.",
            );
        }
        Route::Table(hindrance) => {
            let name = format!("the general one, the method's whole set-up, since {}", because(hindrance));
            return (name, "That is as slow as `new`, and needs an allocator.");
        }
    };
    (name.into(), cost)
}
