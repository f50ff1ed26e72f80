//! Whether an expression could be zero over a whole stretch of x, and not just at points, which have no mass.

use crate::ir::{Binary, Graph, Id, Node, Sign};

/// Anything deeper is taken to be able to.
const MOST_DEPTH: usize = 8;

/// False only if `id` is zero on no stretch, whatever the parameters are.
pub fn may_vanish(graph: &Graph, id: Id) -> bool {
    may_be_zero(graph, id, 0)
}

fn may_be_zero(graph: &Graph, id: Id, depth: usize) -> bool {
    let inner = |child: Id| may_be_zero(graph, child, depth + 1);
    match graph[id] {
        Node::Constant(bits) => f64::from_bits(bits) == 0.0,
        _ if !graph.on_x(id) || depth > MOST_DEPTH => true,
        Node::Unary(op, _) if op.facts().sign == Sign::Positive => false,
        Node::Unary(op, a) if op.facts().keeps_zeros() => inner(a),
        Node::Binary(Binary::Mul, a, b) => inner(a) || inner(b),
        Node::Binary(Binary::Div | Binary::Pow, a, _) => inner(a),
        _ => may_be_level(graph, id, depth),
    }
}

/// The same for any one value. Two parts on x may cancel, as in x − |x|.
fn may_be_level(graph: &Graph, id: Id, depth: usize) -> bool {
    let inner = |child: Id| may_be_level(graph, child, depth + 1);
    match graph[id] {
        _ if !graph.on_x(id) || depth > MOST_DEPTH => true,
        Node::Var(_) => graph.is_discrete,
        Node::Unary(op, a) => op.facts().is_stepped() || inner(a),
        Node::Binary(op @ (Binary::Add | Binary::Mul | Binary::Div | Binary::Pow), a, b) => {
            let (varying, fixed) = if graph.on_x(a) { (a, b) } else { (b, a) };
            graph.on_x(fixed) || inner(varying) || (op != Binary::Add && may_be_zero(graph, fixed, depth))
        }
        _ => true,
    }
}
