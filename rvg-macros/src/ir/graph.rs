//! The arena of nodes, and what each depends on.

use super::functions::{Binary, Domain};
use super::node::{Fact, Id, Node};
use super::tables::Tables;
use std::collections::HashMap;

/// What a node depends on.
#[derive(Clone, Copy, Default)]
struct Traits {
    /// The variables, by number.
    variables: u8,
    /// Whether x passes through the user's own code.
    opaque: bool,
    /// Whether some numbers that are not NaN could make it NaN.
    risks_nan: bool,
    /// The loop variables, by depth.
    loops: u32,
    depth: usize,
}

/// What becomes of a step in a function that is differentiated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Jumps {
    /// It leaves a Dirac term: zero at points, and unbounded over an interval that holds the step. That is
    /// what keeps interval bounds sound across jumps and kinks.
    Marked,
    /// The same, but not for the jumps of a table of knots, which its data must rule out.
    Written,
    Ignored,
}

/// What counts as making an expression NaN.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Flaws {
    /// A function outside its domain. Overflow does not count, since nothing overflows on the way to h.
    Domains,
    /// A part that is free of x and comes to NaN, as 0 / 0 does.
    Constants,
    /// Either: what `max` and the comparisons go by.
    Both,
}

#[derive(Default)]
pub struct Graph {
    /// Whether x is an integer, so that what happens at a lone point counts.
    pub is_discrete: bool,
    pub tables: Tables,
    /// The derivatives that are known, each by a variable.
    pub derivatives: HashMap<(Id, u8, Jumps), Id>,
    /// The tests for NaN that are known.
    pub flaws: HashMap<(Id, Flaws), Option<Id>>,
    nodes: Vec<Node>,
    traits: Vec<Traits>,
    ids: HashMap<Node, Id>,
}

impl<I: Into<Id>> std::ops::Index<I> for Graph {
    type Output = Node;
    fn index(&self, id: I) -> &Node {
        &self.nodes[id.into().0]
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
        let mut traits = Traits { risks_nan: self.can_make_nan(&node), ..Traits::default() };
        for child in node.children() {
            let child = self.traits[child.0];
            traits.variables |= child.variables;
            traits.opaque |= child.opaque;
            traits.risks_nan |= child.risks_nan;
            traits.loops |= child.loops;
            traits.depth = traits.depth.max(child.depth + 1);
        }
        match node {
            Node::Var(n) => traits.variables = 1 << n,
            Node::Lift(_) => traits.variables = u8::MAX,
            Node::Index(depth) => traits.loops = 1 << depth,
            Node::Loop { depth, .. } => traits.loops &= !(1 << depth),
            Node::Fact(Fact::Tabulated(_), _) => traits.risks_nan = false,
            Node::Call(..) => traits.opaque = traits.variables != 0,
            _ => {}
        }
        let id = Id(self.nodes.len());
        self.ids.insert(node.clone(), id);
        self.nodes.push(node);
        self.traits.push(traits);
        id
    }

    /// Whether a node can be NaN although its children are not.
    fn can_make_nan(&self, node: &Node) -> bool {
        let ordinary = |id: Id| self.value(id).is_some_and(f64::is_normal);
        match *node {
            Node::Constant(bits) => f64::from_bits(bits).is_nan(),
            Node::Unary(op, _) => op.facts().domain != Domain::Total,
            Node::Binary(Binary::Add | Binary::Mul | Binary::Div, a, b) => !ordinary(a) && !ordinary(b),
            Node::Binary(Binary::Pow, _, exponent) => self.whole(exponent).is_none(),
            Node::Binary(Binary::Plain(op), ..) => !op.facts().is_total,
            Node::Loop { .. } | Node::Call(..) | Node::Apply(..) | Node::Fact(Fact::Definite, _) => true,
            Node::Binary(
                Binary::Fused(..)
                | Binary::Max
                | Binary::Min
                | Binary::LnAddExp
                | Binary::Meet
                | Binary::Heeding,
                ..,
            ) => false,
            Node::Var(_) | Node::Parameter(_) | Node::Length(_) | Node::Element(..) | Node::Index(_) => false,
            Node::Select(..) | Node::Lost(..) | Node::Lift(_) | Node::Ranged(..) | Node::Fact(..) => false,
        }
    }

    /// Every node, children first.
    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len()).map(Id)
    }

    pub fn x(&mut self) -> Id {
        self.intern(Node::X)
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.intern(Node::Constant(if value.is_nan() { f64::NAN } else { value + 0.0 }.to_bits()))
    }

    /// `if test < 0 { below } else { otherwise }`, which is one of the two if that is plain.
    pub fn select(&mut self, test: Id, below: Id, otherwise: Id) -> Id {
        match self.value(test) {
            Some(value) if value < 0.0 => below,
            Some(_) => otherwise,
            None if below == otherwise => below,
            None => self.intern(Node::Select(test, below, otherwise)),
        }
    }

    /// The value of a constant node.
    pub fn value(&self, id: impl Into<Id>) -> Option<f64> {
        if let Node::Constant(bits) = self[id] { Some(f64::from_bits(bits)) } else { None }
    }

    /// The value of a constant that is a whole number.
    pub fn whole(&self, id: impl Into<Id>) -> Option<f64> {
        self.value(id).filter(|value| value.fract() == 0.0)
    }

    pub fn is(&self, id: impl Into<Id>, value: f64) -> bool {
        self.value(id) == Some(value)
    }

    /// Whether a node depends on any variable.
    pub fn on_x(&self, id: impl Into<Id>) -> bool {
        self.traits[id.into().0].variables != 0
    }

    pub fn depends_on(&self, id: Id, variable: u8) -> bool {
        self.traits[id.0].variables >> variable & 1 == 1
    }

    pub fn is_opaque(&self, id: impl Into<Id>) -> bool {
        self.traits[id.into().0].opaque
    }

    pub fn risks_nan(&self, id: impl Into<Id>) -> bool {
        self.traits[id.into().0].risks_nan
    }

    /// The loop variables that a node depends on, as bits by depth.
    pub fn loops(&self, id: impl Into<Id>) -> u32 {
        self.traits[id.into().0].loops
    }

    /// Whether a node is one number for each choice of the parameters.
    pub fn is_fixed(&self, id: impl Into<Id> + Copy) -> bool {
        !self.on_x(id) && self.loops(id) == 0
    }

    pub fn depth(&self, id: impl Into<Id>) -> usize {
        self.traits[id.into().0].depth
    }

    /// The nodes that `next` leads to from `roots`, children first.
    pub fn reached(&self, roots: &[Id], next: &dyn Fn(Id) -> Vec<Id>) -> Vec<Id> {
        let (mut seen, mut stack) = (vec![false; self.nodes.len()], roots.to_vec());
        let mut found = Vec::new();
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id.0], true) {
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

    /// The nodes under `roots` that are on x, children first.
    pub fn varying(&self, roots: &[Id]) -> Vec<Id> {
        let mut found = self.below_while(roots, |id| self.on_x(id));
        found.retain(|&id| self.on_x(id));
        found
    }

    /// Whether any node under `root` passes a test.
    pub fn has(&self, root: impl Into<Id>, test: &dyn Fn(&Node) -> bool) -> bool {
        self.below(&[root.into()]).into_iter().any(|id| test(&self[id]))
    }
}
