//! Finds the sums whose sign or whose relative error matters, and writes them as products where it can.

use super::complements::as_tail;
use super::exponentials::as_differences;
use super::hyperbolic::as_exponential;
use crate::algebra::{Build, all_terms_of, rewrite};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;

/// How many products and branches deep a sum is looked for. The work doubles with each.
const DEEPEST: usize = 8;

/// An expression with the sums under its logarithms, powers and tests as products. `exposed` says that the whole is under one.
pub fn with_products(graph: &mut Graph, signs: &mut Signs, root: Id, exposed: bool) -> Id {
    let root = rewrite(graph, root, |graph, node| {
        let mut mend = |id: Id| Some(mended(graph, signs, id, DEEPEST)).filter(|&new| new != id);
        let node = match *node {
            Node::Unary(Unary::Ln, a) => Node::Unary(Unary::Ln, mend(a)?),
            Node::Binary(Binary::Pow, base, power) => Node::Binary(Binary::Pow, mend(base)?, power),
            Node::Select(test, a, b) => Node::Select(mend(test)?, a, b),
            _ => return None,
        };
        Some(graph.build(node))
    });
    if exposed { mended(graph, signs, root, DEEPEST) } else { root }
}

fn mended(graph: &mut Graph, signs: &mut Signs, id: Id, depth: usize) -> Id {
    if depth == 0 || !graph.on_x(id) {
        return id;
    }
    let node = match graph[id] {
        Node::Binary(Binary::Add, ..) => {
            return as_tail(graph, id)
                .or_else(|| as_exponential(graph, signs, id))
                .or_else(|| as_square(graph, signs, id))
                .or_else(|| as_differences(graph, id))
                .unwrap_or(id);
        }
        Node::Binary(Binary::Mul, a, b) => {
            let [a, b] = [a, b].mapped(|factor| mended(graph, signs, factor, depth - 1));
            Node::Binary(Binary::Mul, a, b)
        }
        Node::Select(test, a, b) => {
            let [a, b] = [a, b].mapped(|branch| mended(graph, signs, branch, depth - 1));
            Node::Select(test, a, b)
        }
        Node::Loop { fold: fold @ Fold::Product, depth: level, count, body } => {
            Node::Loop { fold, depth: level, count, body: mended(graph, signs, body, depth - 1) }
        }
        _ => return id,
    };
    if node == graph[id] { id } else { graph.build(node) }
}

/// A row's x² − 2px + c as (x − p)² + (c − p²), where that is a sum of two squares. Enclosures of the first form lose its
/// sign near a double root, and among many rows some come close to one.
fn as_square(graph: &mut Graph, signs: &mut Signs, sum: Id) -> Option<Id> {
    (graph.loops(sum) != 0 && !signs.is_nonnegative(graph, sum)).then_some(())?;
    let (x, one, terms) = (graph.x(), graph.constant(1.0), all_terms_of(graph, sum));
    let bases = [graph.powc(x, 2.0), x, one];
    let [a, b, c] =
        bases.mapped(|basis| terms.iter().find(|term| term.basis == basis).map(|term| term.weight));
    (terms.len() == 3 && graph.is(a?, 1.0)).then_some(())?;
    let half = graph.scale(0.5, b?);
    let (line, least) = (graph.add(x, half), graph.powc(half, 2.0));
    let (square, rest) = (graph.powc(line, 2.0), graph.sub(c?, least));
    let completed = graph.add(square, rest);
    Some(if signs.is_nonnegative(graph, rest) { completed } else { graph.select(rest, sum, completed) })
}
