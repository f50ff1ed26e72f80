//! Rebuilds expressions, leaving alone the parts in which the last bit matters.

use super::{Binary, Graph, Id, Node, Plain, Unary};
use std::collections::HashMap;

impl Graph {
    /// Whether a node must be computed just as it was typed. A step turns a change in the last bit of its
    /// argument into a whole unit, and the user's own code must be given what Rust would give it.
    pub fn is_frozen(&self, id: Id) -> bool {
        use Unary::{Ceil, Floor, Round, Signum, Trunc, Validity};
        match self[id] {
            Node::Unary(op, _) => {
                matches!(op, Floor | Ceil | Trunc | Round | Signum | Validity) && !self.on_x(id)
            }
            Node::Binary(op, ..) => matches!(op, Binary::Plain(plain) if plain != Plain::Hypot),
            Node::Loop { .. } | Node::Select(..) | Node::Through(..) => false,
            _ => true,
        }
    }

    /// A node with `change` applied to the children that a rewrite may touch. A test that is free of x is a
    /// step too, and so is a count.
    pub(super) fn map_open_children(&self, id: Id, mut change: impl FnMut(Id) -> Id) -> Node {
        match self[id] {
            ref node if self.is_frozen(id) => node.clone(),
            Node::Select(test, a, b) if !self.on_x(test) => Node::Select(test, change(a), change(b)),
            Node::Loop { fold, depth, count, body } => Node::Loop { fold, depth, count, body: change(body) },
            Node::Through(function, u, ref constants) => {
                Node::Through(function, change(u), constants.clone())
            }
            ref node => node.map_children(&mut change),
        }
    }

    pub(super) fn open_children(&self, id: Id) -> Vec<Id> {
        let mut children = Vec::new();
        self.map_open_children(id, |child| {
            children.push(child);
            child
        });
        children
    }

    /// Rebuilds an expression from the bottom. `change` sees each node that is not frozen, with its children
    /// already rebuilt, and may replace it.
    pub fn rewrite(&mut self, root: Id, mut change: impl FnMut(&mut Self, &Node) -> Option<Id>) -> Id {
        let mut rebuilt = HashMap::new();
        for id in self.reached(&[root], &|id| self.open_children(id)) {
            let node = self.map_open_children(id, |child| rebuilt[&child]);
            let changed = if self.is_frozen(id) { Some(id) } else { change(self, &node) };
            let new = changed.unwrap_or_else(|| if node == self[id] { id } else { self.build(node) });
            rebuilt.insert(id, new);
        }
        rebuilt[&root]
    }

    /// An expression with `value` in the place of x.
    pub fn substitute(&mut self, root: Id, value: Id) -> Id {
        let x = self.x();
        self.replaced(root, HashMap::from([(x, value)]))
    }

    /// An expression with some of its nodes on x replaced.
    pub fn replaced(&mut self, root: Id, mut rebuilt: HashMap<Id, Id>) -> Id {
        for id in self.below_while(&[root], |id| self.on_x(id) && !rebuilt.contains_key(&id)) {
            if !rebuilt.contains_key(&id) {
                let node = self.on_x(id).then(|| self[id].map_children(&mut |child| rebuilt[&child]));
                rebuilt.insert(id, node.map_or(id, |node| self.build(node)));
            }
        }
        rebuilt[&root]
    }
}
