//! Guards products of parameters against overflow and underflow.
//!
//! Intervals take such a product as an exact constant. If it had become 0 or ∞ unnoticed, a slope or a proof
//! would be wrong; as NaN, it is merely unknown.

use super::{Binary, Graph, Id, Node};

impl Graph {
    /// The expression with every such product made NaN where it has left the range, and a count of those that
    /// have.
    pub fn guarded(&mut self, root: Id) -> (Id, Id) {
        let mut losses = Vec::new();
        let guarded = self.rewrite(root, |graph, node| {
            let risky = matches!(*node, Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, a, _) if !graph.is(a, -1.0));
            let id = graph.intern(node.clone());
            let (&Node::Binary(_, a, b), true) = (node, risky && !graph.on_x(id) && graph.loops(id) == 0) else { return Some(id) };
            let lost = graph.intern(Node::Lost(id, a, b));
            losses.push(lost);
            Some(graph.unless(lost, id))
        });
        (guarded, self.balanced(Binary::Add, &losses))
    }

    /// `value`, or NaN if `count` is above zero.
    pub fn unless(&mut self, count: Id, value: Id) -> Id {
        let (test, undefined) = (self.neg(count), self.constant(f64::NAN));
        self.select(test, undefined, value)
    }
}
