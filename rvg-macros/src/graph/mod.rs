//! The expression graph, and the mathematics that is done on it.
//!
//! Equal expressions are one node, and a node's children come before it. Every pass visits a node once, so
//! work grows with the size of the source and not with that of the expression written out.
//!
//! An expression is first built by `typed`, step for step as the user wrote it. That form is its meaning: `domain`
//! reads from it where it is NaN, and draws are checked against it. The other passes derive forms that are equal
//! to it, as real numbers, wherever it is defined.

pub mod algebra;
pub mod antiderive;
pub mod certificate;
mod derive;
mod differences;
mod domain;
pub mod growth;
mod guard;
mod higher;
pub mod integrals;
pub mod interpret;
mod joins;
pub mod leading;
pub mod logarithm;
mod node;
mod odds;
pub mod print;
mod removable;
mod rewrite;
mod series;
pub mod shape;
mod shares;
pub mod sign;
mod simplify;
pub mod solve;
pub mod standard;
mod steps;
mod stretches;
mod sums;
pub mod tables;
mod terms;
mod through;
mod typed;
pub mod units;
pub mod warp;

pub use derive::Jumps;
pub use domain::Flaws;
pub use node::{Binary, Fact, Fold, Function, Id, Node, Plain, Unary};
pub use tables::Columns;
pub use typed::Typed;

use std::collections::HashMap;

/// What a node depends on.
#[derive(Clone, Copy, Default)]
struct Traits {
    on_x: bool,
    /// Whether x passes through the user's own code.
    opaque: bool,
    /// Whether some numbers that are not NaN could make it NaN.
    risks_nan: bool,
    /// The loop variables, by depth.
    loops: u32,
    depth: usize,
}

#[derive(Default)]
pub struct Graph {
    /// Whether x is an integer, so that what happens at a lone point counts.
    pub is_discrete: bool,
    nodes: Vec<Node>,
    traits: Vec<Traits>,
    ids: HashMap<Node, Id>,
    derivatives: HashMap<(Id, Jumps), Id>,
    flaws: HashMap<(Id, Flaws), Option<Id>>,
    tables: Vec<tables::Table>,
    integrals: Vec<integrals::Integral>,
    arrays: Vec<std::rc::Rc<[f64]>>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    /// Adds a node exactly as it is.
    pub fn intern(&mut self, node: Node) -> Id {
        let swapped = match node {
            Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) => self.ids.get(&Node::Binary(op, b, a)),
            _ => None,
        };
        if let Some(&id) = swapped.or_else(|| self.ids.get(&node)) {
            return id;
        }
        let on_x = matches!(node, Node::X | Node::Lift(_));
        let mut traits = Traits { on_x, risks_nan: self.can_make_nan(&node), ..Traits::default() };
        for child in node.children() {
            let child = self.traits[child];
            traits.on_x |= child.on_x;
            traits.opaque |= child.opaque;
            traits.risks_nan |= child.risks_nan;
            traits.loops |= child.loops;
            traits.depth = traits.depth.max(child.depth + 1);
        }
        match node {
            Node::Index(depth) => traits.loops = 1 << depth,
            Node::Loop { depth, .. } => traits.loops &= !(1 << depth),
            Node::Fact(Fact::Tabulated(_), _) => traits.risks_nan = false,
            Node::Call(..) => traits.opaque = traits.on_x,
            _ => {}
        }
        self.ids.insert(node.clone(), self.nodes.len());
        self.nodes.push(node);
        self.traits.push(traits);
        self.nodes.len() - 1
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn x(&mut self) -> Id {
        self.intern(Node::X)
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.intern(Node::Constant(if value.is_nan() { f64::NAN } else { value + 0.0 }.to_bits()))
    }

    /// The value of a constant node.
    pub fn value(&self, id: Id) -> Option<f64> {
        if let Node::Constant(bits) = self[id] { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn is(&self, id: Id, value: f64) -> bool {
        self.value(id) == Some(value)
    }

    pub fn on_x(&self, id: Id) -> bool {
        self.traits[id].on_x
    }

    pub fn is_opaque(&self, id: Id) -> bool {
        self.traits[id].opaque
    }

    /// The loop variables that a node depends on, as bits by depth.
    pub fn loops(&self, id: Id) -> u32 {
        self.traits[id].loops
    }

    pub fn depth(&self, id: Id) -> usize {
        self.traits[id].depth
    }

    /// The nodes that `next` leads to from `roots`, children first.
    pub fn reached(&self, roots: &[Id], next: &dyn Fn(Id) -> Vec<Id>) -> Vec<Id> {
        let (mut seen, mut stack) = (vec![false; self.len()], roots.to_vec());
        let mut found = Vec::new();
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                found.push(id);
                stack.extend(next(id));
            }
        }
        found.sort_unstable();
        found
    }

    /// The nodes under `roots`, children first. It does not look under a node for which `descend` is false.
    pub fn below_while(&self, roots: &[Id], descend: impl Fn(Id) -> bool) -> Vec<Id> {
        self.reached(roots, &|id| if descend(id) { self[id].children() } else { Vec::new() })
    }

    /// The nodes under `roots`, children first.
    pub fn below(&self, roots: &[Id]) -> Vec<Id> {
        self.below_while(roots, |_| true)
    }
}
