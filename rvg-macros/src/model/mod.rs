//! Everything that the compiler knows of a definition: its method, its formulas and its proofs by sign rules.

mod choice;
mod decisive;
mod formulas;
mod given;
mod law;
mod lifetime;
mod route;
mod solved;

pub use formulas::{Extra, Family, Obstacle, Surface, roots_of};
pub use given::{Clause, Given, lower_clauses};
pub use law::Compound;
pub use route::{Hindrance, Route};

use crate::errors::Errors;
use crate::eval::Cost;
use crate::ir::{Binary, Function, Graph, Id, Names, Node, Unary, formula};
use crate::laws::Law;
use crate::lower::Lowered;
use crate::methods::Entry;
use crate::prove::Certificate;
use crate::syntax::Definition;
use rvg_runtime::{Formula, Layout};
use syn::ext::IdentExt;

pub struct Model {
    pub lowered: Lowered,
    pub given: Given,
    pub method: &'static Entry,
    /// Why it has that method.
    pub reason: &'static str,
    pub layout: Layout,
    pub derived: Derived,
    pub cost: Cost,
    /// The standard law that its formula is, if it has parameters and the method `table`.
    pub law: Option<Law>,
    /// Whether the formula is that law or no distribution, whatever the parameters are.
    pub is_decisive: bool,
    pub compound: Option<Compound>,
    /// Numbers that prove its solved CDF right, if none is below zero.
    pub solved: Option<Vec<Id>>,
    pub route: Route,
}

/// What follows from the given expressions.
pub struct Derived {
    /// The log-density, less `offset`.
    pub h: Id,
    pub offset: Id,
    /// The key that the distribution comes from, as written; for a `density`, its logarithm.
    pub written: Id,
    /// Nothing if it has no parameters, or a method without families.
    pub family: Option<Result<Family, Obstacle>>,
    pub warp: Option<formulas::Warp>,
    pub formulas: Vec<(Formula, Vec<Id>)>,
    /// The tables that h reads. The first is a factor of the density if there is a formula `Rest`.
    pub knot_tables: Vec<formulas::KnotTable>,
    pub defined: Certificate,
    pub log_concave: Certificate,
    pub t_concave: Certificate,
    /// That each of these given formulas agrees with h.
    pub agreed: Vec<(Formula, Id)>,
    /// The formulas to show people: each one's name, its variable and its node.
    pub shown: Vec<(&'static str, &'static str, Id)>,
}

impl Derived {
    fn cost(&self, graph: &mut Graph) -> Cost {
        let roots = |wanted: Formula| self.formulas.iter().find(|own| own.0 == wanted).map(|own| &own.1[..]);
        let height = [if roots(Formula::Slope).is_some() { self.h } else { self.written }];
        let slope = roots(Formula::Slope).or(roots(Formula::Quantile)).unwrap_or(&height);
        Cost::new(
            graph,
            [
                &height,
                slope,
                roots(Formula::Curve).unwrap_or(slope),
                roots(Formula::Validity).unwrap_or(slope),
            ],
        )
    }
}

impl Model {
    /// Nothing if an error leaves too little to go on.
    pub fn new(definition: &Definition, errors: &mut Errors) -> Option<Self> {
        let (mut lowered, mut given) = Given::lower(definition, errors);
        if !definition.keys.complete || !errors.is_empty() {
            return None;
        }
        let (method, reason) = choice::choose(definition, &lowered, &given, errors)?;
        errors.take(lifetime::restate(definition, &mut lowered.graph, &mut given))?;
        let (layout, derived) = formulas::derive(definition, method, &mut lowered.graph, &given);
        let law = law::find(definition, (method, reason), &mut lowered, &given);
        let cost = derived.cost(&mut lowered.graph);
        let mut model = Self {
            lowered,
            given,
            method,
            reason,
            layout,
            derived,
            cost,
            law,
            is_decisive: false,
            compound: None,
            solved: None,
            route: Route::Raised,
        };
        // A baked sampler has no `sample_once`.
        if definition.parameters.is_some() {
            model.route = model.foresee();
            model.compound = model.find_compound(definition);
            model.is_decisive = model.law_decides(definition);
            model.solved = model.prove_solved(definition);
        }
        Some(model)
    }

    /// Whether draws are `f32`, and the density is in pieces, of which one may be zero.
    pub fn has_gaps(&self) -> bool {
        let graph = &self.lowered.graph;
        let is_in_pieces = |id: Id| match graph[id] {
            Node::Unary(op, _) => op.facts().is_stepped(),
            Node::Binary(op, ..) => matches!(op, Binary::Max | Binary::Min),
            Node::Select(..)
            | Node::Element(..)
            | Node::Call(..)
            | Node::Apply(Function::Table { .. } | Function::Grid(_), ..) => true,
            _ => false,
        };
        // x + |x| is zero on half of the line.
        let is_kinked_sum =
            |id: Id| graph.is_sum(id) && graph.has(id, &|node| matches!(node, Node::Unary(Unary::Abs, _)));
        let vanishes =
            |id: Id| matches!(graph[id], Node::Unary(Unary::Ln | Unary::LnAbs, a) if is_kinked_sum(a));
        self.layout.single
            && graph.varying(&[self.derived.h]).into_iter().any(|id| is_in_pieces(id) || vanishes(id))
    }

    fn names(&self, definition: &Definition) -> Names<'_> {
        names_in(definition, &self.lowered, core::slice::from_ref(&self.given.variable))
    }

    /// The formulas as text, one to a line.
    pub fn describe(&self, definition: &Definition) -> String {
        let (mut names, mut lines) = (self.names(definition), Vec::new());
        for &(name, variable, id) in &self.derived.shown {
            names.variables = vec![if variable == "x" { &self.given.variable } else { variable }];
            let constant = if name == "h" && !self.lowered.graph.is(self.derived.offset, 0.0) {
                " + constant"
            } else {
                ""
            };
            let left = format!("{name}({})", names.variables[0]);
            lines.push(format!("{left:<7} = {}{constant}", formula(&self.lowered.graph, &names, id)));
        }
        lines.extend(self.opaque_parts().map(|parts| format!("opaque:   {parts}")));
        lines.join("\n")
    }

    /// What stands in the way of a proof, if anything does.
    pub fn opaque_parts(&self) -> Option<String> {
        let (graph, derived) = (&self.lowered.graph, &self.derived);
        let roots: Vec<Id> =
            derived.formulas.iter().flat_map(|(_, roots)| roots).copied().chain([derived.written]).collect();
        let mut parts = Vec::new();
        for id in graph.below_while(&roots, |id| graph.is_opaque(id)) {
            if let (Node::Call(call, _), true) = (&graph[id], graph.is_opaque(id)) {
                parts.extend(self.lowered.calls[*call].blame().filter(|part| !parts.contains(part)));
            }
        }
        (!parts.is_empty()).then(|| parts.join("; "))
    }
}

/// What the user calls the leaves of a formula.
pub fn names_in<'a>(definition: &Definition, lowered: &Lowered, variables: &'a [String]) -> Names<'a> {
    Names {
        variables: variables.iter().map(String::as_str).collect(),
        parameters: definition
            .parameters()
            .iter()
            .map(|parameter| parameter.name.unraw().to_string())
            .collect(),
        slices: lowered.slices.iter().map(|slice| slice.label.clone()).collect(),
        calls: lowered
            .calls
            .iter()
            .map(|call| call.label.clone().unwrap_or_else(|| "is_integer".into()))
            .collect(),
    }
}
