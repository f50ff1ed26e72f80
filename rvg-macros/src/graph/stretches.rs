//! Whether an expression could be zero over a whole stretch of x, and not just at points, which have no mass.

use super::{Binary, Function, Graph, Id, Node, Unary};

/// Anything deeper is taken to be able to.
const MOST_DEPTH: usize = 8;

impl Graph {
    /// False only if `id` is zero on no stretch, whatever the parameters are.
    pub(super) fn may_vanish(&self, id: Id) -> bool {
        self.may_be_zero(id, 0)
    }

    fn may_be_zero(&self, id: Id, depth: usize) -> bool {
        let inner = |child: Id| self.may_be_zero(child, depth + 1);
        match self[id] {
            Node::Constant(bits) => f64::from_bits(bits) == 0.0,
            _ if !self.on_x(id) || depth > MOST_DEPTH => true,
            Node::Unary(op, _) if op.is_positive() => false,
            Node::Unary(op, a) if op.keeps_sign() || op == Unary::Abs => inner(a),
            Node::Binary(Binary::Mul, a, b) => inner(a) || inner(b),
            Node::Binary(Binary::Div | Binary::Pow, a, _) => inner(a),
            _ => self.may_be_level(id, depth),
        }
    }

    /// The same for any one value. Two parts on x may cancel, as in x − |x|.
    fn may_be_level(&self, id: Id, depth: usize) -> bool {
        let inner = |child: Id| self.may_be_level(child, depth + 1);
        match self[id] {
            _ if !self.on_x(id) || depth > MOST_DEPTH => true,
            Node::X => self.is_discrete,
            Node::Unary(op, a) => op == Unary::Sign || inner(a),
            Node::Binary(op @ (Binary::Add | Binary::Mul | Binary::Div | Binary::Pow), a, b) => {
                let (varying, fixed) = if self.on_x(a) { (a, b) } else { (b, a) };
                self.on_x(fixed) || inner(varying) || (op != Binary::Add && self.may_be_zero(fixed, depth))
            }
            _ => true,
        }
    }

    /// Whether `id` is put together from pieces, of which one may be level for ordinary parameters.
    pub(super) fn has_pieces(&self, id: Id) -> bool {
        self.below_while(&[id], |id| self.on_x(id)).into_iter().filter(|&id| self.on_x(id)).any(|id| {
            matches!(
                self[id],
                Node::Through(Function::Table { .. }, ..)
                    | Node::Select(..)
                    | Node::Binary(Binary::Max | Binary::Min, ..)
                    | Node::Unary(Unary::Abs, _)
            )
        })
    }
}
