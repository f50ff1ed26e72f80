//! Whether a definition is drawn as a standard law, and how that goes with its family.

use super::formulas::assumptions;
use super::{Given, Model};
use crate::ir::{Id, formula};
use crate::laws::{self, Law, Written};
use crate::lower::Lowered;
use crate::methods::Entry;
use crate::syntax::{Definition, Key};

pub fn find(definition: &Definition, method: &Entry, lowered: &mut Lowered, given: &Given) -> Option<Law> {
    let is_lifetime = definition.keys.first_of(&[Key::Hazard, Key::Survival]).is_some();
    (method.name == "table" && definition.parameters.is_some() && !is_lifetime).then_some(())?;
    let ((formula, is_plain), graph) = (given.either(Key::LogDensity, Key::Density)?, &mut lowered.graph);
    let mut signs = assumptions(definition, graph, given, given.support);
    laws::recognise(graph, &mut signs, &Written { formula, is_logarithm: !is_plain, support: given.support })
}

impl Model {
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
