//! Derives h, its slopes and the tests of its validity from what is given.

use super::forms::join;
use super::given::Given;
use super::shear::{gathered, multiples, sheared, with_multiples};
use super::squares::with_squares;
use super::validity::{facts_of, left_open, signs};
use crate::algebra::{partial, simplified};
use crate::eval::Cost;
use crate::ir::{Binary, Flaws, Graph, Id, Jumps, Node, Unary, formula};
use crate::model::names_in;
use crate::source::{SourceId, Verbatim, degeneracy, lifted};
use crate::stabilise::{Logarithms, all_factored, guarded, in_range, ranged, with_watches};
use crate::syntax::{Definition, Key};
use rvg_runtime::ShortArray;
use rvg_runtime::joint::{Group, SHEAR};

/// A slope of more terms than this is scaled as a whole.
const MOST_SCALED: usize = 8;

pub struct Model {
    pub given: Given,
    /// The log-density, and the same step for step as it was written.
    pub h: Id,
    pub written: Id,
    /// The expressions of each of the runtime's `Group`s. The second is empty if there is no shear.
    pub groups: [Vec<Id>; 3],
    /// The multiples of the runtime's `Shear`.
    pub shear: [Id; SHEAR],
    /// Above zero if a constant in h has left the range of the floats.
    pub lost: Id,
    pub cost: Cost,
    /// h, for people.
    pub formula: String,
}

impl Model {
    pub fn new(definition: &Definition, mut given: Given) -> Self {
        let (graph, count, is_plain) =
            (&mut given.lowered.graph, given.support.len(), given.key == Key::Density);
        let facts = facts_of(graph, &given.support);
        let mut signs = signs(graph, &facts);
        let value = simplified(graph, given.function, &mut signs);
        let log = Logarithms::stabilise(graph, &mut signs, value, is_plain);

        let (slopes, mut shear) = (with_slopes(graph, log, count, &[]), [graph.constant(0.0); SHEAR]);
        let slanted = multiples(graph, log, count).map_or(Vec::new(), |multiples| {
            shear[..multiples.len()].copy_from_slice(&multiples);
            let log = sheared(graph, log, &multiples, count);
            with_slopes(graph, log, count, &multiples)
        });
        let in_wide_numbers = ranged(graph, log);
        let watched = with_watches(graph, log);
        let watched = ranged(graph, watched);
        let (h, lost) = guarded(graph, watched);

        let valid = graph.constant(1.0);
        let domains = Verbatim::on(graph).flaws(given.function, Flaws::Domains);
        let domains = domains.map(|test| SourceId::adopt(simplified(graph, test, &mut signs)));
        let constants = Verbatim::on(graph).flaws(SourceId::adopt(in_wide_numbers), Flaws::Constants);
        let degenerate =
            degeneracy(graph, &mut signs, given.function, is_plain).map(|it| SourceId::adopt(it.at_x));
        let flaws = Verbatim::on(graph).either_flaw(domains, constants);
        let flaws = Verbatim::on(graph).either_flaw(degenerate, flaws).map_or(valid, SourceId::id);
        let validity = [flaws, if is_plain { value } else { valid }].mapped(|test| {
            let test = all_factored(graph, test);
            let test = left_open(graph, &facts, test);
            let test = with_squares(graph, test, count);
            ranged(graph, test)
        });

        let written = lifted(graph, given.function.id());
        let written = if is_plain { graph.intern(Node::Unary(Unary::Ln, written)) } else { written };
        let cost = Cost::new(graph, [&[h], &slopes, &slanted, &validity]);
        let names = names_in(definition, &given.lowered, &given.variables);
        let formula =
            format!("h({}) = {}", given.variables.join(", "), formula(&given.lowered.graph, &names, log));
        Self { given, h, written, groups: [slopes, slanted, validity.into()], shear, lost, cost, formula }
    }

    /// The variables that the tests of validity depend on, as bits.
    pub fn doubtful(&self) -> u8 {
        let graph = &self.given.lowered.graph;
        let bit = |id: Id| if let Node::Var(n) = graph[id] { 1 << n } else { 0 };
        graph.below(&self.groups[Group::Validity as usize]).into_iter().map(bit).sum()
    }
}

/// h and its rises in the forms whose enclosures are tightest, along axes that are sheared by some `multiples`.
fn with_slopes(graph: &mut Graph, h: Id, count: usize, multiples: &[Id]) -> Vec<Id> {
    let mut all = Vec::new();
    for place in 0..=count as u8 {
        let mut id = if place == 0 { h } else { partial(graph, h, place - 1, Jumps::Marked) };
        if !multiples.is_empty() {
            id = gathered(graph, id, count);
        }
        id = with_squares(graph, id, count);
        id = with_multiples(graph, id, multiples);
        if place > 0 {
            // Terms that overflow cannot cancel, so each is scaled first.
            let length = graph.intern(Node::Var(count as u8 + place - 1));
            let mut terms = graph.flatten(Binary::Add, id, MOST_SCALED).unwrap_or(vec![id]);
            for term in &mut terms {
                *term = graph.intern(Node::Binary(Binary::Mul, *term, length));
            }
            id = join(graph, &terms);
        }
        all.push(in_range(graph, id));
    }
    all
}
