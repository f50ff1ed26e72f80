//! Whether a definition is drawn as a standard law, and how that goes with its family.

use super::formulas::assumptions;
use super::{Given, Model};
use crate::ir::{Graph, Id, Node, formula};
use crate::laws::{self, Law, Mixture, Part, Written};
use crate::lower::Lowered;
use crate::methods::Entry;
use crate::syntax::{Definition, Key};

/// What is made of a formula that is no single law.
pub enum Compound {
    Mixture(Mixture),
    /// The parameter that stands for an integer, and the weight of that.
    Choice([Id; 2]),
}

/// The density or the `pmf` of a definition that may be drawn by other means than its table.
fn written(definition: &Definition, (method, reason): (&Entry, &str), given: &Given) -> Option<Written> {
    let is_unnamed = method.name == "table" || reason == super::choice::NESTED;
    let is_lifetime = definition.keys.first_of(&[Key::Hazard, Key::Survival]).is_some();
    (is_unnamed && definition.parameters.is_some() && !is_lifetime).then_some(())?;
    let (formula, is_plain) = given.either(Key::LogDensity, Key::Density)?;
    Some(Written { formula, is_logarithm: !is_plain, support: given.support })
}

pub fn find(
    definition: &Definition,
    method: (&Entry, &str),
    lowered: &mut Lowered,
    given: &Given,
) -> Option<Law> {
    let (written, graph) = (written(definition, method, given)?, &mut lowered.graph);
    let mut signs = assumptions(definition, graph, given, given.support);
    laws::recognise(graph, &mut signs, &written)
}

impl Model {
    pub(super) fn find_compound(&mut self, definition: &Definition) -> Option<Compound> {
        let written =
            written(definition, (self.method, self.reason), &self.given).filter(|_| !self.has_gaps())?;
        let (given, graph) = (&self.given, &mut self.lowered.graph);
        given.roundings.iter().all(|&rounding| graph.is(rounding, 0.0)).then_some(())?;
        let row = graph.intern(Node::Parameter(definition.parameters().len()));
        let assume = |graph: &mut Graph, support| assumptions(definition, graph, given, support);
        let mut signs = assume(graph, given.support);
        if let Some(mass) = laws::choice(graph, &mut signs, &written, row) {
            return self.law.is_none().then_some(Compound::Choice([row, mass]));
        }
        let mixture = laws::mixture(graph, &assume, &written, row)?;
        // Rows that differ in their laws make a single one only if a filter leaves them all out.
        let differs = |part: &Part| graph.below(&part.law.algorithm.numbers()).contains(&row);
        self.law.take_if(|_| mixture.parts.iter().any(differs));
        self.law.is_none().then_some(Compound::Mixture(mixture))
    }

    pub fn mixture(&self) -> Option<&Mixture> {
        if let Some(Compound::Mixture(mixture)) = &self.compound { Some(mixture) } else { None }
    }

    /// The library's shape that it is a shift and a scale of, if it may be a family.
    pub fn shared_shape(&self) -> Option<&'static str> {
        self.derived.family.as_ref()?;
        self.law.as_ref()?.shape(&self.lowered.graph)
    }

    /// Whether its law leaves no work for tables of its own. A table of one shape is quicker than any algorithm, and those
    /// over a range of shapes are slower than most.
    pub fn is_law_alone(&self) -> bool {
        let has_ranges = matches!(&self.derived.family, Some(Ok(family)) if family.surface.is_some());
        self.shared_shape().is_some()
            || (has_ranges && self.law.as_ref().is_some_and(|law| !law.algorithm.is_slow()))
    }

    /// Its law, with that law's parameters in the user's terms.
    pub fn law_in_words(&self, definition: &Definition) -> String {
        if let Some(mixture) = self.mixture() {
            let mut names: Vec<String> = Vec::new();
            for Law { name, variable, .. } in mixture.parts.iter().map(|part| &part.law) {
                let name = format!("{}{name}", if variable.is_some() { "transformed " } else { "" });
                names.extend((!names.contains(&name)).then_some(name));
            }
            return format!("a mixture of {} laws", names.join(" and "));
        }
        let Some(law) = &self.law else { return String::new() };
        let (graph, names) = (&self.lowered.graph, self.names(definition));
        let shown = |&(name, id): &(&str, Id)| format!("{name} = {}", formula(graph, &names, id));
        let parameters: Vec<String> = law.parameters.iter().map(shown).collect();
        let of = law.variable.map(|id| format!(", for {}", formula(graph, &names, id))).unwrap_or_default();
        match &parameters[..] {
            [] => format!("{}{of}", law.name),
            [only] => format!("{}, with {only}{of}", law.name),
            [first @ .., last] => format!("{}, with {} and {last}{of}", law.name, first.join(", ")),
        }
    }
}
