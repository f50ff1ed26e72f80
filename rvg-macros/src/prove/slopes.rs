//! A sum whose terms cancel at an end, as those of x − sin x do, has the sign with which it moves away from there.
//! Enclosures would take many steps to show that.

use super::prover::{Certificate, Prover};
use super::smoothness::{has_finite_factors, smooth};
use crate::algebra::{derivative, fully_expanded, substitute};
use crate::ir::{Binary, Id, Jumps, Node, Pieces};

/// No larger sum is tried, and none in a larger expression.
const MOST_NODES: [usize; 2] = [16, 200];

/// That `root` is not negative, if it has such sums. The prover must not have been asked about it before.
pub fn nonnegative_by_slopes(prover: &mut Prover, root: Id) -> Certificate {
    let nodes = Some(prover.graph.varying(&[root])).filter(|nodes| nodes.len() <= MOST_NODES[1])?;
    let mut has_learnt = false;
    for id in nodes {
        let Some(side) = vanishing_end(prover, id) else { continue };
        let slope = derivative(prover.graph, id, Jumps::Marked);
        let whole = fully_expanded(prover.graph, slope).unwrap_or(slope);
        let (is_unbroken, is_finite) = (smooth(prover, &[id, slope]), has_finite_factors(prover, id));
        let is_sound = prover.both(is_unbroken, is_finite);
        for rises in [true, false] {
            let moves = prover.sign(slope, rises, false).or_else(|| prover.sign(whole, rises, false));
            if let Some(certificate) = prover.both(moves, is_sound) {
                prover.accept(id, rises == (side == 0), certificate);
                has_learnt = true;
            }
        }
    }
    has_learnt.then(|| prover.sign(root, true, false))?
}

/// The end of the support at which a small and smooth sum is zero.
fn vanishing_end(prover: &mut Prover, id: Id) -> Option<usize> {
    let (graph, support) = (&mut *prover.graph, prover.support);
    (graph.is_sum(id) && !graph.is_linear(id) && graph.loops(id) == 0).then_some(())?;
    let nodes = graph.varying(&[id]);
    let is_smooth = |&id: &Id| match graph[id] {
        Node::Unary(op, _) => op.facts().pieces == Pieces::Smooth,
        Node::Binary(op, ..) => matches!(op, Binary::Add | Binary::Mul | Binary::Pow),
        ref node => *node == Node::X,
    };
    (nodes.len() <= MOST_NODES[0] && nodes.iter().all(is_smooth)).then_some(())?;
    (0..2).find(|&side| {
        let mut at_end = |id: Id| {
            let there = substitute(graph, id, support[side]);
            graph.value(there).filter(|value| value.is_finite())
        };
        // Each step must be a number there, or algebra might take 0·∞ for zero.
        at_end(id) == Some(0.0) && nodes.iter().all(|&node| at_end(node).is_some())
    })
}
