//! The form as written: an expression step for step as the user typed it.
//!
//! That form is its meaning. `domain` reads from it where it is NaN, and draws are checked against it. It has a kind of
//! id of its own, so that a rewritten form cannot be taken for it.

mod degenerate;
mod domain;
mod functions;
mod integers;
mod lifted;
mod special;
mod steps;
mod stretches;

pub use degenerate::{Degeneracy, degeneracy};
pub use lifted::lifted;

use crate::eval::folds_to;
use crate::ir::{Binary, Form, Graph, Id, Node, Unary, form};

/// A node of the form as written. Any pass may read it as an `Id`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(Id);

impl SourceId {
    /// Takes a derived expression as the meaning of something that the user did not spell out, such as an integral.
    pub fn adopt(id: Id) -> Self {
        Self(id)
    }

    pub fn id(self) -> Id {
        self.0
    }
}

impl From<SourceId> for Id {
    fn from(source: SourceId) -> Self {
        source.0
    }
}

/// Constructors that keep an expression as it was written. They fold constants as Rust would, and write out what
/// Rust does with NaN and with the sign of zero, which no later pass then has to know.
pub struct Verbatim<'a>(&'a mut Graph);

impl std::ops::Deref for Verbatim<'_> {
    type Target = Graph;
    fn deref(&self) -> &Graph {
        self.0
    }
}

impl<'a> Verbatim<'a> {
    pub fn on(graph: &'a mut Graph) -> Self {
        Self(graph)
    }

    pub fn get(&self, id: SourceId) -> Node<SourceId> {
        self[id].map_children(&mut SourceId)
    }

    /// Adds a node exactly as it is, unless it is an operation on constants.
    pub fn node(&mut self, node: Node<SourceId>) -> SourceId {
        let node = match node.map_children(&mut SourceId::id) {
            // The simplifier has these nodes too, and looks for a product's constant on the left.
            Node::Binary(Binary::Mul, a, b) if self.value(b).is_some() => Node::Binary(Binary::Mul, b, a),
            Node::Select(test, below, otherwise) => return SourceId(self.0.select(test, below, otherwise)),
            node => node,
        };
        match folds_to(self, &node) {
            Some(value) => self.constant(value),
            None => SourceId(self.0.intern(node)),
        }
    }

    pub fn constant(&mut self, value: f64) -> SourceId {
        SourceId(if value == 0.0 {
            self.0.intern(Node::Constant(value.to_bits()))
        } else {
            self.0.constant(value)
        })
    }

    pub fn form(&mut self, form: &Form, holes: &[SourceId]) -> SourceId {
        Node::of_form(form, holes, &mut |node| self.node(node))
    }

    pub fn unary(&mut self, op: Unary, a: SourceId) -> SourceId {
        self.node(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: Binary, a: SourceId, b: SourceId) -> SourceId {
        self.node(Node::Binary(op, a, b))
    }

    pub fn select(&mut self, test: SourceId, below: SourceId, otherwise: SourceId) -> SourceId {
        self.node(Node::Select(test, below, otherwise))
    }

    pub fn add(&mut self, a: SourceId, b: SourceId) -> SourceId {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: SourceId, b: SourceId) -> SourceId {
        self.form(&form!(u + -1.0 * v), &[a, b])
    }

    pub fn scale(&mut self, factor: f64, a: SourceId) -> SourceId {
        let factor = self.constant(factor);
        self.binary(Binary::Mul, factor, a)
    }

    pub fn constants<const N: usize>(&mut self, values: [f64; N]) -> [SourceId; N] {
        values.map(|value| self.constant(value))
    }

    fn if_nonzero(&mut self, id: SourceId, yes: SourceId, no: SourceId) -> SourceId {
        let test = self.form(&form!(-1.0 * Abs(u)), &[id]);
        self.select(test, yes, no)
    }

    /// Joins terms in the order given, unless they are on x or so many that the chain would be too deep.
    pub fn join(&mut self, op: Binary, terms: &[SourceId]) -> SourceId {
        const MOST_CHAINED: usize = 32;
        let in_order = terms.iter().all(|&term| self.value(term).is_some())
            || (terms.len() <= MOST_CHAINED && !terms.iter().any(|&term| self.on_x(term)));
        match *terms {
            [] => self.constant(if op == Binary::Mul { 1.0 } else { -0.0 }),
            [first, ref rest @ ..] if in_order || rest.is_empty() => {
                rest.iter().fold(first, |joined, &term| self.binary(op, joined, term))
            }
            _ => {
                let (front, back) = terms.split_at(terms.len() / 2);
                let (front, back) = (self.join(op, front), self.join(op, back));
                self.binary(op, front, back)
            }
        }
    }
}
