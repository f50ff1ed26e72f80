//! Reads how an expression is put together, without changing it.

use super::functions::{Binary, Pieces};
use super::graph::Graph;
use super::node::{Fact, Function, Id, Node};
use super::tables::Integral;

/// A product of more factors than this is taken as one factor.
const MOST_FACTORS: usize = 16;
/// The most operations in a line.
const MOST_STEPS: usize = 15;

impl Graph {
    /// A node as constant × rest.
    pub fn coefficient(&self, id: Id) -> (f64, Option<Id>) {
        match self[id] {
            Node::Constant(bits) => (f64::from_bits(bits), None),
            Node::Binary(Binary::Mul, a, b) => {
                self.value(a).map_or((1.0, Some(id)), |factor| (factor, Some(b)))
            }
            _ => (1.0, Some(id)),
        }
    }

    /// A node without a constant factor, as (free of x) × (rest).
    pub fn parts(&self, id: Id) -> (Option<Id>, Option<Id>) {
        match self[id] {
            _ if !self.on_x(id) => (Some(id), None),
            Node::Binary(Binary::Mul, a, b) if !self.on_x(a) => (Some(a), Some(b)),
            Node::Binary(Binary::Mul, a, b) if !self.on_x(b) => (Some(b), Some(a)),
            _ => (None, Some(id)),
        }
    }

    /// The operands of a tree of one operation, unless there are more than `most`.
    pub fn flatten(&self, op: Binary, root: Id, most: usize) -> Option<Vec<Id>> {
        let (mut found, mut stack) = (Vec::new(), vec![root]);
        while let Some(id) = stack.pop() {
            match self[id] {
                Node::Binary(own, a, b) if own == op => stack.extend([b, a]),
                _ => found.push(id),
            }
            if found.len() + stack.len() > most {
                return None;
            }
        }
        Some(found)
    }

    pub fn factors(&self, id: Id) -> Vec<Id> {
        self.flatten(Binary::Mul, id, MOST_FACTORS).unwrap_or_else(|| vec![id])
    }

    pub fn is_sum(&self, id: Id) -> bool {
        matches!(self[id], Node::Binary(Binary::Add, ..))
    }

    /// The innermost node of which `id` is plainly a multiple plus a number. `added` sees what is added on the way.
    pub fn line_in(&self, mut id: Id, added: &mut dyn FnMut(Id)) -> Id {
        for _ in 0..MOST_STEPS {
            let Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) = self[id] else { break };
            let (inner, free) = if self.on_x(a) { (a, b) } else { (b, a) };
            if self.on_x(free) || !self.on_x(inner) {
                break;
            } else if op == Binary::Add {
                added(free);
            }
            id = inner;
        }
        id
    }

    /// Whether a node is plainly a·x + b.
    pub fn is_linear(&self, id: impl Into<Id>) -> bool {
        self[self.line_in(id.into(), &mut |_| {})] == Node::X
    }

    /// Whether a node is ±x + b, which is exact where it cancels.
    pub fn is_shift(&self, id: Id) -> bool {
        let Node::Binary(Binary::Add, a, b) = self[id] else { return false };
        let is_x = |id: Id| matches!(self.coefficient(id), (1.0 | -1.0, Some(rest)) if self[rest] == Node::X);
        (is_x(a) && !self.on_x(b)) || (is_x(b) && !self.on_x(a))
    }

    /// Whether expressions depend on nothing but x and the parameters at the places `known`.
    pub fn are_known(&self, roots: &[Id], known: &[usize]) -> bool {
        self.below(roots).into_iter().all(|id| match self[id] {
            Node::Parameter(place) => known.contains(&place),
            Node::Length(_) | Node::Element(..) | Node::Index(_) | Node::Loop { .. } | Node::Call(..) => {
                false
            }
            Node::Apply(Function::Grid(grid), ..) => {
                !grid.tables.iter().any(|&table| self.tables.of_knots[table].reads_data())
            }
            Node::Apply(Function::Table { table, .. }, ..) | Node::Fact(Fact::Table(table, _), _) => {
                !self.tables.of_knots[table].reads_data()
            }
            _ => true,
        })
    }

    pub fn is_known(&self, id: Id, known: &[usize]) -> bool {
        self.are_known(&[id], known)
    }

    /// Whether a node must be computed just as it was written. A step turns a change in the last bit of its
    /// argument into a whole unit, and the user's own code must be given what Rust would give it.
    pub fn is_frozen(&self, id: Id) -> bool {
        match self[id] {
            Node::Unary(op, _) => op.facts().pieces == Pieces::Rounds && !self.on_x(id),
            Node::Binary(op, ..) => matches!(op, Binary::Plain(op) if op.facts().is_exact),
            Node::Loop { .. } | Node::Select(..) | Node::Apply(..) => false,
            _ => true,
        }
    }

    /// A node with `change` applied to the children that a rewrite may touch. A test that is free of x is a
    /// step too, and so is a count.
    pub fn map_open_children(&self, id: Id, change: &mut dyn FnMut(Id) -> Id) -> Node {
        match self[id] {
            ref node if self.is_frozen(id) => node.clone(),
            Node::Select(test, a, b) if !self.on_x(test) => Node::Select(test, change(a), change(b)),
            Node::Loop { fold, depth, count, body } => Node::Loop { fold, depth, count, body: change(body) },
            Node::Apply(function, u, ref constants) => Node::Apply(function, change(u), constants.clone()),
            ref node => node.map_children(change),
        }
    }

    pub fn open_children(&self, id: Id) -> Vec<Id> {
        let mut children = Vec::new();
        self.map_open_children(id, &mut |child| {
            children.push(child);
            child
        });
        children
    }

    /// The nodes under `root` that a rewrite may touch, and those at which it stops, children first.
    pub fn open_below(&self, root: Id) -> Vec<Id> {
        self.reached(&[root], &|id| self.open_children(id))
    }

    /// The integral whose table a node is.
    pub fn integral(&self, node: Id) -> Option<Integral> {
        let Node::Fact(Fact::Tabulated(index), _) = self[node] else { return None };
        Some(self.tables.integrals[index])
    }
}
