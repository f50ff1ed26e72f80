//! The derivatives of a log-density with sums of parts in it, in the form whose enclosures are tightest.
//!
//! The slope of ln(eᵃ + eᵇ) is a mean of the two slopes, and its curvature is the mean of theirs plus the variance of
//! the slopes. The product rule hides both facts from intervals.

use crate::algebra::{Build, Term, sum_of, terms_of};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary, form};
use rvg_runtime::{Fused, Order, ShortArray};

/// How many sums, rows and branches deep they are looked for.
const DEEPEST: usize = 6;

/// The slope and the curvature of `g`, if it has such a sum. `derive` differentiates anything else.
pub fn as_means(graph: &mut Graph, g: Id, derive: &dyn Fn(&mut Graph, Id) -> Id) -> Option<[Id; 2]> {
    has_parts(graph, g).then(|| of_sum(graph, g, derive, DEEPEST))
}

fn has_parts(graph: &Graph, id: Id) -> bool {
    graph.varying(&[id]).into_iter().any(|id| matches!(graph[id], Node::Binary(Binary::LnAddExp, ..)))
}

fn of_sum(graph: &mut Graph, sum: Id, derive: &dyn Fn(&mut Graph, Id) -> Id, depth: usize) -> [Id; 2] {
    let (mut plain, mut found) = (Vec::new(), [Vec::new(), Vec::new()]);
    for term in terms_of(graph, sum) {
        match (depth > 0 && has_parts(graph, term.basis))
            .then(|| of_term(graph, term.basis, derive, depth - 1))
            .flatten()
        {
            Some(both) => (0..2).for_each(|order| found[order].push(Term { basis: both[order], ..term })),
            None => plain.push(term),
        }
    }
    let mut rest = sum_of(graph, &plain);
    found.each_ref().map(|terms| {
        rest = derive(graph, rest);
        let own = sum_of(graph, terms);
        graph.add(rest, own)
    })
}

fn of_term(
    graph: &mut Graph,
    id: Id,
    derive: &dyn Fn(&mut Graph, Id) -> Id,
    depth: usize,
) -> Option<[Id; 2]> {
    match graph[id] {
        Node::Loop { fold: fold @ Fold::Sum, depth: level, count, body } => {
            Some(of_sum(graph, body, derive, depth).mapped(|body| graph.fold(fold, level, count, body)))
        }
        Node::Select(test, a, b) if !graph.on_x(test) => {
            let [a, b] = [a, b].mapped(|branch| of_sum(graph, branch, derive, depth));
            Some([0, 1].mapped(|order| graph.select(test, a[order], b[order])))
        }
        Node::Binary(Binary::LnAddExp, a, b) => {
            let (lead, [a, b]) = (graph.sub(a, b), [a, b].mapped(|part| of_sum(graph, part, derive, depth)));
            let [slope, curve] = [0, 1].mapped(|order| {
                let weighed =
                    graph.form(&form!((Sigmoid(u) * v) + Sigmoid(-1.0 * u) * w), &[lead, a[order], b[order]]);
                // A choice that nothing is known of encloses both.
                let undecided = graph.unknown();
                let between = graph.select(undecided, a[order], b[order]);
                graph.binary(Binary::Meet, weighed, between)
            });
            let (odds, one, gap) =
                (graph.unary(Unary::Exp, lead), graph.constant(1.0), graph.sub(a[0], b[0]));
            let shares = graph.binary(Binary::Fused(Fused::LnShift, Order::LogCurve), odds, one);
            Some([slope, graph.form(&form!(u + v * w ^ 2.0), &[curve, shares, gap])])
        }
        _ => None,
    }
}
