//! A density that is set to zero beyond a bound, as textbooks print it, is the same law on a narrower support.

use super::Written;
use crate::algebra::{Build, line_of, simplified};
use crate::eval::Signs;
use crate::ir::{Graph, Node};
use crate::source::SourceId;

/// The formula inside such tests, on the support that they leave. Only an end that is infinite is moved.
pub fn narrowed(graph: &mut Graph, written: &Written) -> Written {
    let Written { mut formula, is_logarithm, mut support } = *written;
    let nothing = if is_logarithm { f64::NEG_INFINITY } else { 0.0 };
    while let Node::Select(test, below, otherwise) = graph[formula] {
        let is_zero_below = graph.is(below, nothing);
        let fits =
            !graph.is_discrete && (is_zero_below || graph.is(otherwise, nothing)) && graph.is_linear(test);
        // Only x against one number, since the simplified line could hide a NaN in any longer test.
        let line = Some(test)
            .filter(|_| fits && graph.depth(test) <= 2)
            .map(|test| simplified(graph, test, &mut Signs::default()));
        let Some([slope, level]) = line.and_then(|line| line_of(graph, line)) else { break };
        let Some(slope) = graph.value(slope).filter(|slope| slope.abs() == 1.0) else { break };
        let (side, bound) = (usize::from((slope > 0.0) != is_zero_below), graph.scale(-slope, level));
        if !graph.value(support[side]).is_some_and(f64::is_infinite)
            || !matches!(graph[bound], Node::Constant(_) | Node::Parameter(_))
        {
            break;
        }
        (support[side], formula) = (bound, SourceId::adopt(if is_zero_below { otherwise } else { below }));
    }
    Written { formula, is_logarithm, support }
}
