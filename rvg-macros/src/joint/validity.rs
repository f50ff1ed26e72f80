//! Sign rules that know which branch they are in.
//!
//! No box on the edge of `if x + y < 1.0 { (1.0 - x - y).sqrt() }` can show that the root is defined, however small it
//! is. The condition shows it at once.

use crate::algebra::Build;
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node};

/// Each look under new facts is a pass over the graph.
const MOST_LOOKS: usize = 200;

/// An expression that is above zero if the flag is set, and otherwise at least zero.
pub type Fact = (Id, bool);

/// That each variable is inside its range.
pub fn facts_of(graph: &mut Graph, support: &[[Id; 2]]) -> Vec<Fact> {
    let mut facts = Vec::new();
    for (&[lower, upper], n) in support.iter().zip(0..) {
        let x = graph.intern(Node::Var(n));
        facts.extend([(graph.sub(x, lower), true), (graph.sub(upper, x), true)]);
    }
    facts
}

pub fn signs(graph: &Graph, facts: &[Fact]) -> Signs {
    let mut signs = Signs::default();
    facts.iter().for_each(|&(id, strict)| signs.assume(graph, id, strict));
    signs
}

/// What is left to prove of a test: an expression that is below zero wherever it is, and is 1 where the rules show that
/// it is not.
pub fn left_open(graph: &mut Graph, facts: &[Fact], test: Id) -> Id {
    Prover { graph, facts: facts.to_vec(), looks: 0 }.open(test)
}

struct Prover<'a> {
    graph: &'a mut Graph,
    facts: Vec<Fact>,
    looks: usize,
}

impl Prover<'_> {
    fn open(&mut self, id: Id) -> Id {
        self.looks += 1;
        if self.looks > MOST_LOOKS {
            return id;
        }
        let mut signs = signs(self.graph, &self.facts);
        if signs.is_nonnegative(self.graph, id) {
            return self.graph.constant(1.0);
        }
        match self.graph[id] {
            Node::Select(test, below, otherwise) => {
                let left = self.open(test);
                let otherwise = self.given((test, false), otherwise);
                if self.graph.is(left, 1.0) {
                    return otherwise;
                } else if self.graph.value(below).is_some_and(|value| value < 0.0) {
                    return self.graph.select(left, below, otherwise);
                }
                let negated = self.graph.neg(test);
                let below = self.given((negated, true), below);
                self.graph.select(test, below, otherwise)
            }
            Node::Binary(Binary::Div, a, b) if signs.is_nonnegative(self.graph, b) => self.open(a),
            Node::Binary(Binary::Mul, ..) => {
                let mut factors = self.graph.factors(id);
                let all = factors.len();
                factors.retain(|&factor| !signs.is_nonnegative(self.graph, factor));
                match factors[..] {
                    [only] if all > 1 => self.open(only),
                    _ => self.graph.balanced(Binary::Mul, &factors),
                }
            }
            _ => id,
        }
    }

    fn given(&mut self, fact: Fact, id: Id) -> Id {
        if self.graph.value(id).is_some() {
            return if self.graph.value(id) >= Some(0.0) { self.graph.constant(1.0) } else { id };
        }
        self.facts.push(fact);
        let open = self.open(id);
        self.facts.pop();
        open
    }
}
